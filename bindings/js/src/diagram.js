import { putEdges, putPoints, smallIntegers } from "./arguments.js";
import { refuse } from "./checks.js";
import * as c from "./generated/calls.js";
import * as struct from "./generated/structs.js";
import { SavedHandle } from "./handle.js";
import { putArray, view } from "./memory.js";
import { numberBatch } from "./results.js";
/** @import { Edges, Options, Points } from "./arguments.js" */

/** A subdivision of the whole plane by segments, rays and lines, such as a Voronoi diagram. */
export class Diagram extends SavedHandle {
  static kind = "diagram";

  /**
   * `openEnds` has CELL_OPEN_START and CELL_OPEN_END bits for each edge, which runs on for ever
   * past that vertex.
   * @param {Points} vertices
   * @param {Edges & { openEnds?: Uint8Array | readonly number[] } & Options} settings
   */
  constructor(vertices, settings) {
    const { openEnds, ...rest } = settings;
    const ends = openEnds && smallIntegers(openEnds, "openEnds");
    super((...results) => {
      const [edges, options] = putEdges(rest);
      // C cannot check this array's length.
      const { count } = struct.Edges.read(view(), edges).leftFaces;
      if (ends && ends.length !== count) refuse(ends.length, "the length of openEnds", `${count}`);
      const open = ends ? putArray(ends) : 0;
      return c.diagram_create(putPoints(vertices), edges, open, options, ...results);
    });
  }

  /**
   * The lowest-numbered face whose closure holds the point, or NONE.
   * @param {number} x @param {number} y
   */
  locate(x, y) {
    return c.diagram_locate(this, x, y);
  }

  /**
   * `locate` for each point.
   * @param {Points} points @param {Uint32Array} [out]
   */
  locateBatch(points, out) {
    return numberBatch(Uint32Array, points, out, (q, to) => c.diagram_locate_batch(this, q, to));
  }
}
