// The live page in headless Chromium. POLYLOC_PACKAGE names an installed package for it to use, and
// POLYLOC_SCREENSHOT a file for a picture of it.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";
import { Mesh, Polygon, init } from "polyloc";
import { openBrowser } from "../chromium.js";
import { parseCountries } from "../page/countries.js";
import { outline } from "../page/triangles.js";
import { random } from "./support.js";

const { page, address, close } = await openBrowser(
  { viewport: { width: 1400, height: 1200 }, reducedMotion: "reduce" },
  process.env.POLYLOC_PACKAGE,
);
test.after(close);
/** @type {string[]} */
const problems = [];
page.on("pageerror", (error) => problems.push(String(error)));
page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
page.on("request", (request) => request.url().startsWith(address) || problems.push(request.url()));
await page.goto(address);

/** Waits for a panel's answer. @param {string} panel @param {RegExp} hasText */
const expectAnswer = (panel, hasText) => page.locator(`#${panel} output`, { hasText }).waitFor();

/** Moves the pointer to fractions of a canvas's height from its centre. @param {string} panel @param {number} right @param {number} down */
async function pointAt(panel, right, down) {
  const box = await page.locator(`#${panel} canvas`).boundingBox();
  assert.ok(box);
  await page.mouse.move(
    box.x + box.width / 2 + right * box.height,
    box.y + (0.5 + down) * box.height,
  );
}

test("the page starts", async () => {
  await expectAnswer("map", /^Brazil$/);
  await expectAnswer("path", /^In the fill$/);
  await expectAnswer("cast", /^Edge \d+/);
  await expectAnswer("hierarchy", /^Level (\d+) of \1$/);
  if (!process.env.POLYLOC_SCREENSHOT) return;
  const depth = page.locator("[name=depth]");
  await depth.fill(String(Number(await depth.getAttribute("max")) - 4));
  await expectAnswer("hierarchy", /^Level 4 /);
  await depth.blur();
  // The map's timing settles.
  await page.waitForTimeout(3500);
  await page.screenshot({ path: process.env.POLYLOC_SCREENSHOT, fullPage: true });
});

test("hovering names the country", async () => {
  await pointAt("map", 0.59, 0.12);
  await expectAnswer("map", /^Australia$/);
  await pointAt("map", 0.25, 0.1);
  await expectAnswer("map", /^At sea, off Madagascar$/);
});

test("a pasted path has a fill and a stroke", async () => {
  await page.fill("[name=d]", "M0 0H100V100H0zM30 30H70V70H30z");
  await pointAt("path", 0, 0);
  await expectAnswer("path", /^Outside$/);
  await page.selectOption("[name=fillRule]", "nonzero");
  await expectAnswer("path", /^In the fill$/);
  await pointAt("path", 0.47, 0);
  await expectAnswer("path", /^Outside$/);
  await page.fill("[name=width]", "30");
  await expectAnswer("path", /^On the stroke$/);
});

test("pasted text stays text, and odd paths do no harm", async () => {
  await page.fill("[name=d]", "M0 0<img src=x><b>");
  await page.locator("#path .note", { hasText: "<img src=x><b>" }).waitFor();
  assert.equal(await page.locator("#path img, #path b").count(), 0);
  for (const d of ["", "M1 1", "M1 1z", "M0 0H9", "M1e308 0L-1e308 1", "M0 0L1e-320 0"]) {
    await page.fill("[name=d]", d);
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(done)));
  }
  await page.fill("[name=d]", "M0 0H9V9H0z");
  await pointAt("path", 0, 0);
  await expectAnswer("path", /^In the fill$/);
});

test("a cast can be dragged", async () => {
  await pointAt("cast", 0.55, -0.39);
  await page.mouse.down();
  await pointAt("cast", 0, 0.05);
  await expectAnswer("cast", /^Nothing in the way$/);
  await pointAt("cast", 0.22, 0.28);
  await page.mouse.up();
  await expectAnswer("cast", /^Edge \d+, at t = 0\.\d+$/);
});

test("a query descends the hierarchy", async () => {
  await page.fill("[name=depth]", "0");
  await expectAnswer("hierarchy", /^Level (\d+) of \1$/);
  await pointAt("hierarchy", 0.7, 0.13);
  await page.mouse.down();
  await page.mouse.up();
  await expectAnswer("hierarchy", /^Level (\d+) of (?!\1$)/);
  await page.fill("[name=depth]", String(await page.getAttribute("[name=depth]", "max")));
  await expectAnswer("hierarchy", /^Level 0: Australia$/);
});

test("the triangles as drawn tile the view, and the query's hold it", async () => {
  await init();
  const text = fs.readFileSync(new URL("../../../examples/countries.txt", import.meta.url), "utf8");
  const { rings, faces } = parseCountries(text);
  const mesh = new Mesh(rings.flat(), { ...faces, method: "hierarchy" });
  const points = random(200).map((value) => 600 * value - 300);
  for (let level = mesh.stats().levels; level >= 0; level -= 3) {
    const owners = new Uint32Array(points.length / 2);
    for (const triangle of mesh.hierarchyLevel(level)) {
      const drawn = new Polygon(outline(triangle));
      drawn.ownsBatch(points).forEach((owns, i) => (owners[i] += owns));
      drawn.free();
    }
    assert.deepEqual(new Set(owners), new Set([1]));
  }
  for (let i = 0; i < points.length; i += 2) {
    for (const triangle of mesh.hierarchyTrace(points[i], points[i + 1])) {
      assert.ok(new Polygon(outline(triangle)).contains(points[i], points[i + 1]));
    }
  }
});

test("the server gives only the page's files", async () => {
  for (const name of ["package.json", "page/..%2fpackage.json", "page/"]) {
    assert.equal((await fetch(address + name)).status, 404);
  }
});

test("nothing went wrong in the browser", () => assert.deepEqual(problems, []));
