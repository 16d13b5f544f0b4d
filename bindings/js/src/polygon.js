import {
  FILL_RULES,
  pointRows,
  putIndices,
  putOptions,
  putPoints,
  reachArguments,
} from "./arguments.js";
import { choice, refuseUnknown } from "./checks.js";
import * as c from "./generated/calls.js";
import * as struct from "./generated/structs.js";
import { SavedHandle, construct } from "./handle.js";
import { putPath, putStroke } from "./path.js";
import { found, numberBatch, produce, rasterise, stats, structBatch } from "./results.js";
/** @import { FillRule, Indices, Options, Points, Reach } from "./arguments.js" */
/** @import { Path, Stroke } from "./path.js" */
/** @import { Raster } from "./results.js" */

/** Any number of rings under a fill rule, prepared for hit tests. */
export class Polygon extends SavedHandle {
  static kind = "polygon";

  /**
   * Rings follow one another, close by themselves, and may wind either way, touch and cross.
   * Without `ringSizes` there is one.
   * @param {Points} vertices @param {{ ringSizes?: Indices } & Options} [settings]
   */
  constructor(vertices, { ringSizes, ...options } = {}) {
    super((...results) => {
      const sizes = putIndices(ringSizes, "ringSizes");
      return c.polygon_create(putPoints(vertices), sizes, putOptions(options), ...results);
    });
  }

  /**
   * What a path fills, with curves flattened to within the tolerance. As in SVG and Canvas, the
   * fill rule is non-zero by default.
   * @param {Path} path @param {number} tolerance @param {Options} [settings]
   */
  static fromPath(path, tolerance, { fillRule = "nonzero", ...options } = {}) {
    return construct(this, (...results) => {
      const settings = putOptions({ fillRule, ...options });
      return c.polygon_create_from_path(putPath(path), tolerance, settings, ...results);
    });
  }

  /**
   * What SVG paints for a path's stroke, to within the tolerance.
   * @param {Path} path @param {number} tolerance @param {Stroke & Options} [settings]
   */
  static fromStroke(path, tolerance, settings = {}) {
    return construct(this, (...results) => {
      const { stroke, rest } = putStroke(settings);
      return c.polygon_create_from_stroke(
        putPath(path),
        stroke,
        tolerance,
        putOptions(rest),
        ...results,
      );
    });
  }

  /**
   * Whether the point is inside or on the boundary.
   * @param {number} x @param {number} y
   */
  contains(x, y) {
    return c.polygon_contains(this, x, y);
  }

  /**
   * `contains` for each point, as 0 or 1.
   * @param {Points} points @param {Uint8Array} [out]
   */
  containsBatch(points, out) {
    return numberBatch(Uint8Array, points, out, (q, to) => c.polygon_contains_batch(this, q, to));
  }

  /**
   * INSIDE, OUTSIDE or BOUNDARY.
   * @param {number} x @param {number} y
   */
  locate(x, y) {
    return c.polygon_locate(this, x, y);
  }

  /**
   * `locate` for each point.
   * @param {Points} points @param {Uint8Array} [out]
   */
  locateBatch(points, out) {
    return numberBatch(Uint8Array, points, out, (q, to) => c.polygon_locate_batch(this, q, to));
  }

  /**
   * `locate` for each pixel.
   * @param {Raster} raster @param {Uint8Array} [out]
   */
  locateRaster(raster, out) {
    return rasterise(Uint8Array, raster, out, (pixels, to) =>
      c.polygon_locate_raster(this, pixels, to),
    );
  }

  /**
   * As `contains`, but only left and bottom edges are in, so each point of a tiling has one owner.
   * @param {number} x @param {number} y
   */
  owns(x, y) {
    return c.polygon_owns(this, x, y);
  }

  /**
   * `owns` for each point, as 0 or 1.
   * @param {Points} points @param {Uint8Array} [out]
   */
  ownsBatch(points, out) {
    return numberBatch(Uint8Array, points, out, (q, to) => c.polygon_owns_batch(this, q, to));
  }

  /**
   * Whether the filled polygon comes within the radius.
   * @param {number} x @param {number} y @param {number} radius
   */
  hit(x, y, radius) {
    return c.polygon_hit(this, x, y, radius);
  }

  /**
   * `hit` for each point, as 0 or 1.
   * @param {Points} points @param {number} radius @param {Uint8Array} [out]
   */
  hitBatch(points, radius, out) {
    return numberBatch(Uint8Array, points, out, (q, to) =>
      c.polygon_hit_batch(this, q, radius, to),
    );
  }

  /**
   * The distance to the nearest edge, negative inside.
   * @param {number} x @param {number} y
   */
  signedDistance(x, y) {
    return c.polygon_signed_distance(this, x, y);
  }

  /**
   * `signedDistance` for each point.
   * @param {Points} points @param {Float64Array} [out]
   */
  signedDistanceBatch(points, out) {
    return numberBatch(Float64Array, points, out, (q, to) =>
      c.polygon_signed_distance_batch(this, q, to),
    );
  }

  /**
   * The nearest point that the polygon contains, or null if none is in reach.
   * @param {number} x @param {number} y @param {Reach} [reach]
   */
  closest(x, y, reach) {
    const limits = reachArguments(reach);
    return found(struct.Closest, (out) => c.polygon_closest(this, x, y, ...limits, out));
  }

  /**
   * `closest` for each point. A miss has an infinite distance.
   * @param {Points} points @param {Reach} [reach]
   */
  closestBatch(points, reach) {
    const limits = reachArguments(reach);
    return structBatch(struct.Closest, [pointRows(points)], (q, to) =>
      c.polygon_closest_batch(this, q, ...limits, to),
    );
  }

  /**
   * The first point of a segment that is on an edge, or null.
   * @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1
   */
  cast(x0, y0, x1, y1) {
    return found(struct.Cast, (out) => c.polygon_cast(this, x0, y0, x1, y1, out));
  }

  /**
   * `cast` from each start to its end. A miss has the edge NONE.
   * @param {Points} starts @param {Points} ends
   */
  castBatch(starts, ends) {
    return structBatch(struct.Cast, [pointRows(starts), pointRows(ends)], (a, b, to) =>
      c.polygon_cast_batch(this, a, b, to),
    );
  }

  /**
   * BOUNDARY if an edge meets the closed rectangle, and otherwise INSIDE or OUTSIDE.
   * @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1
   */
  locateRectangle(x0, y0, x1, y1) {
    return c.polygon_locate_rectangle(this, x0, y0, x1, y1);
  }

  /**
   * BOUNDARY if an edge meets the closed disc, and otherwise INSIDE or OUTSIDE.
   * @param {number} x @param {number} y @param {number} radius
   */
  locateDisc(x, y, radius) {
    return c.polygon_locate_disc(this, x, y, radius);
  }

  /**
   * `locateDisc` for each centre.
   * @param {Points} centres @param {number} radius @param {Uint8Array} [out]
   */
  locateDiscBatch(centres, radius, out) {
    return numberBatch(Uint8Array, centres, out, (q, to) =>
      c.polygon_locate_disc_batch(this, q, radius, to),
    );
  }

  /** What was built. */
  stats() {
    return stats((out) => c.polygon_stats(this, out));
  }
}

/**
 * `Polygon.locate` without a handle, for rings that are asked about only once. It reads them all.
 * @param {Points} vertices @param {number} x @param {number} y
 * @param {{ ringSizes?: Indices, fillRule?: FillRule }} [settings]
 */
export function locateInRings(vertices, x, y, { ringSizes, fillRule = "evenodd", ...rest } = {}) {
  const rule = choice(FILL_RULES, fillRule, "fillRule");
  refuseUnknown(rest);
  return produce({ size: 1, read: (memory, at) => memory.getUint8(at) }, (...results) => {
    const sizes = putIndices(ringSizes, "ringSizes");
    return c.rings_locate(putPoints(vertices), sizes, rule, x, y, ...results);
  });
}
