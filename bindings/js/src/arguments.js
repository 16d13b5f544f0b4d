// Turns JavaScript's arrays and objects into the views and options of the C ABI.
import { choice, real, refuse, refuseUnknown, uint32, uint64 } from "./checks.js";
import * as constants from "./generated/constants.js";
import * as struct from "./generated/structs.js";
import { put, putArray } from "./memory.js";

/** @typedef {Float64Array | Float32Array | Int32Array} Coordinates */
/**
 * Points: flat, as x0, y0, x1, y1 and so on; a list of [x, y]; or an array for each axis, with
 * `stride` elements from one point to the next. Calls in space take a z as well.
 * @typedef {Coordinates | readonly number[] | readonly (readonly number[])[] | Axes} Points
 * @typedef {{ x: ArrayLike<number>, y: ArrayLike<number>, z?: ArrayLike<number>, stride?: number }} Axes
 */
/** @typedef {Uint16Array | Uint32Array | Int32Array | BigUint64Array | BigInt64Array | readonly number[]} Indices */
/** @typedef {keyof typeof METHODS} Method */
/** @typedef {keyof typeof FILL_RULES} FillRule */
/**
 * How to build a handle. A query whose index is missing reads every edge, and is still right.
 * @typedef {object} Options
 * @property {Method} [method] The search structure; "auto" is the fastest.
 * @property {FillRule} [fillRule] "evenodd" by default, but "nonzero" for a path.
 * @property {boolean} [indexClosest] Index for closest points, distances and pick radii.
 * @property {boolean} [indexCasts] Index for casts.
 * @property {boolean} [indexRays] Index for a mesh's vertical rays.
 * @property {boolean} [indexAllFaces] Index for listing all of a mesh's faces at a point.
 * @property {boolean} [indexSmall] Give even a small polygon the larger, faster index.
 * @property {boolean} [simplePolygon] A hull's points are a simple polygon in order.
 * @property {boolean} [hideSingular] A scene hides an item whose transform is singular.
 * @property {boolean} [portable] Has no effect, since the module always uses SIMD.
 * @property {boolean} [trusted] `open` skips its checks, so damaged bytes may break the module.
 * @property {number} [maxBytes] The most memory that the build may hold at once.
 */
/**
 * How vertices form faces. With none of these, they are taken three at a time.
 * @typedef {object} Faces
 * @property {Indices} [indices] The vertex at each corner, ring after ring.
 * @property {Indices} [ringSizes] The corners in each ring.
 * @property {Indices} [ringFaces] Each ring's face number, which gives faces holes and islands.
 * @property {number} [ringSize] The corners in every ring, if there are no `ringSizes`.
 */
/**
 * Directed edges, and the face on each side, which may be NONE.
 * @typedef {object} Edges
 * @property {Indices} [indices] Edge i runs between the vertices at positions 2i and 2i + 1.
 * @property {Indices} leftFaces
 * @property {Indices} [rightFaces] Left out for half-edges.
 */

export const METHODS = {
  auto: constants.AUTO,
  hierarchy: constants.HIERARCHY,
  slabs: constants.SLABS,
  chains: constants.CHAINS,
  trapezoids: constants.TRAPEZOIDS,
  scan: constants.SCAN,
  convex: constants.CONVEX,
  star: constants.STAR,
};
export const FILL_RULES = { evenodd: constants.EVEN_ODD, nonzero: constants.NON_ZERO };
const FLAGS = {
  indexClosest: constants.FLAG_INDEX_CLOSEST,
  indexCasts: constants.FLAG_INDEX_CASTS,
  indexRays: constants.FLAG_INDEX_RAYS,
  indexAllFaces: constants.FLAG_INDEX_ALL_FACES,
  indexSmall: constants.FLAG_INDEX_SMALL,
  simplePolygon: constants.FLAG_SIMPLE_POLYGON,
  hideSingular: constants.FLAG_HIDE_SINGULAR,
  portable: constants.FLAG_PORTABLE,
  trusted: constants.FLAG_TRUSTED,
};
/** @type {Record<string, number>} */
const SCALAR_TYPES = {
  Float64Array: constants.F64,
  Float32Array: constants.F32,
  Int32Array: constants.I32,
};
/** @type {Record<string, number>} */
const INDEX_TYPES = {
  Uint16Array: constants.INDEX_U16,
  Uint32Array: constants.INDEX_U32,
  Int32Array: constants.INDEX_I32,
  BigUint64Array: constants.INDEX_U64,
  BigInt64Array: constants.INDEX_I64,
};

/** A typed array's type, even if it comes from another frame, or else "". @param {any} array @returns {string} */
export function arrayType(array) {
  return ArrayBuffer.isView(array) ? Reflect.get(array, Symbol.toStringTag) : "";
}

/** @param {ArrayLike<number>} list @param {string} name */
export function doubles(list, name) {
  if (!Array.isArray(list) && !arrayType(list)) refuse(list, name, "an array");
  const values = new Float64Array(list.length);
  for (let i = 0; i < values.length; i++) values[i] = real(list[i], name);
  return values;
}

/** @param {Uint8Array | readonly number[]} list @param {string} name */
export function smallIntegers(list, name) {
  return Uint8Array.from(doubles(list, name), (value) =>
    (value & 255) === value ? value : refuse(value, name, "from 0 to 255"),
  );
}

/** @param {readonly (readonly number[])[]} list @param {number} dimensions */
function flattenTuples(list, dimensions) {
  const flat = new Float64Array(list.length * dimensions);
  for (let i = 0; i < list.length; i++) {
    for (let axis = 0; axis < dimensions; axis++) {
      flat[i * dimensions + axis] = real(list[i][axis], "a coordinate");
    }
  }
  return flat;
}

/** @param {Axes} points @param {number} dimensions */
function flattenAxes({ x, y, z, stride = 1 }, dimensions) {
  if (uint32(stride, "stride") === 0) refuse(stride, "stride", "at least 1");
  const count = Math.ceil(x.length / stride);
  const flat = new Float64Array(count * dimensions);
  [x, y, z].slice(0, dimensions).forEach((values, axis) => {
    if (!values || Math.ceil(values.length / stride) !== count) {
      throw new RangeError(`${"xyz"[axis]} must hold as many points as x, which has ${count}`);
    }
    for (let i = 0; i < count; i++) {
      flat[i * dimensions + axis] = real(values[i * stride], "a coordinate");
    }
  });
  return flat;
}

/**
 * Rows of equal size that a batch reads.
 * @typedef {object} Rows
 * @property {ArrayBufferView} data
 * @property {number} count
 * @property {(at: number, count: number) => number} describe What C takes for a copy of some rows.
 */

/** @param {Points} points @returns {Rows} */
export function pointRows(points, dimensions = 2) {
  let data = /** @type {Coordinates} */ (points);
  if (Array.isArray(points)) {
    const isFlat = typeof points[0] === "number";
    data = isFlat ? doubles(points, "a coordinate") : flattenTuples(points, dimensions);
  } else if (!(arrayType(points) in SCALAR_TYPES)) {
    if (typeof points !== "object" || !points || !("x" in points)) {
      refuse(points, "points", "a Float64Array, Float32Array, Int32Array, array or { x, y }");
    }
    data = flattenAxes(points, dimensions);
  }
  if (data.length % dimensions !== 0) {
    throw new RangeError(`${data.length} numbers do not make points of ${dimensions} coordinates`);
  }
  const [size, type] = [data.BYTES_PER_ELEMENT, SCALAR_TYPES[arrayType(data)]];
  return {
    data,
    count: data.length / dimensions,
    describe(x, count) {
      const z = dimensions === 3 ? x + 2 * size : 0;
      return put(struct.Points, { x, y: x + size, z, count, stride: dimensions * size, type });
    },
  };
}

/** @param {Points} points */
export function putPoints(points, dimensions = 2) {
  const { data, count, describe } = pointRows(points, dimensions);
  return describe(putArray(data), count);
}

/** @param {Indices | undefined} list @param {string} name @returns {struct.Indices} */
function indices(list, name) {
  if (list === undefined) return { data: 0, count: 0, stride: 0, type: constants.INDEX_ABSENT };
  const array = Array.isArray(list)
    ? Uint32Array.from(list, (index) => uint32(index, `each of ${name}`))
    : /** @type {Uint32Array} */ (list);
  const type = INDEX_TYPES[arrayType(array)] ?? refuse(list, name, "an array of integers");
  return { count: array.length, data: putArray(array), stride: 0, type };
}

/** @param {Indices | undefined} list @param {string} name */
export function putIndices(list, name) {
  return put(struct.Indices, indices(list, name));
}

/** @param {Options} [options] */
export function putOptions(options = {}) {
  const { method = "auto", fillRule = "evenodd", maxBytes = 0, ...rest } = options;
  let flags = 0;
  for (const [name, isSet] of Object.entries(rest)) {
    if (!Object.hasOwn(FLAGS, name)) refuseUnknown({ [name]: isSet });
    if (isSet) flags |= choice(FLAGS, name, "a flag");
  }
  return put(struct.Options, {
    size: struct.Options.size,
    method: choice(METHODS, method, "method"),
    fillRule: choice(FILL_RULES, fillRule, "fillRule"),
    flags,
    maxBytes: uint64(maxBytes, "maxBytes"),
  });
}

/** The addresses of the faces and of the options. @param {Faces & Options} settings @returns {[number, number]} */
export function putFaces({ indices: corners, ringSizes, ringFaces, ringSize = 0, ...options }) {
  const faces = {
    indices: indices(corners, "indices"),
    ringSizes: indices(ringSizes, "ringSizes"),
    ringFaces: indices(ringFaces, "ringFaces"),
    ringSize,
  };
  return [put(struct.Faces, faces), putOptions(options)];
}

/** The addresses of the edges and of the options. @param {Edges & Options} settings @returns {[number, number]} */
export function putEdges({ indices: ends, leftFaces, rightFaces, ...options }) {
  const edges = {
    indices: indices(ends, "indices"),
    leftFaces: indices(leftFaces, "leftFaces"),
    rightFaces: indices(rightFaces, "rightFaces"),
  };
  return [put(struct.Edges, edges), putOptions(options)];
}

/**
 * @typedef {object} Reach
 * @property {number} [maxDistance] Nothing further away is found. Infinite by default.
 * @property {boolean} [float32] The point is still in the shape after it is stored as floats.
 */

/** The max_distance and the flags of a closest-point query. @param {Reach} reach @returns {[number, number]} */
export function reachArguments({ maxDistance = Infinity, float32 = false, ...rest } = {}) {
  refuseUnknown(rest);
  return [maxDistance, float32 ? constants.CLOSEST_F32 : 0];
}

/** @param {ArrayBuffer | Uint8Array} saved */
export function savedBytes(saved) {
  if (saved instanceof ArrayBuffer) return new Uint8Array(saved);
  return arrayType(saved) === "Uint8Array" ? saved : refuse(saved, "saved bytes", "a Uint8Array");
}
