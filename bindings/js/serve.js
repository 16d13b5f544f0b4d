// Serves the live page, and nothing else, on the loopback address. Usage: node serve.js PORT
import fs from "node:fs";
import http from "node:http";
import path from "node:path";

const here = import.meta.dirname;
/** @type {Record<string, string>} */
const CONTENT_TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
};
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

/** Each address and its file. No path is ever made from a request. @param {string} packageFolder */
function listFiles(packageFolder) {
  const files = new Map([
    ["/", `${here}/page/index.html`],
    ["/countries.txt", `${here}/../../examples/countries.txt`],
    ["/dist/polyloc.wasm", `${packageFolder}/dist/polyloc.wasm`],
  ]);
  for (const [root, folder] of [
    [here, "page"],
    [here, "bench"],
    [packageFolder, "src"],
    [packageFolder, "src/generated"],
  ]) {
    for (const name of fs.readdirSync(`${root}/${folder}`)) {
      if (path.extname(name)) files.set(`/${folder}/${name}`, `${root}/${folder}/${name}`);
    }
  }
  return files;
}

/**
 * @param {number} port 0 takes any free one.
 * @param {string} packageFolder The package that the page uses, which may be an installed one.
 * @returns {Promise<{ server: http.Server, address: string }>}
 */
export function serve(port, packageFolder = here) {
  const files = listFiles(packageFolder);
  const server = http.createServer(async (request, response) => {
    const file = files.get(String(request.url).split("?")[0]);
    const body = file && (await fs.promises.readFile(file).catch(() => undefined));
    if (!file || !body) return void response.writeHead(404).end("Not found\n");
    response.writeHead(200, {
      "Cache-Control": "no-cache",
      "Content-Security-Policy": POLICY,
      "Content-Type": CONTENT_TYPES[path.extname(file)] ?? "application/octet-stream",
    });
    response.end(body);
  });
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, "127.0.0.1", () => {
      const bound = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ server, address: `http://${bound.address}:${bound.port}/` });
    });
  });
}

if (process.argv[1] === import.meta.filename) {
  try {
    const { address } = await serve(Number(process.argv[2]));
    console.log(`The page is at ${address} until you press Ctrl-C.`);
  } catch (error) {
    console.error(`${error}\nName another port, or 0 for any free one.`);
    process.exitCode = 1;
  }
}
