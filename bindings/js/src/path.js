// Paths and strokes are plain data: only the shapes that are built from them are handles.
import { doubles, smallIntegers } from "./arguments.js";
import { choice, refuse } from "./checks.js";
import * as c from "./generated/calls.js";
import * as constants from "./generated/constants.js";
import * as struct from "./generated/structs.js";
import { copyOut, put, putArray, view } from "./memory.js";
import { created } from "./results.js";

/** The verbs of a path, each with the values that it takes. */
export const Verb = Object.freeze({
  /** x, y */
  MOVE: constants.PATH_MOVE,
  /** x, y */
  LINE: constants.PATH_LINE,
  /** x1, y1, x, y */
  QUADRATIC: constants.PATH_QUADRATIC,
  /** x1, y1, x2, y2, x, y */
  CUBIC: constants.PATH_CUBIC,
  /** rx, ry, rotation in radians, large, sweep, x, y */
  ARC: constants.PATH_ARC,
  /** No values. */
  CLOSE: constants.PATH_CLOSE,
  /** x1, y1, x, y, weight */
  CONIC: constants.PATH_CONIC,
  /** bulge, x, y */
  BULGE: constants.PATH_BULGE,
});
const CAPS = { butt: constants.CAP_BUTT, round: constants.CAP_ROUND, square: constants.CAP_SQUARE };
const JOINS = {
  miter: constants.JOIN_MITER,
  round: constants.JOIN_ROUND,
  bevel: constants.JOIN_BEVEL,
};

/**
 * SVG path data, or verbs and their values in absolute coordinates.
 * @typedef {string | { verbs: Uint8Array | readonly number[], values: ArrayLike<number> }} Path
 */
/**
 * SVG's stroke properties, with its defaults.
 * @typedef {object} Stroke
 * @property {number} [width]
 * @property {keyof typeof CAPS} [cap]
 * @property {keyof typeof JOINS} [join]
 * @property {number} [miterLimit]
 * @property {ArrayLike<number>} [dashes]
 * @property {number} [dashOffset]
 */

/** Reads SVG path data. A syntax error has its offset in the text as its element. @param {string} text */
export function parsePath(text) {
  if (typeof text !== "string") refuse(text, "path data", "a string");
  const utf8 = new TextEncoder().encode(text);
  const at = created((...results) =>
    c.path_create_from_svg(putArray(utf8), utf8.length, ...results),
  );
  try {
    const { verbs, verbCount, values, valueCount } = struct.Path.read(view(), at);
    return {
      verbs: new Uint8Array(copyOut(verbs, verbCount)),
      values: new Float64Array(copyOut(values, 8 * valueCount)),
    };
  } finally {
    c.path_free(at);
  }
}

/** @param {Path} path */
export function putPath(path) {
  const given = typeof path === "string" ? parsePath(path) : path;
  const [verbs, values] = [smallIntegers(given.verbs, "verbs"), doubles(given.values, "values")];
  return put(struct.Path, {
    verbs: putArray(verbs),
    verbCount: verbs.length,
    values: putArray(values),
    valueCount: values.length,
  });
}

/** The stroke's address, and the rest of the settings. @template {Stroke} T @param {T} settings */
export function putStroke(settings) {
  const { width = 1, cap = "butt", join = "miter", miterLimit = 4, ...others } = settings;
  const { dashes = [], dashOffset = 0, ...rest } = others;
  const lengths = doubles(dashes, "dashes");
  const stroke = put(struct.Stroke, {
    size: struct.Stroke.size,
    cap: choice(CAPS, cap, "cap"),
    join: choice(JOINS, join, "join"),
    reserved: 0,
    width,
    miterLimit,
    dashOffset,
    dashes: putArray(lengths),
    dashCount: lengths.length,
  });
  return { stroke, rest };
}
