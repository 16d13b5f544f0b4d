// Builds dist: the WebAssembly module, the type declarations and the licences.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";

const TARGET = "wasm32-unknown-unknown";
const here = import.meta.dirname;
const targetFolder = path.resolve(process.env.CARGO_TARGET_DIR ?? `${here}/../../build/wasm`);

/**
 * Standard output is left to `npm pack`, which prints the tarball's name there.
 * @param {string} program @param {string[]} words
 */
function run(program, words, variables = {}) {
  const env = { ...process.env, ...variables };
  const shell = program === "npm" && process.platform === "win32";
  execFileSync(program, words, { cwd: here, env, shell, stdio: ["ignore", 2, 2] });
}

/** Whether a compiler has this path in its sysroot. @param {string} rustc @param {string} part */
function hasInSysroot(rustc, part) {
  const sysroot = spawnSync(rustc, ["--print", "sysroot"], { encoding: "utf8" }).stdout?.trim();
  return Boolean(sysroot) && fs.existsSync(path.join(sysroot, "lib/rustlib", part));
}

/** rustup's toolchain if it has the target, or else Debian's. */
function chooseToolchain() {
  if (hasInSysroot("rustc", TARGET)) return { cargo: "cargo", rustc: "rustc", flags: [] };
  if (hasInSysroot("/usr/bin/rustc", "src/rust/library")) {
    return { cargo: "/usr/bin/cargo", rustc: "/usr/bin/rustc", flags: ["-Clinker=wasm-ld-19"] };
  }
  throw new Error(
    `Rust cannot build for ${TARGET}. Run "rustup target add ${TARGET}" and "rustup component ` +
      'add rust-src", or on Debian install rustc-web, cargo-web, rust-web-src and lld-19.',
  );
}

function compile() {
  const { cargo, rustc, flags } = chooseToolchain();
  const words = [
    "rustc",
    "--profile=wasm",
    "--manifest-path=wasm/Cargo.toml",
    `--target=${TARGET}`,
  ];
  const variables = { RUSTC: rustc, CARGO_TARGET_DIR: targetFolder };
  flags.push("-Ctarget-feature=+simd128");
  // Given its source, the standard library is built too, without the code that reports a panic.
  if (hasInSysroot(rustc, "src/rust/library")) {
    Object.assign(variables, { RUSTC_BOOTSTRAP: "1" });
    words.push("-Zbuild-std=std,panic_abort", "-Zbuild-std-features=");
    flags.push("-Zunstable-options", "-Cpanic=immediate-abort");
  }
  // The linker pads each index to five bytes unless it is told not to.
  words.push("--", "-Cstrip=symbols", "-Clink-arg=--compress-relocations");
  run(cargo, words, { ...variables, CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") });
  return path.join(targetFolder, TARGET, "wasm/polyloc_wasm.wasm");
}

const module = fs.readFileSync(compile());
fs.rmSync(`${here}/dist`, { recursive: true, force: true });
const tsc = `${here}/node_modules/typescript/bin/tsc`;
if (!fs.existsSync(tsc)) run("npm", ["install", "--include=dev", "--dry-run=false"]);
run(process.execPath, [tsc, "--project", "tsconfig.build.json"]);
fs.writeFileSync(`${here}/dist/polyloc.wasm`, module);
for (const licence of ["LICENSE-APACHE", "LICENSE-MIT"]) {
  fs.copyFileSync(`${here}/../../${licence}`, `${here}/dist/${licence}`);
}
const gzipped = gzipSync(module, { level: 9 }).length;
console.error(`dist/polyloc.wasm has ${module.length} bytes, or ${gzipped} gzipped.`);
