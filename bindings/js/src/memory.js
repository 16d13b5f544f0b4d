// Places arguments and results in the module's memory for the length of one call.
//
// Small blocks come from one scratch area, as from a stack, and large ones from the module's heap.
// Any allocation may grow the memory, which detaches every view of it, so no view is kept.
import { PolylocError } from "./error.js";
import { OUT_OF_MEMORY } from "./generated/constants.js";
import { wasm } from "./module.js";

/**
 * How a C struct lies in memory.
 * @template T
 * @typedef {object} Layout
 * @property {number} size
 * @property {(view: DataView, at: number) => T} read
 * @property {(view: DataView, at: number, value: T) => void} write
 */

export const SCRATCH_BYTES = 256 * 1024;

let memoryBytes = new Uint8Array(0);
let memoryView = new DataView(memoryBytes.buffer);
let scratch = 0;
let scratchUsed = 0;
/** The address and the size of each block on the heap. @type {[number, number][]} */
const blocks = [];

/** The module's memory, until the next allocation. */
export function bytes() {
  if (memoryBytes.length === 0) {
    memoryBytes = new Uint8Array(wasm.memory.buffer);
    memoryView = new DataView(memoryBytes.buffer);
  }
  return memoryBytes;
}

/** The module's memory, until the next allocation. */
export function view() {
  bytes();
  return memoryView;
}

/** @param {number} size */
function allocate(size) {
  const at = size < 2 ** 31 ? wasm.allocate(size) >>> 0 : 0;
  if (at === 0) throw new PolylocError(OUT_OF_MEMORY, `no room for ${size} bytes in the module`);
  return at;
}

/** Runs a function, and gives back all that it reserved. @template T @param {() => T} call */
export function scoped(call) {
  scratch ||= allocate(SCRATCH_BYTES);
  const used = scratchUsed;
  const blockCount = blocks.length;
  try {
    return call();
  } finally {
    scratchUsed = used;
    while (blocks.length > blockCount) wasm.deallocate(...(blocks.pop() ?? []));
  }
}

/** The address of `size` bytes, aligned to 8, that last until the scope ends. @param {number} size */
export function reserve(size) {
  if (size <= SCRATCH_BYTES - scratchUsed) {
    const at = scratch + scratchUsed;
    scratchUsed += (size + 7) & ~7;
    return at;
  }
  const at = allocate(size);
  blocks.push([at, size]);
  return at;
}

/** @param {ArrayBufferView} array */
export function bytesOf(array) {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** The address of a copy of an array. @param {ArrayBufferView} array */
export function putArray(array) {
  const source = bytesOf(array);
  const at = reserve(source.length);
  bytes().set(source, at);
  return at;
}

/** The address of a struct. @template T @param {Layout<T>} layout @param {T} value */
export function put(layout, value) {
  const at = reserve(layout.size);
  layout.write(view(), at, value);
  return at;
}

/** Structs one after another, outside the module. @template T @param {Layout<T>} layout @param {T[]} values */
export function pack(layout, values) {
  const packed = new DataView(new ArrayBuffer(layout.size * values.length));
  for (let i = 0; i < values.length; i++) layout.write(packed, i * layout.size, values[i]);
  return packed;
}

/** A copy of some of the module's memory. @param {number} at @param {number} size */
export function copyOut(at, size) {
  return bytes().slice(at, at + size).buffer;
}
