// Who owns what the module built. An address is private to its handle, so it cannot be copied or
// outlive it. The calls that every handle has are found by the handle's kind.
import { putOptions, savedBytes } from "./arguments.js";
import { refuse } from "./checks.js";
import { putArray } from "./memory.js";
import { wasm } from "./module.js";
import { created, numberList } from "./results.js";
/** @import { Options } from "./arguments.js" */

/** @typedef {(out: number, error: number) => number} Create */

/** Frees what is collected without `free`. It runs between tasks, so never during a call. */
const finaliser = new FinalizationRegistry((/** @type {[string, number]} */ [kind, at]) =>
  wasm[`polyloc_${kind}_free`](at),
);

/** The address of a handle, which must be alive and of this kind. @type {(handle: unknown, kind: string) => number} */
export let address;

/** @param {object} handle @returns {string} */
const kindOf = (handle) => Reflect.get(handle.constructor, "kind");

/** Something that lives in the module's memory. */
export class Handle {
  #kind;
  #address;

  /** @param {Create} create */
  constructor(create) {
    this.#kind = kindOf(this);
    this.#address = created(create);
    finaliser.register(this, [this.#kind, this.#address], this);
  }

  static {
    address = (handle, kind) => {
      if (typeof handle !== "object" || !handle || !(#kind in handle) || handle.#kind !== kind) {
        return refuse(handle, "the handle", `a ${kind}`);
      }
      if (handle.#address === 0) throw new TypeError(`this ${kind} handle has been freed`);
      return handle.#address;
    };
  }

  /** The bytes that it holds in the module's memory. @returns {number} */
  get memory() {
    return wasm[`polyloc_${this.#kind}_memory`](address(this, this.#kind)) >>> 0;
  }

  /** Gives back its memory. Later queries throw, and a second `free` does nothing. */
  free() {
    const at = this.#address;
    this.#address = 0;
    finaliser.unregister(this);
    wasm[`polyloc_${this.#kind}_free`](at);
  }

  /** The same as `free`, for `using`. */
  [Symbol.dispose]() {
    this.free();
  }
}

/** A handle of this class, made by another call than its constructor's. @template T @param {new (...input: any[]) => T} Class @param {Create} create @returns {T} */
export function construct(Class, create) {
  return /** @type {T} */ (Reflect.construct(Handle, [create], Class));
}

/** A handle that never changes, and so can be saved. */
export class SavedHandle extends Handle {
  /** Bytes that `open` reads, in any language and on any platform. @returns {Uint8Array<ArrayBuffer>} */
  save() {
    const kind = kindOf(this);
    const save = wasm[`polyloc_${kind}_save`];
    return numberList(Uint8Array, (out, size) => save(address(this, kind), out, size) >>> 0);
  }

  /**
   * Checks and copies what `save` wrote, without building anything again.
   * @template T
   * @this {new (...input: any[]) => T}
   * @param {ArrayBuffer | Uint8Array} saved
   * @param {Options} [options]
   * @returns {T}
   */
  static open(saved, options) {
    const open = wasm[`polyloc_${kindOf(this.prototype)}_open`];
    return construct(this, (out, error) => {
      const [settings, bytes] = [putOptions(options), savedBytes(saved)];
      return open(putArray(bytes), bytes.length, settings, out, error);
    });
  }
}
