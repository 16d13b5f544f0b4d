import * as constants from "./generated/constants.js";

/** The name of the one of these constants that has the value. @template {string} T @param {readonly T[]} names @param {number} value */
function named(names, value, prefix = "") {
  const values = /** @type {Record<string, number>} */ (constants);
  return names.find((name) => values[prefix + name.toUpperCase()] === value);
}

const STATUSES = /** @type {const} */ ([
  "INVALID_ARGUMENT",
  "INVALID_GEOMETRY",
  "LIMIT",
  "OUT_OF_MEMORY",
  "INTERNAL",
  "INVALID_DATA",
]);
const ELEMENTS = /** @type {const} */ (["vertex", "edge", "face", "ring", "command", "offset"]);

/** The library refused a call. An argument of the wrong type gives a TypeError instead. */
export class PolylocError extends Error {
  name = "PolylocError";

  /**
   * @param {number} status
   * @param {string} message
   * @param {{ elementKind: number, element: number[], x: number, y: number }} [fault]
   */
  constructor(status, message, fault) {
    super(message);
    /** The kind of failure. */
    this.status = named(STATUSES, status) ?? "INTERNAL";
    /** What `elements` number, or null. */
    this.elementKind = (fault && named(ELEMENTS, fault.elementKind, "ELEMENT_")) ?? null;
    /** The elements at fault. */
    this.elements = fault?.element.filter((element) => element !== constants.NONE) ?? [];
    /** Where the fault is, or null. */
    this.place = fault && !Number.isNaN(fault.x) ? { x: fault.x, y: fault.y } : null;
  }
}
