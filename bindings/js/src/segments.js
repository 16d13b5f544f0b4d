import { pointRows, putIndices, putOptions, putPoints } from "./arguments.js";
import { refuseUnknown } from "./checks.js";
import * as c from "./generated/calls.js";
import * as struct from "./generated/structs.js";
import { SavedHandle, construct } from "./handle.js";
import { putPath } from "./path.js";
import { found, numberBatch, numberList, structBatch } from "./results.js";
/** @import { Indices, Options, Points } from "./arguments.js" */
/** @import { Path } from "./path.js" */
/** @import { Polygon } from "./polygon.js" */

/** Numbered segments, prepared for nearest-segment queries, casts and stroke hit tests. */
export class Segments extends SavedHandle {
  static kind = "segments";

  /**
   * Segment i joins the vertices at positions 2i and 2i + 1.
   * @param {Points} vertices @param {{ indices?: Indices } & Options} [settings]
   */
  constructor(vertices, { indices, ...options } = {}) {
    super((...results) => {
      const ends = putIndices(indices, "indices");
      return c.segments_create(putPoints(vertices), ends, putOptions(options), ...results);
    });
  }

  /**
   * A path, flattened to within the tolerance. Each segment has the number of its command.
   * @param {Path} path @param {number} tolerance @param {Options} [options]
   */
  static fromPath(path, tolerance, options) {
    return construct(this, (...results) =>
      c.segments_create_from_path(putPath(path), tolerance, putOptions(options), ...results),
    );
  }

  /**
   * The parts of a polygon's edges that have its fill on one side only.
   * @param {Polygon} polygon @param {Options} [options]
   */
  static fromOutline(polygon, options) {
    return construct(this, (...results) =>
      c.segments_create_from_outline(polygon, putOptions(options), ...results),
    );
  }

  /**
   * The lowest index among the nearest segments, or NONE.
   * @param {number} x @param {number} y
   */
  nearest(x, y) {
    return c.segments_nearest(this, x, y);
  }

  /**
   * `nearest` for each point.
   * @param {Points} points @param {Uint32Array} [out]
   */
  nearestBatch(points, out) {
    return numberBatch(Uint32Array, points, out, (q, to) => c.segments_nearest_batch(this, q, to));
  }

  /**
   * The nearest point of any segment, or null if none is in reach.
   * @param {number} x @param {number} y @param {{ maxDistance?: number }} [settings]
   */
  closest(x, y, { maxDistance = Infinity, ...rest } = {}) {
    refuseUnknown(rest);
    return found(struct.Closest, (out) => c.segments_closest(this, x, y, maxDistance, out));
  }

  /**
   * `closest` for each point. A miss has an infinite distance.
   * @param {Points} points @param {{ maxDistance?: number }} [settings]
   */
  closestBatch(points, { maxDistance = Infinity, ...rest } = {}) {
    refuseUnknown(rest);
    return structBatch(struct.Closest, [pointRows(points)], (q, to) =>
      c.segments_closest_batch(this, q, maxDistance, to),
    );
  }

  /**
   * Whether a segment comes within the radius.
   * @param {number} x @param {number} y @param {number} radius
   */
  hit(x, y, radius) {
    return c.segments_hit(this, x, y, radius);
  }

  /**
   * `hit` for each point, as 0 or 1.
   * @param {Points} points @param {number} radius @param {Uint8Array} [out]
   */
  hitBatch(points, radius, out) {
    return numberBatch(Uint8Array, points, out, (q, to) =>
      c.segments_hit_batch(this, q, radius, to),
    );
  }

  /**
   * The segments that come within the radius, lowest index first.
   * @param {number} x @param {number} y @param {number} radius
   */
  inDisc(x, y, radius) {
    return numberList(Uint32Array, (...list) => c.segments_in_disc(this, x, y, radius, ...list));
  }

  /**
   * The first point of a cast that is on a segment, or null.
   * @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1
   */
  cast(x0, y0, x1, y1) {
    return found(struct.Cast, (out) => c.segments_cast(this, x0, y0, x1, y1, out));
  }

  /**
   * `cast` from each start to its end. A miss has the edge NONE.
   * @param {Points} starts @param {Points} ends
   */
  castBatch(starts, ends) {
    return structBatch(struct.Cast, [pointRows(starts), pointRows(ends)], (a, b, to) =>
      c.segments_cast_batch(this, a, b, to),
    );
  }
}
