import { putOptions, putPoints } from "./arguments.js";
import { uint32 } from "./checks.js";
import * as c from "./generated/calls.js";
import * as struct from "./generated/structs.js";
import { SavedHandle } from "./handle.js";
import { copyOut, reserve, scoped } from "./memory.js";
import { numberBatch, numberList, structList } from "./results.js";
/** @import { Options, Points } from "./arguments.js" */
/** @import { Polygon } from "./polygon.js" */

/** Points, prepared for nearest-site queries. */
export class Sites extends SavedHandle {
  static kind = "sites";

  /**
   * From any points. They may repeat, and lie on a line or a circle.
   * @param {Points} points @param {Options} [options]
   */
  constructor(points, options) {
    super((...results) => c.sites_create(putPoints(points), putOptions(options), ...results));
  }

  /**
   * The lowest index among the nearest sites, or NONE if there are none.
   * @param {number} x @param {number} y
   */
  nearest(x, y) {
    return c.sites_nearest(this, x, y);
  }

  /**
   * `nearest` for each point.
   * @param {Points} points @param {Uint32Array} [out]
   */
  nearestBatch(points, out) {
    return numberBatch(Uint32Array, points, out, (q, to) => c.sites_nearest_batch(this, q, to));
  }

  /**
   * The k nearest sites, nearest first, or all of them if there are fewer.
   * @param {number} x @param {number} y @param {number} k
   */
  kNearest(x, y, k) {
    const size = 4 * uint32(k, "k");
    return scoped(() => {
      const out = reserve(size);
      return new Uint32Array(copyOut(out, 4 * c.sites_k_nearest(this, x, y, out, k)));
    });
  }

  /**
   * `kNearest` for each point, in k places each. NONE fills those that are left over.
   * @param {Points} points @param {number} k @param {Uint32Array} [out]
   */
  kNearestBatch(points, k, out) {
    return numberBatch(
      Uint32Array,
      points,
      out,
      (q, to) => c.sites_k_nearest_batch(this, q, to, k),
      { width: uint32(k, "k") },
    );
  }

  /**
   * The sites within the radius, in no particular order.
   * @param {number} x @param {number} y @param {number} radius
   */
  inDisc(x, y, radius) {
    return numberList(Uint32Array, (...list) => c.sites_in_disc(this, x, y, radius, ...list));
  }

  /**
   * The edges of a site's Voronoi cell, anticlockwise.
   * @param {number} site
   */
  cell(site) {
    return structList(struct.CellEdge, (...list) => c.sites_cell(this, site, ...list));
  }
}

/** Points, prepared for counting and listing those in a closed region. Lists have no order. */
export class Range extends SavedHandle {
  static kind = "range";

  /**
   * From any points.
   * @param {Points} points @param {Options} [options]
   */
  constructor(points, options) {
    super((...results) => c.range_create(putPoints(points), putOptions(options), ...results));
  }

  /**
   * How many points are in the rectangle with these opposite corners.
   * @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1
   */
  count(x0, y0, x1, y1) {
    return c.range_count(this, x0, y0, x1, y1);
  }

  /**
   * How many points have neither coordinate greater than these.
   * @param {number} x @param {number} y
   */
  dominated(x, y) {
    return c.range_dominated(this, x, y);
  }

  /**
   * `dominated` for each corner.
   * @param {Points} corners @param {Uint32Array} [out]
   */
  dominatedBatch(corners, out) {
    return numberBatch(Uint32Array, corners, out, (q, to) => c.range_dominated_batch(this, q, to));
  }

  /**
   * The points in the rectangle with these opposite corners.
   * @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1
   */
  inRectangle(x0, y0, x1, y1) {
    return numberList(Uint32Array, (...list) =>
      c.range_in_rectangle(this, x0, y0, x1, y1, ...list),
    );
  }

  /**
   * The points within the radius.
   * @param {number} x @param {number} y @param {number} radius
   */
  inDisc(x, y, radius) {
    return numberList(Uint32Array, (...list) => c.range_in_disc(this, x, y, radius, ...list));
  }

  /**
   * The points that a polygon contains.
   * @param {Polygon} polygon
   */
  inPolygon(polygon) {
    return numberList(Uint32Array, (...list) => c.range_in_polygon(this, polygon, ...list));
  }
}
