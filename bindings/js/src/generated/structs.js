// Generated from polyloc.h by generate.py. Do not edit.

import { int32, real, uint32, uint64 } from "../checks.js";
/** @import { Layout } from "../memory.js" */

/**
 * @typedef {object} Error
 * @property {number} x The x of the fault, or NaN.
 * @property {number} y The y of the fault, or NaN.
 * @property {number} status The status that the call returned.
 * @property {number} elementKind A ELEMENT_ constant: what `element` numbers.
 * @property {number[]} element The elements at fault, padded with NONE.
 * @property {number[]} message The cause in English, NUL-terminated; empty on success.
 */
/** @type {Layout<Error>} */
export const Error = {
  size: 256,
  read: (view, at) => ({
    x: view.getFloat64(at + 0, true),
    y: view.getFloat64(at + 8, true),
    status: view.getUint32(at + 16, true),
    elementKind: view.getUint32(at + 20, true),
    element: [view.getUint32(at + 24, true), view.getUint32(at + 28, true), view.getUint32(at + 32, true)],
    message: Array.from({ length: 220 }, (_, i) => view.getUint8(at + 36 + 1 * i)),
  }),
  write(view, at, value) {
    view.setFloat64(at + 0, real(value.x, "x"), true);
    view.setFloat64(at + 8, real(value.y, "y"), true);
    view.setUint32(at + 16, uint32(value.status, "status"), true);
    view.setUint32(at + 20, uint32(value.elementKind, "elementKind"), true);
    for (let i = 0; i < 3; i++) view.setUint32(at + 24 + 4 * i, uint32(value.element[i], "element"), true);
    for (let i = 0; i < 220; i++) view.setUint8(at + 36 + 1 * i, uint32(value.message[i], "message"));
  },
};

/**
 * @typedef {object} Points
 * @property {number} x The first point's x.
 * @property {number} y The first point's y.
 * @property {number} z The first point's z. NULL in 2D, where it is not read.
 * @property {number} count The number of points.
 * @property {number} stride The bytes from one point to the next. Not 0.
 * @property {number} type F64, F32 or I32.
 */
/** @type {Layout<Points>} */
export const Points = {
  size: 24,
  read: (view, at) => ({
    x: view.getUint32(at + 0, true),
    y: view.getUint32(at + 4, true),
    z: view.getUint32(at + 8, true),
    count: view.getUint32(at + 12, true),
    stride: view.getUint32(at + 16, true),
    type: view.getUint32(at + 20, true),
  }),
  write(view, at, value) {
    view.setUint32(at + 0, uint32(value.x, "x"), true);
    view.setUint32(at + 4, uint32(value.y, "y"), true);
    view.setUint32(at + 8, uint32(value.z, "z"), true);
    view.setUint32(at + 12, uint32(value.count, "count"), true);
    view.setUint32(at + 16, uint32(value.stride, "stride"), true);
    view.setUint32(at + 20, uint32(value.type, "type"), true);
  },
};

/**
 * @typedef {object} Indices
 * @property {number} data The first integer. No alignment is assumed; may be NULL when count is 0.
 * @property {number} count The number of integers.
 * @property {number} stride The bytes from one integer to the next; 0 means packed.
 * @property {number} type A INDEX_ constant.
 */
/** @type {Layout<Indices>} */
export const Indices = {
  size: 16,
  read: (view, at) => ({
    data: view.getUint32(at + 0, true),
    count: view.getUint32(at + 4, true),
    stride: view.getUint32(at + 8, true),
    type: view.getUint32(at + 12, true),
  }),
  write(view, at, value) {
    view.setUint32(at + 0, uint32(value.data, "data"), true);
    view.setUint32(at + 4, uint32(value.count, "count"), true);
    view.setUint32(at + 8, uint32(value.stride, "stride"), true);
    view.setUint32(at + 12, uint32(value.type, "type"), true);
  },
};

/**
 * @typedef {object} Options
 * @property {number} size The caller's sizeof(polyloc_options). Fields past it take their defaults, and bytes that this library does not know must be 0. A size of 0 means the 24 bytes up to and including max_bytes.
 * @property {number} method AUTO or another method. One that the handle lacks is INVALID_ARGUMENT.
 * @property {number} fillRule EVEN_ODD or NON_ZERO.
 * @property {number} flags FLAG_ bits. A handle ignores those it has no use for; unknown bits are refused.
 * @property {bigint} maxBytes The most memory that the build may hold at once; more is LIMIT. 0: no cap.
 */
/** @type {Layout<Options>} */
export const Options = {
  size: 24,
  read: (view, at) => ({
    size: view.getUint32(at + 0, true),
    method: view.getUint32(at + 4, true),
    fillRule: view.getUint32(at + 8, true),
    flags: view.getUint32(at + 12, true),
    maxBytes: view.getBigUint64(at + 16, true),
  }),
  write(view, at, value) {
    view.setUint32(at + 0, uint32(value.size, "size"), true);
    view.setUint32(at + 4, uint32(value.method, "method"), true);
    view.setUint32(at + 8, uint32(value.fillRule, "fillRule"), true);
    view.setUint32(at + 12, uint32(value.flags, "flags"), true);
    view.setBigUint64(at + 16, uint64(value.maxBytes, "maxBytes"), true);
  },
};

/**
 * @typedef {object} Stats
 * @property {number} size The caller's sizeof(polyloc_stats). Nothing past it is written.
 * @property {number} method The method asked for.
 * @property {number} levels The most levels that a query descends; 0 for SCAN.
 * @property {number} nodes The cells, triangles or nodes of the search structure; 0 for SCAN.
 * @property {bigint} bytes The same as the handle's memory call.
 */
/** @type {Layout<Stats>} */
export const Stats = {
  size: 24,
  read: (view, at) => ({
    size: view.getUint32(at + 0, true),
    method: view.getUint32(at + 4, true),
    levels: view.getUint32(at + 8, true),
    nodes: view.getUint32(at + 12, true),
    bytes: view.getBigUint64(at + 16, true),
  }),
  write(view, at, value) {
    view.setUint32(at + 0, uint32(value.size, "size"), true);
    view.setUint32(at + 4, uint32(value.method, "method"), true);
    view.setUint32(at + 8, uint32(value.levels, "levels"), true);
    view.setUint32(at + 12, uint32(value.nodes, "nodes"), true);
    view.setBigUint64(at + 16, uint64(value.bytes, "bytes"), true);
  },
};

/**
 * @typedef {object} Faces
 * @property {Indices} indices The vertex at each corner, ring after ring. Absent: the vertices in order.
 * @property {Indices} ringSizes The corners in each ring. Absent: every ring has ring_size.
 * @property {Indices} ringFaces Each ring's face number, in any order and with gaps allowed. A face is its rings under the fill rule, which gives it holes and islands. Absent: ring i is face i.
 * @property {number} ringSize The corners in every ring when ring_sizes is absent; 0 means 3.
 */
/** @type {Layout<Faces>} */
export const Faces = {
  size: 52,
  read: (view, at) => ({
    indices: Indices.read(view, at + 0),
    ringSizes: Indices.read(view, at + 16),
    ringFaces: Indices.read(view, at + 32),
    ringSize: view.getUint32(at + 48, true),
  }),
  write(view, at, value) {
    Indices.write(view, at + 0, value.indices);
    Indices.write(view, at + 16, value.ringSizes);
    Indices.write(view, at + 32, value.ringFaces);
    view.setUint32(at + 48, uint32(value.ringSize, "ringSize"), true);
  },
};

/**
 * @typedef {object} Raster
 * @property {number} x The x of the first column's centres.
 * @property {number} y The y of the first row's centres.
 * @property {number} stepX From one column to the next. May be negative.
 * @property {number} stepY From one row to the next. Negative for an image whose first row is at the top.
 * @property {number} width The pixels in a row.
 * @property {number} height The rows.
 * @property {number} rowStride The results, not bytes, from the start of one row to the next; 0 means width.
 */
/** @type {Layout<Raster>} */
export const Raster = {
  size: 48,
  read: (view, at) => ({
    x: view.getFloat64(at + 0, true),
    y: view.getFloat64(at + 8, true),
    stepX: view.getFloat64(at + 16, true),
    stepY: view.getFloat64(at + 24, true),
    width: view.getUint32(at + 32, true),
    height: view.getUint32(at + 36, true),
    rowStride: view.getUint32(at + 40, true),
  }),
  write(view, at, value) {
    view.setFloat64(at + 0, real(value.x, "x"), true);
    view.setFloat64(at + 8, real(value.y, "y"), true);
    view.setFloat64(at + 16, real(value.stepX, "stepX"), true);
    view.setFloat64(at + 24, real(value.stepY, "stepY"), true);
    view.setUint32(at + 32, uint32(value.width, "width"), true);
    view.setUint32(at + 36, uint32(value.height, "height"), true);
    view.setUint32(at + 40, uint32(value.rowStride, "rowStride"), true);
  },
};

/**
 * @typedef {object} Feature
 * @property {number} kind A FEATURE_ constant.
 * @property {number} face That face, or NONE.
 * @property {number} edge The lowest-numbered of its edges through the point, or NONE.
 * @property {number} vertex The lowest index among its vertices at the point, or NONE.
 */
/** @type {Layout<Feature>} */
export const Feature = {
  size: 16,
  read: (view, at) => ({
    kind: view.getUint32(at + 0, true),
    face: view.getUint32(at + 4, true),
    edge: view.getUint32(at + 8, true),
    vertex: view.getUint32(at + 12, true),
  }),
  write(view, at, value) {
    view.setUint32(at + 0, uint32(value.kind, "kind"), true);
    view.setUint32(at + 4, uint32(value.face, "face"), true);
    view.setUint32(at + 8, uint32(value.edge, "edge"), true);
    view.setUint32(at + 12, uint32(value.vertex, "vertex"), true);
  },
};

/**
 * @typedef {object} Weights
 * @property {number[]} weight Each is within 1e-12 of the truth, not negative, and 0 exactly on the opposite edge. They add up to 1 within rounding.
 * @property {number[]} vertex The index of the vertex that each weighs.
 * @property {number} face The face that polyloc_mesh_locate gives.
 */
/** @type {Layout<Weights>} */
export const Weights = {
  size: 40,
  read: (view, at) => ({
    weight: [view.getFloat64(at + 0, true), view.getFloat64(at + 8, true), view.getFloat64(at + 16, true)],
    vertex: [view.getUint32(at + 24, true), view.getUint32(at + 28, true), view.getUint32(at + 32, true)],
    face: view.getUint32(at + 36, true),
  }),
  write(view, at, value) {
    for (let i = 0; i < 3; i++) view.setFloat64(at + 0 + 8 * i, real(value.weight[i], "weight"), true);
    for (let i = 0; i < 3; i++) view.setUint32(at + 24 + 4 * i, uint32(value.vertex[i], "vertex"), true);
    view.setUint32(at + 36, uint32(value.face, "face"), true);
  },
};

/**
 * @typedef {object} CornerWeight
 * @property {number} weight The corner's share.
 * @property {number} vertex The index of the vertex there.
 * @property {number} edge The number of the edge that starts there.
 */
/** @type {Layout<CornerWeight>} */
export const CornerWeight = {
  size: 16,
  read: (view, at) => ({
    weight: view.getFloat64(at + 0, true),
    vertex: view.getUint32(at + 8, true),
    edge: view.getUint32(at + 12, true),
  }),
  write(view, at, value) {
    view.setFloat64(at + 0, real(value.weight, "weight"), true);
    view.setUint32(at + 8, uint32(value.vertex, "vertex"), true);
    view.setUint32(at + 12, uint32(value.edge, "edge"), true);
  },
};

/**
 * @typedef {object} Edges
 * @property {Indices} indices Edge i runs between the vertices at positions 2i and 2i + 1. Absent: the vertices in order.
 * @property {Indices} leftFaces The face on the left of each edge.
 * @property {Indices} rightFaces The face on the right of each edge. Absent: these are half-edges, which know only their left.
 */
/** @type {Layout<Edges>} */
export const Edges = {
  size: 48,
  read: (view, at) => ({
    indices: Indices.read(view, at + 0),
    leftFaces: Indices.read(view, at + 16),
    rightFaces: Indices.read(view, at + 32),
  }),
  write(view, at, value) {
    Indices.write(view, at + 0, value.indices);
    Indices.write(view, at + 16, value.leftFaces);
    Indices.write(view, at + 32, value.rightFaces);
  },
};

/**
 * @typedef {object} Corner
 * @property {number} vertex The index of the vertex there.
 * @property {number} edge The number of the edge that starts there.
 * @property {number} ring Which of the face's rings it is in, from 0.
 */
/** @type {Layout<Corner>} */
export const Corner = {
  size: 12,
  read: (view, at) => ({
    vertex: view.getUint32(at + 0, true),
    edge: view.getUint32(at + 4, true),
    ring: view.getUint32(at + 8, true),
  }),
  write(view, at, value) {
    view.setUint32(at + 0, uint32(value.vertex, "vertex"), true);
    view.setUint32(at + 4, uint32(value.edge, "edge"), true);
    view.setUint32(at + 8, uint32(value.ring, "ring"), true);
  },
};

/**
 * @typedef {object} HierarchyTriangle
 * @property {number[]} x With y, the corners, anticlockwise. Below the last level, corner 0 is the vertex whose removal ends the triangle.
 * @property {number[]} y
 * @property {number} farCorners Bit i is set if corner i is at infinity. Its x and y are then a direction: (-1, 0), (0, -1) or (0, 1). A side from a vertex to such a corner is the ray in that direction.
 * @property {number} face The face that a triangle of level 0 lies in, or NONE. NONE for any other.
 * @property {number} firstLevel The triangle is part of every level from first_level to last_level.
 * @property {number} lastLevel
 */
/** @type {Layout<HierarchyTriangle>} */
export const HierarchyTriangle = {
  size: 64,
  read: (view, at) => ({
    x: [view.getFloat64(at + 0, true), view.getFloat64(at + 8, true), view.getFloat64(at + 16, true)],
    y: [view.getFloat64(at + 24, true), view.getFloat64(at + 32, true), view.getFloat64(at + 40, true)],
    farCorners: view.getUint32(at + 48, true),
    face: view.getUint32(at + 52, true),
    firstLevel: view.getUint32(at + 56, true),
    lastLevel: view.getUint32(at + 60, true),
  }),
  write(view, at, value) {
    for (let i = 0; i < 3; i++) view.setFloat64(at + 0 + 8 * i, real(value.x[i], "x"), true);
    for (let i = 0; i < 3; i++) view.setFloat64(at + 24 + 8 * i, real(value.y[i], "y"), true);
    view.setUint32(at + 48, uint32(value.farCorners, "farCorners"), true);
    view.setUint32(at + 52, uint32(value.face, "face"), true);
    view.setUint32(at + 56, uint32(value.firstLevel, "firstLevel"), true);
    view.setUint32(at + 60, uint32(value.lastLevel, "lastLevel"), true);
  },
};

/**
 * @typedef {object} Swept
 * @property {number} face What polyloc_mesh_locate would give.
 * @property {number} edge The lowest-numbered edge through the point, or NONE.
 */
/** @type {Layout<Swept>} */
export const Swept = {
  size: 8,
  read: (view, at) => ({
    face: view.getUint32(at + 0, true),
    edge: view.getUint32(at + 4, true),
  }),
  write(view, at, value) {
    view.setUint32(at + 0, uint32(value.face, "face"), true);
    view.setUint32(at + 4, uint32(value.edge, "edge"), true);
  },
};

/**
 * @typedef {object} CellEdge
 * @property {number} x0 The x of its start.
 * @property {number} y0 The y of its start.
 * @property {number} x1 The x of its end.
 * @property {number} y1 The y of its end.
 * @property {number} dx The x of the way that it runs, not normalised.
 * @property {number} dy The y of that way.
 * @property {number} neighbour The lowest index among the sites across it.
 * @property {number} flags CELL_ bits.
 */
/** @type {Layout<CellEdge>} */
export const CellEdge = {
  size: 56,
  read: (view, at) => ({
    x0: view.getFloat64(at + 0, true),
    y0: view.getFloat64(at + 8, true),
    x1: view.getFloat64(at + 16, true),
    y1: view.getFloat64(at + 24, true),
    dx: view.getFloat64(at + 32, true),
    dy: view.getFloat64(at + 40, true),
    neighbour: view.getUint32(at + 48, true),
    flags: view.getUint32(at + 52, true),
  }),
  write(view, at, value) {
    view.setFloat64(at + 0, real(value.x0, "x0"), true);
    view.setFloat64(at + 8, real(value.y0, "y0"), true);
    view.setFloat64(at + 16, real(value.x1, "x1"), true);
    view.setFloat64(at + 24, real(value.y1, "y1"), true);
    view.setFloat64(at + 32, real(value.dx, "dx"), true);
    view.setFloat64(at + 40, real(value.dy, "dy"), true);
    view.setUint32(at + 48, uint32(value.neighbour, "neighbour"), true);
    view.setUint32(at + 52, uint32(value.flags, "flags"), true);
  },
};

/**
 * @typedef {object} Closest
 * @property {number} x The x of a representable point close to the true nearest one. A polygon or a mesh contains it: it is the query itself when that is contained, and otherwise within a few ulps of the nearest edge. On a sliver thinner than an ulp it may be as far along as that edge's end.
 * @property {number} y Its y.
 * @property {number} distance The distance to the true nearest point; 0 only if that is the query.
 * @property {number} face polyloc_mesh_locate at (x, y); 0 for a polygon; NONE for segments.
 * @property {number} edge The lowest-numbered of the nearest edges or segments; NONE if a polygon or a mesh contains the query.
 */
/** @type {Layout<Closest>} */
export const Closest = {
  size: 32,
  read: (view, at) => ({
    x: view.getFloat64(at + 0, true),
    y: view.getFloat64(at + 8, true),
    distance: view.getFloat64(at + 16, true),
    face: view.getUint32(at + 24, true),
    edge: view.getUint32(at + 28, true),
  }),
  write(view, at, value) {
    view.setFloat64(at + 0, real(value.x, "x"), true);
    view.setFloat64(at + 8, real(value.y, "y"), true);
    view.setFloat64(at + 16, real(value.distance, "distance"), true);
    view.setUint32(at + 24, uint32(value.face, "face"), true);
    view.setUint32(at + 28, uint32(value.edge, "edge"), true);
  },
};

/**
 * @typedef {object} Cast
 * @property {number} x The point's x. It is exact at a vertex or at an end of the cast. Elsewhere it is rounded, and so may be a little to either side of the edge.
 * @property {number} y Its y.
 * @property {number} t How far along the cast it is, from 0 to 1, to within 1e-12. It is 0 only at the start.
 * @property {number} normalX The x of the edge's unit normal, on the side of the start. From the edge's own line it opposes the cast, and along that line or at an edge of no length it points straight back. A cast of no length gets the normal to the edge's left, or (1, 0) if neither has a length.
 * @property {number} normalY Its y.
 * @property {number} face The lowest-numbered face that has that edge; 0 for a polygon; NONE for segments.
 * @property {number} edge The lowest-numbered of the edges or segments through the point.
 */
/** @type {Layout<Cast>} */
export const Cast = {
  size: 48,
  read: (view, at) => ({
    x: view.getFloat64(at + 0, true),
    y: view.getFloat64(at + 8, true),
    t: view.getFloat64(at + 16, true),
    normalX: view.getFloat64(at + 24, true),
    normalY: view.getFloat64(at + 32, true),
    face: view.getUint32(at + 40, true),
    edge: view.getUint32(at + 44, true),
  }),
  write(view, at, value) {
    view.setFloat64(at + 0, real(value.x, "x"), true);
    view.setFloat64(at + 8, real(value.y, "y"), true);
    view.setFloat64(at + 16, real(value.t, "t"), true);
    view.setFloat64(at + 24, real(value.normalX, "normalX"), true);
    view.setFloat64(at + 32, real(value.normalY, "normalY"), true);
    view.setUint32(at + 40, uint32(value.face, "face"), true);
    view.setUint32(at + 44, uint32(value.edge, "edge"), true);
  },
};

/**
 * @typedef {object} SurfacePoint
 * @property {number} x The face lies exactly over or under (x, y).
 * @property {number} y See x.
 * @property {number} z The face's height there, rounded. It is exact on a level face.
 * @property {number} distance Not negative. Each call says what it measures.
 * @property {number[]} weight The point as a mix of the vertices. They are not negative, and add up to 1 within rounding.
 * @property {number[]} vertex The vertices of the triangle, in the face, that holds the point.
 * @property {number} face The face's number.
 * @property {number} edge The edge of the face that stopped a walk or is the nearest wall, numbered as in a mesh. Otherwise NONE.
 * @property {number} reserved 0.
 */
/** @type {Layout<SurfacePoint>} */
export const SurfacePoint = {
  size: 80,
  read: (view, at) => ({
    x: view.getFloat64(at + 0, true),
    y: view.getFloat64(at + 8, true),
    z: view.getFloat64(at + 16, true),
    distance: view.getFloat64(at + 24, true),
    weight: [view.getFloat64(at + 32, true), view.getFloat64(at + 40, true), view.getFloat64(at + 48, true)],
    vertex: [view.getUint32(at + 56, true), view.getUint32(at + 60, true), view.getUint32(at + 64, true)],
    face: view.getUint32(at + 68, true),
    edge: view.getUint32(at + 72, true),
    reserved: view.getUint32(at + 76, true),
  }),
  write(view, at, value) {
    view.setFloat64(at + 0, real(value.x, "x"), true);
    view.setFloat64(at + 8, real(value.y, "y"), true);
    view.setFloat64(at + 16, real(value.z, "z"), true);
    view.setFloat64(at + 24, real(value.distance, "distance"), true);
    for (let i = 0; i < 3; i++) view.setFloat64(at + 32 + 8 * i, real(value.weight[i], "weight"), true);
    for (let i = 0; i < 3; i++) view.setUint32(at + 56 + 4 * i, uint32(value.vertex[i], "vertex"), true);
    view.setUint32(at + 68, uint32(value.face, "face"), true);
    view.setUint32(at + 72, uint32(value.edge, "edge"), true);
    view.setUint32(at + 76, uint32(value.reserved, "reserved"), true);
  },
};

/**
 * @typedef {object} Path
 * @property {number} verbs PATH_ constants.
 * @property {number} verbCount The number of verbs.
 * @property {number} values The values of each verb in turn. No alignment is assumed.
 * @property {number} valueCount The number of values, which must be what the verbs take.
 */
/** @type {Layout<Path>} */
export const Path = {
  size: 16,
  read: (view, at) => ({
    verbs: view.getUint32(at + 0, true),
    verbCount: view.getUint32(at + 4, true),
    values: view.getUint32(at + 8, true),
    valueCount: view.getUint32(at + 12, true),
  }),
  write(view, at, value) {
    view.setUint32(at + 0, uint32(value.verbs, "verbs"), true);
    view.setUint32(at + 4, uint32(value.verbCount, "verbCount"), true);
    view.setUint32(at + 8, uint32(value.values, "values"), true);
    view.setUint32(at + 12, uint32(value.valueCount, "valueCount"), true);
  },
};

/**
 * @typedef {object} Stroke
 * @property {number} size sizeof(polyloc_stroke), so that the struct can grow. 0 means this first layout.
 * @property {number} cap A CAP_ constant.
 * @property {number} join A JOIN_ constant.
 * @property {number} reserved Must be 0.
 * @property {number} width The whole width. 0 paints nothing.
 * @property {number} miterLimit The longest miter, in widths: at least 1, or 0 for SVG's default of 4.
 * @property {number} dashOffset How far into the pattern each subpath starts. It may be negative.
 * @property {number} dashes The lengths of dashes and gaps in turn, none negative. An odd list is repeated, and one that is empty or all 0 gives a solid stroke. No alignment is assumed.
 * @property {number} dashCount The number of lengths.
 */
/** @type {Layout<Stroke>} */
export const Stroke = {
  size: 48,
  read: (view, at) => ({
    size: view.getUint32(at + 0, true),
    cap: view.getUint32(at + 4, true),
    join: view.getUint32(at + 8, true),
    reserved: view.getUint32(at + 12, true),
    width: view.getFloat64(at + 16, true),
    miterLimit: view.getFloat64(at + 24, true),
    dashOffset: view.getFloat64(at + 32, true),
    dashes: view.getUint32(at + 40, true),
    dashCount: view.getUint32(at + 44, true),
  }),
  write(view, at, value) {
    view.setUint32(at + 0, uint32(value.size, "size"), true);
    view.setUint32(at + 4, uint32(value.cap, "cap"), true);
    view.setUint32(at + 8, uint32(value.join, "join"), true);
    view.setUint32(at + 12, uint32(value.reserved, "reserved"), true);
    view.setFloat64(at + 16, real(value.width, "width"), true);
    view.setFloat64(at + 24, real(value.miterLimit, "miterLimit"), true);
    view.setFloat64(at + 32, real(value.dashOffset, "dashOffset"), true);
    view.setUint32(at + 40, uint32(value.dashes, "dashes"), true);
    view.setUint32(at + 44, uint32(value.dashCount, "dashCount"), true);
  },
};

/**
 * @typedef {object} Transform
 * @property {number} xx The x of the image of the shape's x axis.
 * @property {number} yx The y of that image.
 * @property {number} xy The x of the image of the shape's y axis.
 * @property {number} yy The y of that image.
 * @property {number} x The x of the image of the shape's origin.
 * @property {number} y The y of that image.
 */
/** @type {Layout<Transform>} */
export const Transform = {
  size: 48,
  read: (view, at) => ({
    xx: view.getFloat64(at + 0, true),
    yx: view.getFloat64(at + 8, true),
    xy: view.getFloat64(at + 16, true),
    yy: view.getFloat64(at + 24, true),
    x: view.getFloat64(at + 32, true),
    y: view.getFloat64(at + 40, true),
  }),
  write(view, at, value) {
    view.setFloat64(at + 0, real(value.xx, "xx"), true);
    view.setFloat64(at + 8, real(value.yx, "yx"), true);
    view.setFloat64(at + 16, real(value.xy, "xy"), true);
    view.setFloat64(at + 24, real(value.yy, "yy"), true);
    view.setFloat64(at + 32, real(value.x, "x"), true);
    view.setFloat64(at + 40, real(value.y, "y"), true);
  },
};

/**
 * @typedef {object} Item
 * @property {Transform} transform From the shape to the scene.
 * @property {number} halfWidth How far from its edges it is still hit, in the scene's units.
 * @property {bigint} user The caller's id, which comes back with each hit.
 * @property {number} z Greater is nearer the front. Of equals, the later inserted is in front.
 * @property {number} layers A query sees the item if its mask shares a bit with this.
 */
/** @type {Layout<Item>} */
export const Item = {
  size: 72,
  read: (view, at) => ({
    transform: Transform.read(view, at + 0),
    halfWidth: view.getFloat64(at + 48, true),
    user: view.getBigUint64(at + 56, true),
    z: view.getInt32(at + 64, true),
    layers: view.getUint32(at + 68, true),
  }),
  write(view, at, value) {
    Transform.write(view, at + 0, value.transform);
    view.setFloat64(at + 48, real(value.halfWidth, "halfWidth"), true);
    view.setBigUint64(at + 56, uint64(value.user, "user"), true);
    view.setInt32(at + 64, int32(value.z, "z"), true);
    view.setUint32(at + 68, uint32(value.layers, "layers"), true);
  },
};

/**
 * @typedef {object} Hit
 * @property {bigint} item Its id in the scene, which is never 0.
 * @property {bigint} user The caller's id for it.
 */
/** @type {Layout<Hit>} */
export const Hit = {
  size: 16,
  read: (view, at) => ({
    item: view.getBigUint64(at + 0, true),
    user: view.getBigUint64(at + 8, true),
  }),
  write(view, at, value) {
    view.setBigUint64(at + 0, uint64(value.item, "item"), true);
    view.setBigUint64(at + 8, uint64(value.user, "user"), true);
  },
};

/**
 * @typedef {object} SavedInfo
 * @property {bigint} bytes Its size, which is a multiple of 64. This is the size to give to the open call.
 * @property {number} kind A KIND_ constant.
 * @property {number} needsRebuild 1 if another release saved an index in a form that this one cannot use, and otherwise 0. The open call then builds that index from the geometry, which takes as long as creating it did.
 */
/** @type {Layout<SavedInfo>} */
export const SavedInfo = {
  size: 16,
  read: (view, at) => ({
    bytes: view.getBigUint64(at + 0, true),
    kind: view.getUint32(at + 8, true),
    needsRebuild: view.getUint32(at + 12, true),
  }),
  write(view, at, value) {
    view.setBigUint64(at + 0, uint64(value.bytes, "bytes"), true);
    view.setUint32(at + 8, uint32(value.kind, "kind"), true);
    view.setUint32(at + 12, uint32(value.needsRebuild, "needsRebuild"), true);
  },
};
