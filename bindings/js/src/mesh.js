import {
  pointRows,
  putEdges,
  putFaces,
  putIndices,
  putOptions,
  putPoints,
  reachArguments,
} from "./arguments.js";
import * as c from "./generated/calls.js";
import { FEATURE_EDGE, FEATURE_FACE, FEATURE_NONE, FEATURE_VERTEX } from "./generated/constants.js";
import * as struct from "./generated/structs.js";
import { SavedHandle, construct } from "./handle.js";
import { bytes, bytesOf, putArray, reserve, scoped } from "./memory.js";
import {
  Records,
  attempt,
  found,
  numberBatch,
  numberList,
  rasterise,
  stats,
  structBatch,
  structList,
} from "./results.js";
/** @import { Edges, Faces, Indices, Options, Points, Reach } from "./arguments.js" */
/** @import { Raster } from "./results.js" */

/** Where in its face `Mesh.feature` finds a point. */
export const FeatureKind = Object.freeze({
  NONE: FEATURE_NONE,
  FACE: FEATURE_FACE,
  EDGE: FEATURE_EDGE,
  VERTEX: FEATURE_VERTEX,
});

/** Numbered faces, prepared for point location: a map, a triangle mesh or a floor plan. */
export class Mesh extends SavedHandle {
  static kind = "mesh";

  /**
   * Faces may be unwelded, wind either way, leave gaps and overlap.
   * @param {Points} vertices @param {Faces & Options} [settings]
   */
  constructor(vertices, settings = {}) {
    super((...results) => c.mesh_create(putPoints(vertices), ...putFaces(settings), ...results));
  }

  /**
   * From edges in any order that name the faces beside them.
   * @param {Points} vertices @param {Edges & Options} settings
   */
  static fromEdges(vertices, settings) {
    return construct(this, (...results) =>
      c.mesh_create_from_edges(putPoints(vertices), ...putEdges(settings), ...results),
    );
  }

  /**
   * The regions that segments enclose. They may touch, but not cross.
   * @param {Points} vertices @param {{ indices?: Indices } & Options} [settings]
   */
  static fromSegments(vertices, { indices, ...options } = {}) {
    return construct(this, (...results) => {
      const ends = putIndices(indices, "indices");
      return c.mesh_create_from_segments(
        putPoints(vertices),
        ends,
        putOptions(options),
        ...results,
      );
    });
  }

  /**
   * The regions that a drawing's lines enclose. They may cross, and a loose end within `gap` of a
   * line is joined to it.
   * @param {Points} vertices @param {{ indices?: Indices, gap?: number } & Options} [settings]
   */
  static fromLines(vertices, { indices, gap = 0, ...options } = {}) {
    return construct(this, (...results) => {
      const ends = putIndices(indices, "indices");
      return c.mesh_create_from_lines(
        putPoints(vertices),
        ends,
        gap,
        putOptions(options),
        ...results,
      );
    });
  }

  /**
   * The lowest-numbered face that contains the point, edges included, or NONE.
   * @param {number} x @param {number} y
   */
  locate(x, y) {
    return c.mesh_locate(this, x, y);
  }

  /**
   * `locate` for each point.
   * @param {Points} points @param {Uint32Array} [out]
   */
  locateBatch(points, out) {
    return numberBatch(Uint32Array, points, out, (q, to) => c.mesh_locate_batch(this, q, to));
  }

  /**
   * `locate` for each pixel.
   * @param {Raster} raster @param {Uint32Array} [out]
   */
  locateRaster(raster, out) {
    return rasterise(Uint32Array, raster, out, (pixels, to) =>
      c.mesh_locate_raster(this, pixels, to),
    );
  }

  /**
   * All the faces that contain the point, lowest first.
   * @param {number} x @param {number} y
   */
  locateAll(x, y) {
    return numberList(Uint32Array, (...list) => c.mesh_locate_all(this, x, y, ...list));
  }

  /**
   * As `locate`, but only left and bottom edges are in, so the numbering plays no part in a tiling.
   * @param {number} x @param {number} y
   */
  owner(x, y) {
    return c.mesh_owner(this, x, y);
  }

  /**
   * `owner` for each point.
   * @param {Points} points @param {Uint32Array} [out]
   */
  ownerBatch(points, out) {
    return numberBatch(Uint32Array, points, out, (q, to) => c.mesh_owner_batch(this, q, to));
  }

  /**
   * The face, edge or vertex at the point, or null.
   * @param {number} x @param {number} y
   */
  feature(x, y) {
    return found(struct.Feature, (out) => c.mesh_feature(this, x, y, out));
  }

  /**
   * `feature` for each point.
   * @param {Points} points
   */
  featureBatch(points) {
    return structBatch(struct.Feature, [pointRows(points)], (q, to) =>
      c.mesh_feature_batch(this, q, to),
    );
  }

  /**
   * The point as a mix of its triangle's vertices, or null if it is in no triangle.
   * @param {number} x @param {number} y
   */
  barycentric(x, y) {
    return found(struct.Weights, (out) => c.mesh_barycentric(this, x, y, out));
  }

  /**
   * `barycentric` for each point.
   * @param {Points} points
   */
  barycentricBatch(points) {
    return structBatch(struct.Weights, [pointRows(points)], (q, to) =>
      c.mesh_barycentric_batch(this, q, to),
    );
  }

  /**
   * The point as a mix of any face's corners. Empty unless the face contains it.
   * @param {number} face @param {number} x @param {number} y
   */
  faceWeights(face, x, y) {
    return structList(struct.CornerWeight, (...list) =>
      c.mesh_face_weights(this, face, x, y, ...list),
    );
  }

  /**
   * The first edge at or straight below the point, or NONE.
   * @param {number} x @param {number} y
   */
  edgeBelow(x, y) {
    return c.mesh_edge_below(this, x, y);
  }

  /**
   * `edgeBelow` for each point.
   * @param {Points} points @param {Uint32Array} [out]
   */
  edgeBelowBatch(points, out) {
    return numberBatch(Uint32Array, points, out, (q, to) => c.mesh_edge_below_batch(this, q, to));
  }

  /**
   * The first edge at or straight above the point, or NONE.
   * @param {number} x @param {number} y
   */
  edgeAbove(x, y) {
    return c.mesh_edge_above(this, x, y);
  }

  /**
   * `edgeAbove` for each point.
   * @param {Points} points @param {Uint32Array} [out]
   */
  edgeAboveBatch(points, out) {
    return numberBatch(Uint32Array, points, out, (q, to) => c.mesh_edge_above_batch(this, q, to));
  }

  /**
   * The nearest point that the mesh contains, or null if none is in reach.
   * @param {number} x @param {number} y @param {Reach} [reach]
   */
  closest(x, y, reach) {
    const limits = reachArguments(reach);
    return found(struct.Closest, (out) => c.mesh_closest(this, x, y, ...limits, out));
  }

  /**
   * `closest` for each point. A miss has an infinite distance.
   * @param {Points} points @param {Reach} [reach]
   */
  closestBatch(points, reach) {
    const limits = reachArguments(reach);
    return structBatch(struct.Closest, [pointRows(points)], (q, to) =>
      c.mesh_closest_batch(this, q, ...limits, to),
    );
  }

  /**
   * The first point of a segment that is on an edge of any face, or null.
   * @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1
   */
  cast(x0, y0, x1, y1) {
    return found(struct.Cast, (out) => c.mesh_cast(this, x0, y0, x1, y1, out));
  }

  /**
   * `cast` from each start to its end. A miss has the edge NONE.
   * @param {Points} starts @param {Points} ends
   */
  castBatch(starts, ends) {
    return structBatch(struct.Cast, [pointRows(starts), pointRows(ends)], (a, b, to) =>
      c.mesh_cast_batch(this, a, b, to),
    );
  }

  /** How many different face numbers there are. */
  get faceCount() {
    return c.mesh_face_count(this);
  }

  /**
   * A face's corners, ring after ring.
   * @param {number} face
   */
  faceCorners(face) {
    return structList(struct.Corner, (...list) => c.mesh_face_corners(this, face, ...list));
  }

  /** The x and y of the vertices that were given, and then of any that `fromLines` made. */
  vertices() {
    return numberList(Float64Array, (...list) => c.mesh_vertices(this, ...list), 2);
  }

  /**
   * The triangles that locating a point passes through, from the top level down. Empty unless the
   * method is "hierarchy".
   * @param {number} x @param {number} y
   */
  hierarchyTrace(x, y) {
    return structList(struct.HierarchyTriangle, (...list) =>
      c.mesh_hierarchy_trace(this, x, y, ...list),
    );
  }

  /**
   * The triangles of one level of the hierarchy, which tile the plane.
   * @param {number} level
   */
  hierarchyLevel(level) {
    return structList(struct.HierarchyTriangle, (...list) =>
      c.mesh_hierarchy_level(this, level, ...list),
    );
  }

  /** What was built. */
  stats() {
    return stats((out) => c.mesh_stats(this, out));
  }
}

/**
 * Locates all the points in one sweep over a mesh, with no handle. Faces must not overlap.
 * @param {Points} vertices @param {Points} points @param {Faces & Options} [settings]
 */
export function sweepLocate(vertices, points, settings = {}) {
  const { data, count, describe } = pointRows(points);
  const records = new Records(struct.Swept, count);
  const size = records.data.byteLength;
  scoped(() => {
    const [faces, options] = putFaces(settings);
    const [queries, out] = [describe(putArray(data), count), reserve(size)];
    attempt((error) => c.sweep_locate(putPoints(vertices), faces, queries, options, out, error));
    bytesOf(records.data).set(bytes().subarray(out, out + size));
  });
  return records;
}
