// Loads the WebAssembly module.

/**
 * The module's exports, by their C names.
 * @type {Record<string, any>}
 */
export let wasm = new Proxy(
  {},
  {
    get() {
      throw new Error("polyloc is not loaded yet: await init() first");
    },
  },
);

/** @type {Promise<void> | undefined} */
let loading;

/** @typedef {string | URL | Response | BufferSource | WebAssembly.Module} ModuleSource */

/**
 * Loads the WebAssembly module. Await it once before any other call; later calls do nothing more.
 * @param {ModuleSource} [source] The module or its address. By default, the package's own file.
 * @returns {Promise<void>}
 */
export function init(source = new URL("../dist/polyloc.wasm", import.meta.url)) {
  return (loading ??= compile(source)
    .then((module) => WebAssembly.instantiate(module))
    .then(
      (instance) => void (wasm = instance.exports),
      (error) => {
        // A failed download may be tried again.
        loading = undefined;
        throw error;
      },
    ));
}

/** @param {ModuleSource} source @returns {Promise<WebAssembly.Module>} */
async function compile(source) {
  if (source instanceof WebAssembly.Module) return source;
  if (typeof source === "string" || source instanceof URL) {
    // Node cannot fetch a file. Asking for fs this way leaves no import to trouble a bundler.
    const fs = globalThis.process?.getBuiltinModule?.("node:fs/promises");
    const isFile = String(source).startsWith("file:");
    source = await (fs && isFile ? fs.readFile(new URL(source)) : fetch(source));
  }
  if (source instanceof ArrayBuffer || ArrayBuffer.isView(source)) {
    return WebAssembly.compile(/** @type {BufferSource} */ (source));
  }
  const response = /** @type {Response} */ (source);
  if (!response.ok) throw new Error(`cannot load ${response.url}: status ${response.status}`);
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
