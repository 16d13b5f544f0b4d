import { pointRows, putFaces, putPoints, reachArguments } from "./arguments.js";
import { refuseUnknown } from "./checks.js";
import * as c from "./generated/calls.js";
import { NONE } from "./generated/constants.js";
import * as struct from "./generated/structs.js";
import { SavedHandle } from "./handle.js";
import { pack, put, scoped, view } from "./memory.js";
import { Records, found, structBatch } from "./results.js";
/** @import { Faces, Options, Points, Reach, Rows } from "./arguments.js" */

/**
 * @typedef {object} Window
 * @property {number} [below] How far under the point a face may be. Infinite by default.
 * @property {number} [above] How far over it. Infinite by default.
 */
/**
 * What a walk may pass between faces that share no edge.
 * @typedef {object} Passage
 * @property {number} [step] The greatest difference in height. 0 by default.
 * @property {number} [gap] The widest crack. 0 by default.
 */

/** @param {Window} [window] @returns {[number, number]} */
function windowArguments({ below = Infinity, above = Infinity, ...rest } = {}) {
  refuseUnknown(rest);
  return [below, above];
}

/** @param {Passage} [passage] @returns {[number, number]} */
function passageArguments({ step = 0, gap = 0, ...rest } = {}) {
  refuseUnknown(rest);
  return [step, gap];
}

/** An earlier batch's results are passed on as they are. @param {Iterable<struct.SurfacePoint>} places @returns {Rows} */
function placeRows(places) {
  const { size } = struct.SurfacePoint;
  const isPacked = places instanceof Records && places.data.byteLength === places.length * size;
  const data = isPacked ? places.data : pack(struct.SurfacePoint, [...places]);
  return { data, count: data.byteLength / size, describe: (at) => at };
}

/** A navmesh or a terrain, which may have several floors. x and y span the ground, and z is up. */
export class Surface extends SavedHandle {
  static kind = "surface";

  /**
   * From points that have a z, and faces as a mesh takes them.
   * @param {Points} vertices @param {Faces & Options} [settings]
   */
  constructor(vertices, settings = {}) {
    super((...results) =>
      c.surface_create(putPoints(vertices, 3), ...putFaces(settings), ...results),
    );
  }

  /**
   * The place straight over or under the point that is nearest in height, or null.
   * @param {number} x @param {number} y @param {number} z @param {Window} [window]
   */
  locate(x, y, z, window) {
    const limits = windowArguments(window);
    return found(struct.SurfacePoint, (out) => c.surface_locate(this, x, y, z, ...limits, out));
  }

  /**
   * `locate` for each point. A miss has the face NONE.
   * @param {Points} points @param {Window} [window]
   */
  locateBatch(points, window) {
    const limits = windowArguments(window);
    return structBatch(struct.SurfacePoint, [pointRows(points, 3)], (q, to) =>
      c.surface_locate_batch(this, q, ...limits, to),
    );
  }

  /**
   * The nearest place in space, or null if none is in reach.
   * @param {number} x @param {number} y @param {number} z @param {Reach} [reach]
   */
  closest(x, y, z, reach) {
    const limits = reachArguments(reach);
    return found(struct.SurfacePoint, (out) => c.surface_closest(this, x, y, z, ...limits, out));
  }

  /**
   * `closest` for each point. A miss has the face NONE.
   * @param {Points} points @param {Reach} [reach]
   */
  closestBatch(points, reach) {
    const limits = reachArguments(reach);
    return structBatch(struct.SurfacePoint, [pointRows(points, 3)], (q, to) =>
      c.surface_closest_batch(this, q, ...limits, to),
    );
  }

  /**
   * Where a walk from an earlier result straight towards (x, y) ends, and whether it arrived. Null
   * if `from` is not on the surface.
   * @param {struct.SurfacePoint} from @param {number} x @param {number} y
   * @param {Passage} [passage]
   */
  walk(from, x, y, passage) {
    const limits = passageArguments(passage);
    return scoped(() => {
      const at = put(struct.SurfacePoint, from);
      const arrived = c.surface_walk(this, at, x, y, ...limits, at);
      const end = struct.SurfacePoint.read(view(), at);
      return end.face === NONE ? null : Object.assign(end, { arrived });
    });
  }

  /**
   * `walk` from each place to its target, an x and a y. A walk has arrived if it has a face and its
   * edge is NONE.
   * @param {Iterable<struct.SurfacePoint>} from @param {Points} targets @param {Passage} [passage]
   */
  walkBatch(from, targets, passage) {
    const limits = passageArguments(passage);
    return structBatch(
      struct.SurfacePoint,
      [placeRows(from), pointRows(targets)],
      (starts, q, to) => c.surface_walk_batch(this, starts, q, ...limits, to),
    );
  }

  /**
   * The nearest point of a wall on the floor of an earlier result, or null if none is in reach.
   * @param {struct.SurfacePoint} from @param {{ maxDistance?: number } & Passage} [settings]
   */
  nearestWall(from, { maxDistance = Infinity, ...passage } = {}) {
    const limits = passageArguments(passage);
    return found(struct.SurfacePoint, (out) =>
      c.surface_nearest_wall(this, put(struct.SurfacePoint, from), maxDistance, ...limits, out),
    );
  }

  /**
   * `nearestWall` for each place. A miss has the face NONE.
   * @param {Iterable<struct.SurfacePoint>} from
   * @param {{ maxDistance?: number } & Passage} [settings]
   */
  nearestWallBatch(from, { maxDistance = Infinity, ...passage } = {}) {
    const limits = passageArguments(passage);
    return structBatch(struct.SurfacePoint, [placeRows(from)], (starts, to, count) =>
      c.surface_nearest_wall_batch(this, starts, count, maxDistance, ...limits, to),
    );
  }
}
