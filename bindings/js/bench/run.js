// Runs the workloads in Chromium and prints Markdown. Usage: node run.js FOLDER_OF_ATLASES
import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { openBrowser } from "../chromium.js";

/** The peers round, and Canvas has curves of its own, so a few answers may differ. */
const MOST_DISAGREEMENT = 0.002;

const here = import.meta.dirname;
const atlases = Object.fromEntries(
  ["countries", "counties"].map((name) => [
    name,
    fs.readFileSync(`${process.argv[2]}/${name}.rings`, "base64"),
  ]),
);
const { page, address, version, close } = await openBrowser({ bypassCSP: true });
let rows;
try {
  await page.goto(`${address}bench/blank.html`);
  for (const script of ["flatbush/flatbush.js", "d3-delaunay/dist/d3-delaunay.js"]) {
    await page.addScriptTag({ path: `${here}/../node_modules/${script}` });
  }
  rows = await page.evaluate(
    async ({ url, atlases }) =>
      /** @type {typeof import("./workloads.js")} */ (await import(url)).runAll(atlases),
    { url: `${address}bench/workloads.js`, atlases },
  );
} finally {
  await close();
}

const number = (/** @type {number} */ value) =>
  value.toLocaleString("en", { maximumSignificantDigits: 3 });
const gzipped = gzipSync(fs.readFileSync(`${here}/../dist/polyloc.wasm`), { level: 9 }).length;
console.log(`
### From JavaScript

Nanoseconds for each point in Chromium ${version.split(".")[0]}: the median of interleaved rounds, ± half their range.
Points are uniform in the bounding box unless the row says otherwise. Batches include copying to and
from the module, which is ${Math.round(gzipped / 1000)} KB gzipped. Where flatbush has two set-ups, the faster is shown.

| workload | peer | its time | single calls | speed-up | batch | speed-up | builds in ms, the peer's first |
| --- | --- | --: | --: | --: | --: | --: | --: |`);
for (const [label, results] of Object.entries(rows)) {
  const [single, batch, ...peers] = results;
  if (batch.disagreement || peers.some(({ disagreement }) => disagreement > MOST_DISAGREEMENT)) {
    throw new Error(`${label}: the answers differ: ${JSON.stringify(results)}`);
  }
  const [peer] = peers.sort((a, b) => a.nanoseconds - b.nanoseconds);
  const time = (/** @type {typeof peer} */ run) =>
    `${number(run.nanoseconds)} ±${Math.round(100 * run.spread)}%`;
  const ours = [single, batch].flatMap((run) => [
    time(run),
    `${number(peer.nanoseconds / run.nanoseconds)}×`,
  ]);
  const builds = [peer, single].map((run) => number(run.buildMilliseconds)).join(", ");
  console.log(`| ${[label, peer.name, time(peer), ...ours, builds].join(" | ")} |`);
}
