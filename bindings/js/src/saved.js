import { savedBytes } from "./arguments.js";
import * as c from "./generated/calls.js";
import * as constants from "./generated/constants.js";
import * as struct from "./generated/structs.js";
import { putArray } from "./memory.js";
import { keyOf, produce } from "./results.js";

const KINDS = {
  polygon: constants.KIND_POLYGON,
  mesh: constants.KIND_MESH,
  hull: constants.KIND_HULL,
  polyhedron: constants.KIND_POLYHEDRON,
  sites: constants.KIND_SITES,
  range: constants.KIND_RANGE,
  segments: constants.KIND_SEGMENTS,
  surface: constants.KIND_SURFACE,
  diagram: constants.KIND_DIAGRAM,
};

/**
 * Describes the saved handle that the bytes start with: its kind, its size, and whether `open` must
 * build an index again because another release saved it. More bytes may follow, as in a pack file.
 * @param {ArrayBuffer | Uint8Array} saved
 */
export function inspectSaved(saved) {
  const bytes = savedBytes(saved);
  const info = produce(struct.SavedInfo, (...results) =>
    c.saved_inspect(putArray(bytes), bytes.length, ...results),
  );
  return {
    kind: keyOf(KINDS, info.kind),
    bytes: Number(info.bytes),
    needsRebuild: info.needsRebuild !== 0,
  };
}
