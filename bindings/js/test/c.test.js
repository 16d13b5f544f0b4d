// Runs C tests, the pinned hash among them, against the module that ships. Each is compiled into a
// module of its own, which imports polyloc's functions and lives in a block of polyloc's memory.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import test from "node:test";

const here = import.meta.dirname;
const root = path.resolve(here, "../../..");
const library = new WebAssembly.Module(fs.readFileSync(`${here}/../dist/polyloc.wasm`));
/** For a test's static data and stack. */
const ROOM = 64 << 20;

const FLAGS = [
  "-O1",
  "-ffp-contract=off",
  "-Wall",
  "-Wextra",
  "-Werror",
  `-I${root}/include`,
  `-I${root}/c_tests`,
];
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "polyloc-"));
test.after(() => fs.rmSync(folder, { recursive: true }));

/** @param {string} source @param {number} base Where its data starts. */
function compile(source, base) {
  execFileSync(process.env.CLANG ?? "clang-19", [
    ...["--target=wasm32-wasi", "-fno-builtin-calloc", ...FLAGS, source, `${here}/heap.c`],
    "-Wl,--import-memory,--allow-undefined,--export=__heap_base",
    `-Wl,--global-base=${base},-zstack-size=${ROOM / 16}`,
    `-o${folder}/test.wasm`,
  ]);
  return new WebAssembly.Module(fs.readFileSync(`${folder}/test.wasm`));
}

/** Runs a test to its end, and returns what it printed. @param {string} source */
function run(source) {
  /** @type {Record<string, any>} */
  const polyloc = new WebAssembly.Instance(library).exports;
  const base = polyloc.allocate(ROOM);
  let printed = "";
  // All of the system that printf needs.
  const system = {
    /** @type {(file: number, vectors: number, count: number, written: number) => number} */
    fd_write(_, vectors, count, written) {
      const { buffer } = polyloc.memory;
      const words = new Uint32Array(buffer, vectors, 2 * count);
      let size = 0;
      for (let i = 0; i < words.length; i += 2) {
        printed += Buffer.from(buffer, words[i], words[i + 1]).toString();
        size += words[i + 1];
      }
      new DataView(buffer).setUint32(written, size, true);
      return 0;
    },
    fd_close: () => 0,
    fd_fdstat_get: () => 1,
    fd_seek: () => 1,
    proc_exit: (/** @type {number} */ code) => assert.fail(`exit code ${code}\n${printed}`),
  };
  const imports = { env: polyloc, wasi_snapshot_preview1: system };
  /** @type {Record<string, any>} */
  const program = new WebAssembly.Instance(compile(source, base + 1024), imports).exports;
  assert.ok(program.__heap_base.value <= base + ROOM);
  program._start();
  return printed;
}

for (const source of ["promises/pinned_hash.c", "promises/layouts.c"]) {
  test(source, (context) => {
    const printed = run(`${root}/c_tests/${source}`);
    context.diagnostic(printed);
    assert.match(printed, /\b[1-9]\d* checks, 0 failed/);
  });
}

const native = process.env.POLYLOC_LIBRARY;
test(
  "the module saves the same bytes as libpolyloc.so",
  { skip: !native && "set POLYLOC_LIBRARY" },
  () => {
    const [source, program] = [`${here}/saved_hashes.c`, `${folder}/native`];
    execFileSync("cc", [
      ...FLAGS,
      source,
      String(native),
      `-Wl,-rpath,${path.dirname(String(native))}`,
      "-lm",
      `-o${program}`,
    ]);
    const expected = execFileSync(program, { encoding: "utf8" }).split("\n");
    const lines = run(source).split("\n");
    assert.deepEqual(
      lines.filter((line, i) => line !== expected[i]),
      [],
    );
    assert.ok(lines.length === expected.length && lines.length > 100);
  },
);
