import assert from "node:assert/strict";

export const SQUARE = [0, 0, 4, 0, 4, 4, 0, 4];

/** Numbers from 0 to 1 that are the same in each run. @param {number} count */
export function random(count, seed = 1) {
  return Float64Array.from({ length: count }, () => (seed = (seed * 48271) % 0x7fffffff) / 2 ** 31);
}

/** Checks the fields that `expected` names. @param {object | null} actual @param {object} expected */
export function assertFields(actual, expected) {
  assert.ok(actual, "nothing was found");
  const fields = Object.keys(expected).map((key) => [key, Reflect.get(actual, key) + 0]);
  assert.deepEqual(Object.fromEntries(fields), expected);
}

/**
 * Makes `init` report to the test: the exports, and the name of each function that is called.
 * @param {Set<string>} [called]
 */
export function spyOnModule(called) {
  const spy = { exports: /** @type {Record<string, any>} */ ({}) };
  const { instantiate } = WebAssembly;
  Reflect.set(
    WebAssembly,
    "instantiate",
    async (/** @type {WebAssembly.Module} */ module, /** @type {any} */ imports) => {
      // Node has modules of its own.
      if (imports) return instantiate(module, imports);
      WebAssembly.instantiate = instantiate;
      spy.exports = (await instantiate(module)).exports;
      const exports = { ...spy.exports };
      for (const [name, call] of Object.entries(exports)) {
        if (!called || typeof call !== "function") continue;
        exports[name] = (/** @type {unknown[]} */ ...values) => (called.add(name), call(...values));
      }
      return { exports };
    },
  );
  return spy;
}
