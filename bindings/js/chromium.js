// Opens the served page in headless Chromium, for the tests and the benchmark.
import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";
import { serve } from "./serve.js";

/** The browser must talk to our server alone. */
const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-gpu",
  "--disable-quic",
  "--disable-sync",
  "--no-first-run",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** @param {import("playwright-core").BrowserContextOptions} options @param {string} [packageFolder] */
export async function openBrowser(options, packageFolder) {
  const folders = String(process.env.PATH).split(path.delimiter);
  const executablePath =
    process.env.CHROMIUM ?? folders.map((folder) => `${folder}/chromium`).find(fs.existsSync);
  if (!executablePath) throw new Error("chromium is not on PATH, and CHROMIUM does not name it");
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  const { server, address } = await serve(0, packageFolder);
  const page = await browser.newPage(options);
  const close = () => browser.close().then(() => server.close());
  return { page, address, version: browser.version(), close };
}
