/** @typedef {[number, number]} Point */
/** @typedef {ReturnType<typeof parseCountries>} Countries */

/** Each line is a ring: a name, a colon, then longitudes and latitudes. @param {string} text */
export function parseCountries(text) {
  /** @type {string[]} */
  const names = [];
  /** @type {Point[][]} */
  const rings = [];
  const ringFaces = [];
  for (const [, name, numbers] of text.matchAll(/^([^#:\n]+): (.+)$/gm)) {
    if (name !== names.at(-1)) names.push(name);
    const pairs = [...numbers.matchAll(/(\S+) (\S+)/g)];
    rings.push(pairs.map(([, x, y]) => [Number(x), Number(y)]));
    ringFaces.push(names.length - 1);
  }
  return { names, rings, faces: { ringSizes: rings.map((ring) => ring.length), ringFaces } };
}
