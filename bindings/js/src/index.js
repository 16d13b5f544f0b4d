// polyloc: exact geometric search. Await `init()`, build a handle once, and query it.
/// <reference lib="esnext.disposable" preserve="true" />
import * as c from "./generated/calls.js";

export { Hull, Polyhedron } from "./convex.js";
export { Diagram } from "./diagram.js";
export { PolylocError } from "./error.js";
export {
  ALL_LAYERS,
  BOUNDARY,
  CELL_OPEN_END,
  CELL_OPEN_START,
  INSIDE,
  NONE,
  OUTSIDE,
} from "./generated/constants.js";
export { FeatureKind, Mesh, sweepLocate } from "./mesh.js";
export { init } from "./module.js";
export { Verb, parsePath } from "./path.js";
export { Range, Sites } from "./point-sets.js";
export { Polygon, locateInRings } from "./polygon.js";
export { Records } from "./results.js";
export { inspectSaved } from "./saved.js";
export { Scene } from "./scene.js";
export { Segments } from "./segments.js";
export { Surface } from "./surface.js";

/** @typedef {import("./arguments.js").Edges} Edges */
/** @typedef {import("./arguments.js").Faces} Faces */
/** @typedef {import("./arguments.js").FillRule} FillRule */
/** @typedef {import("./arguments.js").Indices} Indices */
/** @typedef {import("./arguments.js").Method} Method */
/** @typedef {import("./arguments.js").Options} Options */
/** @typedef {import("./arguments.js").Points} Points */
/** @typedef {import("./generated/structs.js").Cast} Cast */
/** @typedef {import("./generated/structs.js").CellEdge} CellEdge */
/** @typedef {import("./generated/structs.js").Closest} Closest */
/** @typedef {import("./generated/structs.js").Feature} Feature */
/** @typedef {import("./generated/structs.js").HierarchyTriangle} HierarchyTriangle */
/** @typedef {import("./generated/structs.js").Hit} Hit */
/** @typedef {import("./generated/structs.js").SurfacePoint} SurfacePoint */
/** @typedef {import("./generated/structs.js").Weights} Weights */
/** @typedef {import("./path.js").Path} Path */
/** @typedef {import("./path.js").Stroke} Stroke */
/** @typedef {import("./results.js").Raster} Raster */
/** @typedef {import("./scene.js").Item} Item */
/** @typedef {import("./scene.js").Transform} Transform */

/** The module's version, such as "1.2.3". */
export function version() {
  const number = c.version();
  return [Math.floor(number / 1e6), Math.floor(number / 1e3) % 1e3, number % 1e3].join(".");
}
