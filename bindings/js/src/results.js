// The shapes in which the C ABI answers: a status, one struct, a list, a batch or a raster.
import { METHODS, arrayType, pointRows } from "./arguments.js";
import { refuse, refuseUnknown, uint32 } from "./checks.js";
import { PolylocError } from "./error.js";
import { OK } from "./generated/constants.js";
import * as struct from "./generated/structs.js";
import { SCRATCH_BYTES, bytes, bytesOf, copyOut, put, putArray } from "./memory.js";
import { reserve, scoped, view } from "./memory.js";
/** @import { Method, Points, Rows } from "./arguments.js" */
/** @import { Layout } from "./memory.js" */

/**
 * @template {ArrayBufferView} A
 * @typedef {{ new (source: any): A, BYTES_PER_ELEMENT: number, name: string }} ArrayType
 */

/** The room that a list gets at first. A longer one is asked for again. */
const LIST_BYTES = SCRATCH_BYTES / 2;
/** A batch goes through the module in pieces of this size, which stay in the processor's cache. */
const PIECE_BYTES = SCRATCH_BYTES - 1024;

/**
 * The structs that a batch gives, packed as in C. Each becomes an object only when it is read.
 * @template T
 */
export class Records {
  #layout;

  /** @param {Layout<T>} layout @param {number} length */
  constructor(layout, length) {
    this.#layout = layout;
    /** @readonly */
    this.length = length;
    /** The structs' bytes. @readonly @type {DataView} */
    this.data = new DataView(new ArrayBuffer(layout.size * length));
    Object.freeze(this);
  }

  /** The record of one query. @param {number} index */
  get(index) {
    if (uint32(index, "index") >= this.length) refuse(index, "index", `less than ${this.length}`);
    return this.#layout.read(this.data, index * this.#layout.size);
  }

  /** @returns {Generator<T, void>} */
  *[Symbol.iterator]() {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }
}

/** For the calls that give a status and no message. @param {number} status */
function expectOk(status) {
  if (status !== OK) throw new PolylocError(status, "an argument breaks the call's contract");
}

/** Makes a call that fills a polyloc_error, and throws if it fails. @param {(error: number) => number} call */
export function attempt(call) {
  scoped(() => {
    const at = reserve(struct.Error.size);
    const status = call(at);
    if (status === OK) return;
    const fault = struct.Error.read(view(), at);
    const message = Uint8Array.from(fault.message.slice(0, fault.message.indexOf(0)));
    throw new PolylocError(status, new TextDecoder().decode(message), fault);
  });
}

/**
 * What a call that can fail writes to `out`.
 * @template T @param {Pick<Layout<T>, "size" | "read">} layout
 * @param {(out: number, error: number) => number} call
 */
export function produce(layout, call) {
  return scoped(() => {
    const out = reserve(layout.size);
    attempt((error) => call(out, error));
    return layout.read(view(), out);
  });
}

/** The address of what a call creates. @param {(out: number, error: number) => number} call */
export function created(call) {
  return produce({ size: 4, read: (memory, at) => memory.getUint32(at, true) }, call);
}

/** The struct that a query finds, or null. @template T @param {Layout<T>} layout @param {(out: number) => boolean} ask */
export function found(layout, ask) {
  return scoped(() => {
    const out = reserve(layout.size);
    return ask(out) ? layout.read(view(), out) : null;
  });
}

/** @typedef {(out: number, capacity: number) => number} ListQuery */

/** @template T @param {number} size @param {ListQuery} ask @param {(at: number, count: number) => T} read */
function list(size, ask, read) {
  return scoped(() => {
    const capacity = Math.floor(LIST_BYTES / size);
    let out = reserve(capacity * size);
    let count = ask(out, capacity);
    if (count > capacity) count = Math.min(count, ask((out = reserve(count * size)), count));
    return read(out, count);
  });
}

/** A list whose items are `width` numbers each. @template {ArrayBufferView} A @param {ArrayType<A>} Type @param {ListQuery} ask */
export function numberList(Type, ask, width = 1) {
  const size = width * Type.BYTES_PER_ELEMENT;
  return list(size, ask, (at, count) => new Type(copyOut(at, count * size)));
}

/** @template T @param {Layout<T>} layout @param {ListQuery} ask */
export function structList(layout, ask) {
  return list(layout.size, ask, (at, length) =>
    Array.from({ length }, (_, index) => layout.read(view(), at + index * layout.size)),
  );
}

/**
 * Runs a batch piece by piece, so that the module's memory does not grow with the batch.
 * @param {Rows[]} inputs
 * @param {ArrayBufferView[]} outputs Each has an equal share for each row.
 * @param {(...addresses: number[]) => number} ask Takes the inputs, the outputs and the count.
 */
export function batch(inputs, outputs, ask) {
  const { count } = inputs[0];
  if (inputs.some((input) => input.count !== count)) {
    throw new RangeError(
      `the arrays have ${inputs.map((input) => input.count).join(" and ")} rows`,
    );
  }
  const arrays = [...inputs.map((input) => input.data), ...outputs].map(bytesOf);
  const sizes = arrays.map((array) => array.length / count || 0);
  const rowsInPiece = Math.ceil(PIECE_BYTES / sizes.reduce((sum, size) => sum + size));
  // Even an empty batch is asked, which checks the other arguments.
  let first = 0;
  do {
    const rows = Math.min(rowsInPiece, count - first);
    const parts = arrays.map((all, i) => all.subarray(first * sizes[i], (first + rows) * sizes[i]));
    scoped(() => {
      const written = parts.slice(inputs.length);
      const sources = inputs.map((input, i) => input.describe(putArray(parts[i]), rows));
      const targets = written.map((part) => reserve(part.length));
      expectOk(ask(...sources, ...targets, rows));
      written.forEach((part, i) =>
        part.set(bytes().subarray(targets[i], targets[i] + part.length)),
      );
    });
    first += rows;
  } while (first < count);
}

/** The caller's array if it fits, or a new one. @template {ArrayBufferView} A @param {ArrayType<A>} Type @param {A | undefined} out @param {number} length */
function output(Type, out, length) {
  if (out === undefined) return new Type(length);
  if (arrayType(out) !== Type.name) refuse(out, "out", `a ${Type.name}`);
  const given = out.byteLength / Type.BYTES_PER_ELEMENT;
  return given === length ? out : refuse(given, "the length of out", String(length));
}

/**
 * A batch that gives `width` numbers for each point.
 * @template {ArrayBufferView} A @param {ArrayType<A>} Type @param {Points} points
 * @param {A | undefined} out @param {(points: number, out: number) => number} ask
 */
export function numberBatch(Type, points, out, ask, { dimensions = 2, width = 1 } = {}) {
  const rows = pointRows(points, dimensions);
  const answers = output(Type, out, rows.count * width);
  batch([rows], [answers], ask);
  return answers;
}

/** A batch that gives a struct for each row. @template T @param {Layout<T>} layout @param {Rows[]} inputs @param {(...addresses: number[]) => number} ask */
export function structBatch(layout, inputs, ask) {
  const records = new Records(layout, inputs[0].count);
  batch(inputs, [records.data], ask);
  return records;
}

/**
 * A rectangle of pixels. The one in column i and row j is the point (x + i stepX, y + j stepY), and
 * its answer is at j width + i. By default they are the centres of unit squares from the origin.
 * @typedef {{ width: number, height: number, x?: number, y?: number, stepX?: number, stepY?: number }} Raster
 */

/**
 * @template {ArrayBufferView} A @param {ArrayType<A>} Type @param {Raster} raster
 * @param {A | undefined} out @param {(raster: number, out: number) => number} ask
 */
export function rasterise(Type, raster, out, ask) {
  const { width, height, x = 0.5, y = 0.5, stepX = 1, stepY = 1, ...rest } = raster;
  refuseUnknown(rest);
  return scoped(() => {
    const pixels = put(struct.Raster, { x, y, stepX, stepY, width, height, rowStride: 0 });
    const size = width * height * Type.BYTES_PER_ELEMENT;
    const at = reserve(size);
    const answers = output(Type, out, width * height);
    expectOk(ask(pixels, at));
    bytesOf(answers).set(bytes().subarray(at, at + size));
    return answers;
  });
}

/** The key of a table that has this value. @template {string} K @param {Record<K, number>} table @param {number} value */
export function keyOf(table, value) {
  return /** @type {K} */ (Object.entries(table).find((entry) => entry[1] === value)?.[0]);
}

/**
 * @typedef {object} Stats
 * @property {Method} method
 * @property {number} levels The most levels that a query descends.
 * @property {number} nodes The cells, triangles or nodes of the search structure.
 * @property {number} bytes
 */

/** @param {(stats: number) => number} ask @returns {Stats} */
export function stats(ask) {
  return scoped(() => {
    const { size } = struct.Stats;
    const at = put(struct.Stats, { size, method: 0, levels: 0, nodes: 0, bytes: 0n });
    expectOk(ask(at));
    const { method, levels, nodes, bytes } = struct.Stats.read(view(), at);
    return { method: keyOf(METHODS, method), levels, nodes, bytes: Number(bytes) };
  });
}
