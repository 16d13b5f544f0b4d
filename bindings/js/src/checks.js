// WebAssembly would turn any value into a number, and wrap any integer. These refuse instead.

/** @param {unknown} value @param {string} name @param {string} expected @returns {never} */
export function refuse(value, name, expected) {
  const isNumber = typeof value === "number" || typeof value === "bigint";
  const found = isNumber ? value : Object.prototype.toString.call(value).slice(8, -1);
  throw new (isNumber ? RangeError : TypeError)(`${name} must be ${expected}, not ${found}`);
}

/** @param {unknown} value @param {string} name */
export function real(value, name) {
  return typeof value === "number" ? value : refuse(value, name, "a number");
}

/** @param {unknown} value @param {string} name */
export function uint32(value, name) {
  if (typeof value === "number" && value >>> 0 === value) return value;
  return refuse(value, name, "an integer from 0 to 2^32 - 1");
}

/** @param {unknown} value @param {string} name */
export function int32(value, name) {
  if (typeof value === "number" && (value | 0) === value) return value;
  return refuse(value, name, "an integer from -2^31 to 2^31 - 1");
}

/** @param {unknown} value @param {string} name */
export function uint64(value, name) {
  const big = Number.isSafeInteger(value) ? BigInt(/** @type {number} */ (value)) : value;
  if (typeof big === "bigint" && BigInt.asUintN(64, big) === big) return big;
  return refuse(value, name, "an integer from 0 to 2^64 - 1");
}

/** The number that a word stands for. @param {Record<string, number>} table @param {string} word @param {string} name */
export function choice(table, word, name) {
  if (Object.hasOwn(table, word)) return table[word];
  throw new RangeError(`${name} must be one of ${Object.keys(table).join(", ")}, not ${word}`);
}

/** Refuses what is left of an object after its known keys, so that no misspelling goes unseen. @param {object} rest */
export function refuseUnknown(rest) {
  for (const key in rest) throw new TypeError(`there is no option "${key}" here`);
}
