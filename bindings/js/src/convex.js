import { putOptions, putPoints } from "./arguments.js";
import * as c from "./generated/calls.js";
import { SavedHandle } from "./handle.js";
import { numberBatch, numberList } from "./results.js";
/** @import { Options, Points } from "./arguments.js" */

/** The convex hull of points in the plane, prepared for extreme-point queries. */
export class Hull extends SavedHandle {
  static kind = "hull";

  /**
   * From any points.
   * @param {Points} points @param {Options} [options]
   */
  constructor(points, options) {
    super((...results) => c.hull_create(putPoints(points), putOptions(options), ...results));
  }

  /**
   * The index of the corner that is furthest in a direction, or NONE if there are no points.
   * @param {number} dx @param {number} dy
   */
  extreme(dx, dy) {
    return c.hull_extreme(this, dx, dy);
  }

  /**
   * `extreme` for each direction.
   * @param {Points} directions @param {Uint32Array} [out]
   */
  extremeBatch(directions, out) {
    return numberBatch(Uint32Array, directions, out, (q, to) => c.hull_extreme_batch(this, q, to));
  }

  /** The indices of the corners, anticlockwise. */
  corners() {
    return numberList(Uint32Array, (...list) => c.hull_corners(this, ...list));
  }
}

/** The convex hull of points in space. */
export class Polyhedron extends SavedHandle {
  static kind = "polyhedron";

  /**
   * From any points that have a z.
   * @param {Points} points @param {Options} [options]
   */
  constructor(points, options) {
    super((...results) =>
      c.polyhedron_create(putPoints(points, 3), putOptions(options), ...results),
    );
  }

  /**
   * INSIDE, OUTSIDE or BOUNDARY.
   * @param {number} x @param {number} y @param {number} z
   */
  locate(x, y, z) {
    return c.polyhedron_locate(this, x, y, z);
  }

  /**
   * `locate` for each point.
   * @param {Points} points @param {Uint8Array} [out]
   */
  locateBatch(points, out) {
    return numberBatch(Uint8Array, points, out, (q, to) => c.polyhedron_locate_batch(this, q, to), {
      dimensions: 3,
    });
  }

  /**
   * The index of the corner that is furthest in a direction, or NONE if there are no points.
   * @param {number} dx @param {number} dy @param {number} dz
   */
  extreme(dx, dy, dz) {
    return c.polyhedron_extreme(this, dx, dy, dz);
  }

  /**
   * `extreme` for each direction.
   * @param {Points} directions @param {Uint32Array} [out]
   */
  extremeBatch(directions, out) {
    return numberBatch(
      Uint32Array,
      directions,
      out,
      (q, to) => c.polyhedron_extreme_batch(this, q, to),
      { dimensions: 3 },
    );
  }

  /** The indices of the corners, in rising order. */
  corners() {
    return numberList(Uint32Array, (...list) => c.polyhedron_corners(this, ...list));
  }

  /** The number of faces. Each is a whole convex polygon, so a box has six. */
  get faceCount() {
    return c.polyhedron_face_count(this);
  }

  /**
   * The indices of a face's corners, anticlockwise from outside.
   * @param {number} face
   */
  face(face) {
    return numberList(Uint32Array, (...list) => c.polyhedron_face(this, face, ...list));
  }
}
