/*
 * polyloc: exact geometric search. MIT OR Apache-2.0.
 * Generated from src/ffi by scripts/header; edit the Rust source, not this file.
 *
 * These hold for every call unless it says otherwise.
 *
 * Ownership    A create call copies its input and stores a handle in *out, or NULL on failure. The
 *              caller releases it with the matching free call, which accepts NULL.
 * NULL         options and error may be NULL. So may an array of no elements. Other pointers must
 *              not be: calls that return a status give POLYLOC_INVALID_ARGUMENT, and queries on a
 *              NULL handle give POLYLOC_OUTSIDE, POLYLOC_NONE, false or 0.
 * Threads      Any number of threads may query one handle at once, and create or free different
 *              handles. A handle must not be freed while it is in use.
 * Queries      allocate nothing and need at most 16 KiB of stack. A NaN or infinite query point
 *              gives the same answer as a NULL handle.
 * Batches      write one result for each query into out, which must not overlap the queries.
 * Lists        A call with out and capacity writes at most that many items and returns how many
 *              there are in all. out may be NULL, to count only.
 * Exactness    Indices, locations and counts are those of rational arithmetic on the input.
 *              Distances and weights are rounded.
 * Traps        No call raises the invalid, divide-by-zero or overflow exception, so a host may trap
 *              all three, provided that every coordinate, length and factor is finite, and is 0 or
 *              has a magnitude from 1e-12 to 1e12. A limit that a call allows to be infinite may
 *              be. On other input the three must be masked, as inexact and underflow always must.
 * Coordinates  are planar. Longitudes and latitudes are taken as plain x and y.
 * Cost         n is the number of vertices or corners.
 */

#ifndef POLYLOC_H
#define POLYLOC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** The calling convention of every call and callback, whatever the compiler's default is. */
#if defined(_MSC_VER)
#define POLYLOC_CALL __cdecl
#elif defined(__i386__) && defined(__GNUC__)
#define POLYLOC_CALL __attribute__((__cdecl__))
#else
#define POLYLOC_CALL
#endif

/* The structs keep their natural layout under /Zp, -fpack-struct=N and an earlier #pragma pack. */
#pragma pack(push, 8)

/** The version of this header. */
#define POLYLOC_VERSION_MAJOR 0
#define POLYLOC_VERSION_MINOR 1
#define POLYLOC_VERSION_PATCH 1

/** The version of this header as one number, to compare with polyloc_version(). */
#define POLYLOC_VERSION \
    (POLYLOC_VERSION_MAJOR * 1000000 + POLYLOC_VERSION_MINOR * 1000 + POLYLOC_VERSION_PATCH)

/** The default options: `polyloc_options options = POLYLOC_OPTIONS_INIT;` */
#define POLYLOC_OPTIONS_INIT { sizeof(polyloc_options), 0, 0, 0, 0 }

/** An untransformed item on every layer: `polyloc_item item = POLYLOC_ITEM_INIT;` */
#define POLYLOC_ITEM_INIT { { 1, 0, 0, 1, 0, 0 }, 0, 0, 0, POLYLOC_ALL_LAYERS }

/** A solid stroke 1 wide, with butt caps and miter joins: `polyloc_stroke s = POLYLOC_STROKE_INIT;` */
#define POLYLOC_STROKE_INIT { sizeof(polyloc_stroke), 0, 0, 0, 1, 4, 0, NULL, 0 }

/** Room for a stats call to fill: `polyloc_stats stats = POLYLOC_STATS_INIT;` */
#define POLYLOC_STATS_INIT { sizeof(polyloc_stats), 0, 0, 0, 0 }

/**
 * No face, edge or point.
 */
#define POLYLOC_NONE UINT32_MAX

/**
 * The most vertices, rings or points that one handle takes. More is POLYLOC_LIMIT.
 */
#define POLYLOC_MAX_COUNT 268435456

/**
 * The most corners that the rings of a mesh may have in all. More is POLYLOC_LIMIT.
 */
#define POLYLOC_MAX_CORNERS 1073741824

/**
 * The error names no element.
 */
#define POLYLOC_ELEMENT_NONE 0

/**
 * Positions in the vertex or point array.
 */
#define POLYLOC_ELEMENT_VERTEX 1

/**
 * Edge numbers: the position of an edge's first corner in the ring list, or of a segment or an edge
 * in its list.
 */
#define POLYLOC_ELEMENT_EDGE 2

/**
 * The caller's face numbers.
 */
#define POLYLOC_ELEMENT_FACE 3

/**
 * Positions in the list of rings.
 */
#define POLYLOC_ELEMENT_RING 4

/**
 * Positions in a path's list of commands.
 */
#define POLYLOC_ELEMENT_COMMAND 5

/**
 * Byte offsets in a text.
 */
#define POLYLOC_ELEMENT_OFFSET 6

/**
 * Fill rule: points of odd winding number are filled. The default.
 */
#define POLYLOC_EVEN_ODD 0

/**
 * Fill rule: points of any winding number but 0 are filled.
 */
#define POLYLOC_NON_ZERO 1

/**
 * Method: the fastest structure for the handle. Takes any finite input. The default.
 */
#define POLYLOC_AUTO 0

/**
 * Method for polygons and meshes: Kirkpatrick's triangulation hierarchy.
 */
#define POLYLOC_HIERARCHY 1

/**
 * Method for polygons and meshes: slabs over a persistent balanced tree.
 */
#define POLYLOC_SLABS 2

/**
 * Method for polygons and meshes: separating chains with fractional cascading.
 */
#define POLYLOC_CHAINS 3

/**
 * Method for polygons and meshes: Preparata's trapezoids.
 */
#define POLYLOC_TRAPEZOIDS 4

/**
 * Method: no index, so every query is O(n). Takes any finite input.
 */
#define POLYLOC_SCAN 5

/**
 * Method for convex polygons: binary search in the upper and the lower chain.
 */
#define POLYLOC_CONVEX 6

/**
 * Method for star-shaped polygons: binary search in the wedges round a point of the kernel.
 */
#define POLYLOC_STAR 7

/**
 * Flag: use no SIMD kernels. The answers are the same. WebAssembly with SIMD ignores it.
 */
#define POLYLOC_FLAG_PORTABLE 1

/**
 * Flag: a hull's points are a simple polygon in order, which makes its build O(n). A wrong claim
 * costs time, never correctness.
 */
#define POLYLOC_FLAG_SIMPLE_POLYGON 2

/**
 * Flag: build the index for closest points, distances and pick radii. Without it they scan.
 */
#define POLYLOC_FLAG_INDEX_CLOSEST 4

/**
 * Flag: build the index for vertical rays.
 */
#define POLYLOC_FLAG_INDEX_RAYS 8

/**
 * Flag: build the index for listing all the faces that contain a point.
 */
#define POLYLOC_FLAG_INDEX_ALL_FACES 16

/**
 * Flag for an open call: read the bytes in place instead of copying them. They must be aligned to
 * 64, and stay alive and unchanged until the handle is freed and no scene shows it any more.
 */
#define POLYLOC_FLAG_BORROW 32

/**
 * Flag for an open call: skip the checksum and the other checks that read all the bytes. Damaged
 * bytes may then crash the program.
 */
#define POLYLOC_FLAG_TRUSTED 64

/**
 * Flag: build the index for casts. Without it they scan.
 */
#define POLYLOC_FLAG_INDEX_CASTS 128

/**
 * Flag for a scene: an insert or a move to a singular transform succeeds, and the item is never hit
 * until it moves again. Without it the edit is refused.
 */
#define POLYLOC_FLAG_HIDE_SINGULAR 256

/**
 * Flag: give even a small polygon the larger, faster index that big ones have.
 */
#define POLYLOC_FLAG_INDEX_SMALL 512

/**
 * Scalar type: double.
 */
#define POLYLOC_F64 0

/**
 * Scalar type: float.
 */
#define POLYLOC_F32 1

/**
 * Scalar type: int32_t.
 */
#define POLYLOC_I32 2

/**
 * Index type: there is no such array.
 */
#define POLYLOC_INDEX_ABSENT 0

/**
 * Index type: uint16_t.
 */
#define POLYLOC_INDEX_U16 1

/**
 * Index type: uint32_t.
 */
#define POLYLOC_INDEX_U32 2

/**
 * Index type: uint64_t.
 */
#define POLYLOC_INDEX_U64 3

/**
 * Index type: int32_t. A negative value is refused.
 */
#define POLYLOC_INDEX_I32 4

/**
 * Index type: int64_t. A negative value is refused.
 */
#define POLYLOC_INDEX_I64 5

/**
 * Feature kind: in no face.
 */
#define POLYLOC_FEATURE_NONE 0

/**
 * Feature kind: in a face's interior.
 */
#define POLYLOC_FEATURE_FACE 1

/**
 * Feature kind: on an edge of the face, and at none of its vertices.
 */
#define POLYLOC_FEATURE_EDGE 2

/**
 * Feature kind: at a vertex of the face.
 */
#define POLYLOC_FEATURE_VERTEX 3

/**
 * The most crossings that the lines of a drawing, or the edges of an outline, may have. An end of
 * one line that lies inside another counts as a crossing. More is POLYLOC_LIMIT.
 */
#define POLYLOC_MAX_CROSSINGS 4194304

/**
 * Cell edge flag: it comes from infinity, and (x0, y0) is only a point of its line.
 */
#define POLYLOC_CELL_OPEN_START 1

/**
 * Cell edge flag: it goes to infinity, and (x1, y1) is only a point of its line.
 */
#define POLYLOC_CELL_OPEN_END 2

/**
 * Closest-point flag: the shape must still contain the point after x and y are rounded to floats.
 * If neither end of the nearest edge is a pair of floats, there may be no such point beside that
 * edge and within max_distance; then nothing is found.
 */
#define POLYLOC_CLOSEST_F32 1

/**
 * Path verb, with the values x, y: starts a subpath. A path must begin with one.
 */
#define POLYLOC_PATH_MOVE 0

/**
 * Path verb, with the values x, y: a straight line.
 */
#define POLYLOC_PATH_LINE 1

/**
 * Path verb, with the values x1, y1, x, y: a quadratic Bezier curve.
 */
#define POLYLOC_PATH_QUADRATIC 2

/**
 * Path verb, with the values x1, y1, x2, y2, x, y: a cubic Bezier curve.
 */
#define POLYLOC_PATH_CUBIC 3

/**
 * Path verb, with the values rx, ry, rotation, large, sweep, x, y: SVG's elliptical arc, but with
 * the rotation in radians. large and sweep are 0 or 1; sweep 1 turns from +x towards +y. Radii too
 * small to span the arc are scaled up, a radius of 0 makes it a line, and an arc to its own start
 * is left out.
 */
#define POLYLOC_PATH_ARC 4

/**
 * Path verb, with no values: a line back to the subpath's start, where the next subpath starts
 * unless a move follows.
 */
#define POLYLOC_PATH_CLOSE 5

/**
 * Path verb, with the values x1, y1, x, y, weight: a conic, as in Skia and Flutter. A weight of 0
 * gives a line, under 1 an ellipse, 1 a parabola and over 1 a hyperbola; a negative one is
 * POLYLOC_INVALID_GEOMETRY. Since 0.1.1.
 */
#define POLYLOC_PATH_CONIC 6

/**
 * Path verb, with the values bulge, x, y: a circular arc, as in a polyline of DXF. The bulge is
 * the tangent of a quarter of the arc's angle, so 0 gives a line and 1 a half circle. A positive
 * one turns from +x towards +y. Since 0.1.1.
 */
#define POLYLOC_PATH_BULGE 7

/**
 * The most segments that one curve may flatten to. More is POLYLOC_LIMIT.
 */
#define POLYLOC_MAX_CURVE_SEGMENTS 1048576

/**
 * The most segments that all the curves of a path may flatten to. More is POLYLOC_LIMIT.
 */
#define POLYLOC_MAX_PATH_SEGMENTS 16777216

/**
 * The most bytes of SVG path data that are read. More is POLYLOC_LIMIT. Since 0.1.1.
 */
#define POLYLOC_MAX_SVG_BYTES 268435456

/**
 * Stroke cap: cut off at the end. Since 0.1.1.
 */
#define POLYLOC_CAP_BUTT 0

/**
 * Stroke cap: a half disc. Since 0.1.1.
 */
#define POLYLOC_CAP_ROUND 1

/**
 * Stroke cap: half of a square. Since 0.1.1.
 */
#define POLYLOC_CAP_SQUARE 2

/**
 * Stroke join: the sides run on until they meet. Past the miter limit it is a bevel. Since 0.1.1.
 */
#define POLYLOC_JOIN_MITER 0

/**
 * Stroke join: a sector of a disc. Since 0.1.1.
 */
#define POLYLOC_JOIN_ROUND 1

/**
 * Stroke join: cut straight across. Since 0.1.1.
 */
#define POLYLOC_JOIN_BEVEL 2

/**
 * The most dashes that one stroke may have. More is POLYLOC_LIMIT. Since 0.1.1.
 */
#define POLYLOC_MAX_DASHES 1048576

/**
 * A mask or an item's layers with every layer in it.
 */
#define POLYLOC_ALL_LAYERS UINT32_MAX

/**
 * Selection mode: the items that have a point in the region.
 */
#define POLYLOC_SELECT_TOUCHING 0

/**
 * Selection mode: the items that have all their points in the region.
 */
#define POLYLOC_SELECT_ENCLOSED 1

/**
 * Kind of saved handle: for polyloc_polygon_open.
 */
#define POLYLOC_KIND_POLYGON 1

/**
 * Kind of saved handle: for polyloc_mesh_open.
 */
#define POLYLOC_KIND_MESH 2

/**
 * Kind of saved handle: for polyloc_hull_open.
 */
#define POLYLOC_KIND_HULL 3

/**
 * Kind of saved handle: for polyloc_polyhedron_open.
 */
#define POLYLOC_KIND_POLYHEDRON 4

/**
 * Kind of saved handle: for polyloc_sites_open.
 */
#define POLYLOC_KIND_SITES 5

/**
 * Kind of saved handle: for polyloc_range_open.
 */
#define POLYLOC_KIND_RANGE 6

/**
 * Kind of saved handle: for polyloc_segments_open.
 */
#define POLYLOC_KIND_SEGMENTS 7

/**
 * Kind of saved handle: for polyloc_surface_open.
 */
#define POLYLOC_KIND_SURFACE 8

/**
 * Kind of saved handle: for polyloc_diagram_open.
 */
#define POLYLOC_KIND_DIAGRAM 9

/**
 * A subdivision of the whole plane by segments, rays and lines, prepared for point location.
 * Immutable.
 */
typedef struct polyloc_diagram polyloc_diagram;

/**
 * The convex hull of a polygon or a set of points, prepared for extreme-point queries. Immutable.
 */
typedef struct polyloc_hull polyloc_hull;

/**
 * Numbered faces, prepared for point location. Immutable.
 */
typedef struct polyloc_mesh polyloc_mesh;

/**
 * Any number of rings under a fill rule, prepared for membership queries. Immutable.
 */
typedef struct polyloc_polygon polyloc_polygon;

/**
 * The exact convex hull of points in space. Immutable.
 */
typedef struct polyloc_polyhedron polyloc_polyhedron;

/**
 * Points, prepared for counting and listing those in a closed region. Immutable.
 */
typedef struct polyloc_range polyloc_range;

/**
 * Overlapping shapes, each under a transform. Any thread may edit it while others query: a query
 * sees all of an edit or none of it, queries wait only for edits, and neither side starves. An edit
 * takes O(log n) amortised for n items, and changes nothing if it fails.
 *
 * An item's edges join the images of its shape's vertices, each rounded as (xx u + xy v) + x is in
 * doubles. Distances to them are compared exactly with the rounded sum of a radius and the item's
 * half_width. For the fill, a query is mapped into the shape's coordinates with rounding, and the
 * answer is exact for that point.
 */
typedef struct polyloc_scene polyloc_scene;

/**
 * Numbered segments, prepared for nearest-segment queries and stroke hit tests. Immutable.
 */
typedef struct polyloc_segments polyloc_segments;

/**
 * Points, prepared for nearest-site queries. Immutable.
 */
typedef struct polyloc_sites polyloc_sites;

/**
 * Faces in space, of which several may lie over one point of the ground: a navmesh or a terrain.
 * x and y span the ground and z is up; an engine whose y is up points the view's y at its z, and
 * the view's z at its y. Immutable. Since 0.1.1.
 */
typedef struct polyloc_surface polyloc_surface;

/**
 * The outcome of a call that can fail.
 */
typedef uint32_t polyloc_status;

/**
 * Returns `size` bytes at a multiple of `alignment`, or NULL. `size` is not 0, and `alignment` is
 * a power of two, perhaps smaller than a pointer. Must not throw, longjmp or call polyloc.
 */
typedef void *(POLYLOC_CALL *polyloc_allocate_fn)(void *user, size_t size, size_t alignment);

/**
 * Takes back a block, with the size and the alignment that it was asked for. `block` is not NULL.
 */
typedef void (POLYLOC_CALL *polyloc_deallocate_fn)(void *user, void *block, size_t size, size_t alignment);

/**
 * Why a call failed. The caller owns it; every call that takes one fills it, on success too.
 */
typedef struct polyloc_error {
    /**
     * The x of the fault, or NaN.
     */
    double x;
    /**
     * The y of the fault, or NaN.
     */
    double y;
    /**
     * The status that the call returned.
     */
    polyloc_status status;
    /**
     * A POLYLOC_ELEMENT_ constant: what `element` numbers.
     */
    uint32_t element_kind;
    /**
     * The elements at fault, padded with POLYLOC_NONE.
     */
    uint32_t element[3];
    /**
     * The cause in English, NUL-terminated; empty on success.
     */
    char message[220];
} polyloc_error;

/**
 * A borrowed view of points: interleaved, planar, or the x and z of a 3D vertex buffer. No
 * alignment is assumed, and the pointers may be NULL when count is 0.
 */
typedef struct polyloc_points {
    /**
     * The first point's x.
     */
    const void *x;
    /**
     * The first point's y.
     */
    const void *y;
    /**
     * The first point's z. NULL in 2D, where it is not read.
     */
    const void *z;
    /**
     * The number of points.
     */
    size_t count;
    /**
     * The bytes from one point to the next. Not 0.
     */
    size_t stride;
    /**
     * POLYLOC_F64, POLYLOC_F32 or POLYLOC_I32.
     */
    uint32_t type;
} polyloc_points;

/**
 * A borrowed view of integers. A zeroed struct is absent; with any other type, count 0 is empty.
 */
typedef struct polyloc_indices {
    /**
     * The first integer. No alignment is assumed; may be NULL when count is 0.
     */
    const void *data;
    /**
     * The number of integers.
     */
    size_t count;
    /**
     * The bytes from one integer to the next; 0 means packed.
     */
    size_t stride;
    /**
     * A POLYLOC_INDEX_ constant.
     */
    uint32_t type;
} polyloc_indices;

/**
 * How to build a handle. Start from POLYLOC_OPTIONS_INIT; NULL, or 0 in a field, is the default.
 */
typedef struct polyloc_options {
    /**
     * The caller's sizeof(polyloc_options). Fields past it take their defaults, and bytes that
     * this library does not know must be 0. A size of 0 means the 24 bytes up to and including
     * max_bytes.
     */
    uint32_t size;
    /**
     * POLYLOC_AUTO or another method. One that the handle lacks is POLYLOC_INVALID_ARGUMENT.
     */
    uint32_t method;
    /**
     * POLYLOC_EVEN_ODD or POLYLOC_NON_ZERO.
     */
    uint32_t fill_rule;
    /**
     * POLYLOC_FLAG_ bits. A handle ignores those it has no use for; unknown bits are refused.
     */
    uint32_t flags;
    /**
     * The most memory that the build may hold at once; more is POLYLOC_LIMIT. 0: no cap.
     */
    uint64_t max_bytes;
} polyloc_options;

/**
 * Where a point lies against a closed shape.
 */
typedef uint8_t polyloc_location;

/**
 * What a polygon or a mesh built. Start from POLYLOC_STATS_INIT.
 */
typedef struct polyloc_stats {
    /**
     * The caller's sizeof(polyloc_stats). Nothing past it is written.
     */
    uint32_t size;
    /**
     * The method asked for.
     */
    uint32_t method;
    /**
     * The most levels that a query descends; 0 for POLYLOC_SCAN.
     */
    uint32_t levels;
    /**
     * The cells, triangles or nodes of the search structure; 0 for POLYLOC_SCAN.
     */
    uint32_t nodes;
    /**
     * The same as the handle's memory call.
     */
    uint64_t bytes;
} polyloc_stats;

/**
 * How a mesh's vertices form faces. A zeroed struct takes them three at a time as triangles.
 */
typedef struct polyloc_faces {
    /**
     * The vertex at each corner, ring after ring. Absent: the vertices in order.
     */
    struct polyloc_indices indices;
    /**
     * The corners in each ring. Absent: every ring has ring_size.
     */
    struct polyloc_indices ring_sizes;
    /**
     * Each ring's face number, in any order and with gaps allowed. A face is its rings under the
     * fill rule, which gives it holes and islands. Absent: ring i is face i.
     */
    struct polyloc_indices ring_faces;
    /**
     * The corners in every ring when ring_sizes is absent; 0 means 3.
     */
    uint32_t ring_size;
} polyloc_faces;

/**
 * A rectangle of pixel centres. The pixel in column i and row j is the point
 * (x + i * step_x, y + j * step_y), with each product and sum rounded, and its result is
 * out[j * row_stride + i]. What lies between the rows of out is left alone.
 */
typedef struct polyloc_raster {
    /**
     * The x of the first column's centres.
     */
    double x;
    /**
     * The y of the first row's centres.
     */
    double y;
    /**
     * From one column to the next. May be negative.
     */
    double step_x;
    /**
     * From one row to the next. Negative for an image whose first row is at the top.
     */
    double step_y;
    /**
     * The pixels in a row.
     */
    uint32_t width;
    /**
     * The rows.
     */
    uint32_t height;
    /**
     * The results, not bytes, from the start of one row to the next; 0 means width.
     */
    size_t row_stride;
} polyloc_raster;

/**
 * Where a point is in the face that polyloc_mesh_locate gives.
 */
typedef struct polyloc_feature {
    /**
     * A POLYLOC_FEATURE_ constant.
     */
    uint32_t kind;
    /**
     * That face, or POLYLOC_NONE.
     */
    uint32_t face;
    /**
     * The lowest-numbered of its edges through the point, or POLYLOC_NONE.
     */
    uint32_t edge;
    /**
     * The lowest index among its vertices at the point, or POLYLOC_NONE.
     */
    uint32_t vertex;
} polyloc_feature;

/**
 * A point as a mix of its triangle's vertices. When there is no triangle, the weights are 0 and
 * the rest is POLYLOC_NONE.
 */
typedef struct polyloc_weights {
    /**
     * Each is within 1e-12 of the truth, not negative, and 0 exactly on the opposite edge. They add
     * up to 1 within rounding.
     */
    double weight[3];
    /**
     * The index of the vertex that each weighs.
     */
    uint32_t vertex[3];
    /**
     * The face that polyloc_mesh_locate gives.
     */
    uint32_t face;
} polyloc_weights;

/**
 * The share of one corner of a face in a point. Since 0.1.1.
 */
typedef struct polyloc_corner_weight {
    /**
     * The corner's share.
     */
    double weight;
    /**
     * The index of the vertex there.
     */
    uint32_t vertex;
    /**
     * The number of the edge that starts there.
     */
    uint32_t edge;
} polyloc_corner_weight;

/**
 * Directed edges, and the face on each side. POLYLOC_NONE, or all bits set in any index type, is no
 * face, and must stand for the unbounded outside.
 */
typedef struct polyloc_edges {
    /**
     * Edge i runs between the vertices at positions 2i and 2i + 1. Absent: the vertices in order.
     */
    struct polyloc_indices indices;
    /**
     * The face on the left of each edge.
     */
    struct polyloc_indices left_faces;
    /**
     * The face on the right of each edge. Absent: these are half-edges, which know only their left.
     */
    struct polyloc_indices right_faces;
} polyloc_edges;

/**
 * A place in one of a face's rings.
 */
typedef struct polyloc_corner {
    /**
     * The index of the vertex there.
     */
    uint32_t vertex;
    /**
     * The number of the edge that starts there.
     */
    uint32_t edge;
    /**
     * Which of the face's rings it is in, from 0.
     */
    uint32_t ring;
} polyloc_corner;

/**
 * A triangle of the hierarchy that POLYLOC_HIERARCHY builds. Level 0 is a triangulation of the whole
 * plane that has all the mesh's edges. Each later level has fewer vertices, and the last, whose
 * number is the levels of polyloc_mesh_stats, is one triangle with all its corners at infinity.
 * Which triangles there are may change between releases. Since 0.1.1.
 */
typedef struct polyloc_hierarchy_triangle {
    /**
     * With y, the corners, anticlockwise. Below the last level, corner 0 is the vertex whose removal
     * ends the triangle.
     */
    double x[3];
    double y[3];
    /**
     * Bit i is set if corner i is at infinity. Its x and y are then a direction: (-1, 0), (0, -1) or
     * (0, 1). A side from a vertex to such a corner is the ray in that direction.
     */
    uint32_t far_corners;
    /**
     * The face that a triangle of level 0 lies in, or POLYLOC_NONE. POLYLOC_NONE for any other.
     */
    uint32_t face;
    /**
     * The triangle is part of every level from first_level to last_level.
     */
    uint32_t first_level;
    uint32_t last_level;
} polyloc_hierarchy_triangle;

/**
 * Where the offline sweep found a point.
 */
typedef struct polyloc_swept {
    /**
     * What polyloc_mesh_locate would give.
     */
    uint32_t face;
    /**
     * The lowest-numbered edge through the point, or POLYLOC_NONE.
     */
    uint32_t edge;
} polyloc_swept;

/**
 * One side of a Voronoi cell, which lies on its left. Its ends are within a few ulps, or infinite
 * if they are out of range. An open end repeats the other, or if both are open, they are the point
 * halfway between the two sites.
 */
typedef struct polyloc_cell_edge {
    /**
     * The x of its start.
     */
    double x0;
    /**
     * The y of its start.
     */
    double y0;
    /**
     * The x of its end.
     */
    double x1;
    /**
     * The y of its end.
     */
    double y1;
    /**
     * The x of the way that it runs, not normalised.
     */
    double dx;
    /**
     * The y of that way.
     */
    double dy;
    /**
     * The lowest index among the sites across it.
     */
    uint32_t neighbour;
    /**
     * POLYLOC_CELL_ bits.
     */
    uint32_t flags;
} polyloc_cell_edge;

/**
 * The answer to a closest-point query. When nothing is found, x and y are NaN, distance is
 * infinite, and face and edge are POLYLOC_NONE.
 */
typedef struct polyloc_closest {
    /**
     * The x of a representable point close to the true nearest one. A polygon or a mesh contains
     * it: it is the query itself when that is contained, and otherwise within a few ulps of the
     * nearest edge. On a sliver thinner than an ulp it may be as far along as that edge's end.
     */
    double x;
    /**
     * Its y.
     */
    double y;
    /**
     * The distance to the true nearest point; 0 only if that is the query.
     */
    double distance;
    /**
     * polyloc_mesh_locate at (x, y); 0 for a polygon; POLYLOC_NONE for segments.
     */
    uint32_t face;
    /**
     * The lowest-numbered of the nearest edges or segments; POLYLOC_NONE if a polygon or a mesh
     * contains the query.
     */
    uint32_t edge;
} polyloc_closest;

/**
 * The first point of a cast that is on an edge. When there is none, x and y are NaN, t is infinite,
 * the normal is 0, and face and edge are POLYLOC_NONE.
 */
typedef struct polyloc_cast {
    /**
     * The point's x. It is exact at a vertex or at an end of the cast. Elsewhere it is rounded, and
     * so may be a little to either side of the edge.
     */
    double x;
    /**
     * Its y.
     */
    double y;
    /**
     * How far along the cast it is, from 0 to 1, to within 1e-12. It is 0 only at the start.
     */
    double t;
    /**
     * The x of the edge's unit normal, on the side of the start. From the edge's own line it
     * opposes the cast, and along that line or at an edge of no length it points straight back.
     * A cast of no length gets the normal to the edge's left, or (1, 0) if neither has a length.
     */
    double normal_x;
    /**
     * Its y.
     */
    double normal_y;
    /**
     * The lowest-numbered face that has that edge; 0 for a polygon; POLYLOC_NONE for segments.
     */
    uint32_t face;
    /**
     * The lowest-numbered of the edges or segments through the point.
     */
    uint32_t edge;
} polyloc_cast;

/**
 * A place on a surface. polyloc_surface_locate finds every one again, given a below and an above
 * that cover any rounding of z. When nothing is found, x, y and z are NaN, distance is infinite,
 * the weights are 0, and the vertices, the face and the edge are POLYLOC_NONE. Since 0.1.1.
 */
typedef struct polyloc_surface_point {
    /**
     * The face lies exactly over or under (x, y).
     */
    double x;
    /**
     * See x.
     */
    double y;
    /**
     * The face's height there, rounded. It is exact on a level face.
     */
    double z;
    /**
     * Not negative. Each call says what it measures.
     */
    double distance;
    /**
     * The point as a mix of the vertices. They are not negative, and add up to 1 within rounding.
     */
    double weight[3];
    /**
     * The vertices of the triangle, in the face, that holds the point.
     */
    uint32_t vertex[3];
    /**
     * The face's number.
     */
    uint32_t face;
    /**
     * The edge of the face that stopped a walk or is the nearest wall, numbered as in a mesh.
     * Otherwise POLYLOC_NONE.
     */
    uint32_t edge;
    /**
     * 0.
     */
    uint32_t reserved;
} polyloc_surface_point;

/**
 * A borrowed path. Each command is a verb and its values, in absolute coordinates.
 */
typedef struct polyloc_path {
    /**
     * POLYLOC_PATH_ constants.
     */
    const uint8_t *verbs;
    /**
     * The number of verbs.
     */
    size_t verb_count;
    /**
     * The values of each verb in turn. No alignment is assumed.
     */
    const double *values;
    /**
     * The number of values, which must be what the verbs take.
     */
    size_t value_count;
} polyloc_path;

/**
 * SVG's stroke properties. Start from POLYLOC_STROKE_INIT. Since 0.1.1.
 */
typedef struct polyloc_stroke {
    /**
     * sizeof(polyloc_stroke), so that the struct can grow. 0 means this first layout.
     */
    uint32_t size;
    /**
     * A POLYLOC_CAP_ constant.
     */
    uint32_t cap;
    /**
     * A POLYLOC_JOIN_ constant.
     */
    uint32_t join;
    /**
     * Must be 0.
     */
    uint32_t reserved;
    /**
     * The whole width. 0 paints nothing.
     */
    double width;
    /**
     * The longest miter, in widths: at least 1, or 0 for SVG's default of 4.
     */
    double miter_limit;
    /**
     * How far into the pattern each subpath starts. It may be negative.
     */
    double dash_offset;
    /**
     * The lengths of dashes and gaps in turn, none negative. An odd list is repeated, and one
     * that is empty or all 0 gives a solid stroke. No alignment is assumed.
     */
    const double *dashes;
    /**
     * The number of lengths.
     */
    size_t dash_count;
} polyloc_stroke;

/**
 * Takes a shape's point (u, v) to (xx u + xy v + x, yx u + yy v + y). The fields are in the order of
 * SVG's matrix(a, b, c, d, e, f). With s the sum of the first four's magnitudes, it counts as
 * singular unless s is from 1e-100 to 1e100 and the determinant is at least 1e-12 s^2 in magnitude.
 * A scene refuses a singular transform, unless it was made with POLYLOC_FLAG_HIDE_SINGULAR.
 */
typedef struct polyloc_transform {
    /**
     * The x of the image of the shape's x axis.
     */
    double xx;
    /**
     * The y of that image.
     */
    double yx;
    /**
     * The x of the image of the shape's y axis.
     */
    double xy;
    /**
     * The y of that image.
     */
    double yy;
    /**
     * The x of the image of the shape's origin.
     */
    double x;
    /**
     * The y of that image.
     */
    double y;
} polyloc_transform;

/**
 * How a shape is shown in a scene. Start from POLYLOC_ITEM_INIT.
 */
typedef struct polyloc_item {
    /**
     * From the shape to the scene.
     */
    struct polyloc_transform transform;
    /**
     * How far from its edges it is still hit, in the scene's units.
     */
    double half_width;
    /**
     * The caller's id, which comes back with each hit.
     */
    uint64_t user;
    /**
     * Greater is nearer the front. Of equals, the later inserted is in front.
     */
    int32_t z;
    /**
     * A query sees the item if its mask shares a bit with this.
     */
    uint32_t layers;
} polyloc_item;

/**
 * An item that a query found, or zeros.
 */
typedef struct polyloc_hit {
    /**
     * Its id in the scene, which is never 0.
     */
    uint64_t item;
    /**
     * The caller's id for it.
     */
    uint64_t user;
} polyloc_hit;

/**
 * A description of a saved handle.
 */
typedef struct polyloc_saved_info {
    /**
     * Its size, which is a multiple of 64. This is the size to give to the open call.
     */
    uint64_t bytes;
    /**
     * A POLYLOC_KIND_ constant.
     */
    uint32_t kind;
    /**
     * 1 if another release saved an index in a form that this one cannot use, and otherwise 0. The
     * open call then builds that index from the geometry, which takes as long as creating it did.
     */
    uint32_t needs_rebuild;
} polyloc_saved_info;

/**
 * Neither inside nor on the boundary.
 */
#define POLYLOC_OUTSIDE 0

/**
 * Filled, and on no edge.
 */
#define POLYLOC_INSIDE 1

/**
 * On an edge or at a vertex.
 */
#define POLYLOC_BOUNDARY 2

/**
 * Success.
 */
#define POLYLOC_OK 0

/**
 * An argument breaks the call's contract.
 */
#define POLYLOC_INVALID_ARGUMENT 1

/**
 * A vertex is not finite, or the chosen method cannot represent the shape.
 */
#define POLYLOC_INVALID_GEOMETRY 2

/**
 * The input is past a stated limit, or the build is past max_bytes.
 */
#define POLYLOC_LIMIT 3

/**
 * The allocator refused.
 */
#define POLYLOC_OUT_OF_MEMORY 4

/**
 * A bug in polyloc. Please report it.
 */
#define POLYLOC_INTERNAL 5

/**
 * Saved bytes or text cannot be read.
 */
#define POLYLOC_INVALID_DATA 6

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The library's version, in the form of POLYLOC_VERSION. O(1). Since 0.1.
 */
uint32_t POLYLOC_CALL polyloc_version(void);

/**
 * Routes the library's allocations through the host, in place of libc. Both functions NULL means
 * libc again. They are called on any thread that creates, edits or frees a handle, never by a
 * query, and must stay valid until the last handle is freed.
 *
 * Call this before any create call. Once the library has allocated, it returns
 * POLYLOC_INVALID_ARGUMENT and changes nothing. It affects polyloc alone, and no other Rust code in
 * the process. O(1). Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_set_allocator(polyloc_allocate_fn allocate,
                                                  polyloc_deallocate_fn deallocate,
                                                  void *user,
                                                  struct polyloc_error *error);

/**
 * Builds a polygon from rings that follow one another in `vertices`. `ring_sizes` gives the
 * vertices in each; NULL or absent means one ring. Rings close by themselves, and may wind either
 * way, touch and, under POLYLOC_AUTO and POLYLOC_SCAN, cross. Takes every method.
 * A polygon of up to about 256 corners gets a lean index that is quick to build, unless the options
 * have POLYLOC_FLAG_INDEX_SMALL. O(n log n). Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_create(const struct polyloc_points *vertices,
                                                   const struct polyloc_indices *ring_sizes,
                                                   const struct polyloc_options *options,
                                                   struct polyloc_polygon **out,
                                                   struct polyloc_error *error);

/**
 * POLYLOC_BOUNDARY on any segment of any ring; otherwise POLYLOC_INSIDE or POLYLOC_OUTSIDE by the
 * fill rule. O(log n) at worst, away from crossing edges. Since 0.1.
 */
polyloc_location POLYLOC_CALL polyloc_polygon_locate(const struct polyloc_polygon *polygon, double x, double y);

/**
 * Whether polyloc_polygon_locate is not POLYLOC_OUTSIDE, at the same cost. Since 0.1.
 */
bool POLYLOC_CALL polyloc_polygon_contains(const struct polyloc_polygon *polygon, double x, double y);

/**
 * The fill rule just right of and above the point: left and bottom edges are in, so each point of
 * a tiling has exactly one owner. Costs the same as polyloc_polygon_locate. Since 0.1.
 */
bool POLYLOC_CALL polyloc_polygon_owns(const struct polyloc_polygon *polygon, double x, double y);

/**
 * polyloc_polygon_locate for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_locate_batch(const struct polyloc_polygon *polygon,
                                                         const struct polyloc_points *queries,
                                                         polyloc_location *out);

/**
 * polyloc_polygon_contains for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_contains_batch(const struct polyloc_polygon *polygon,
                                                           const struct polyloc_points *queries,
                                                           bool *out);

/**
 * polyloc_polygon_owns for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_owns_batch(const struct polyloc_polygon *polygon,
                                                       const struct polyloc_points *queries,
                                                       bool *out);

/**
 * polyloc_polygon_locate without a handle, for a shape that is asked about only once. It reads the
 * caller's buffers, checks them as polyloc_polygon_create does, and allocates nothing. On failure
 * *out is POLYLOC_OUTSIDE. O(n). Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_rings_locate(const struct polyloc_points *vertices,
                                                 const struct polyloc_indices *ring_sizes,
                                                 uint32_t fill_rule,
                                                 double x,
                                                 double y,
                                                 polyloc_location *out,
                                                 struct polyloc_error *error);

/**
 * Returns the size of the saved polygon, and writes it to `out` only if it fits. O(size).
 * Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_polygon_save(const struct polyloc_polygon *polygon, void *out, size_t capacity);

/**
 * Opens what polyloc_polygon_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
 * POLYLOC_FLAG_TRUSTED. Borrowed bytes must also outlive every scene item that shows the polygon.
 * Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_open(const void *bytes,
                                                 size_t size,
                                                 const struct polyloc_options *options,
                                                 struct polyloc_polygon **out,
                                                 struct polyloc_error *error);

/**
 * Reports the polygon's method, levels and size. O(1). Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_stats(const struct polyloc_polygon *polygon,
                                                  struct polyloc_stats *stats);

/**
 * The bytes that the polygon holds. O(1). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_polygon_memory(const struct polyloc_polygon *polygon);

/**
 * Gives up the polygon. A scene that shows it keeps it alive for as long as it needs. Since 0.1.
 */
void POLYLOC_CALL polyloc_polygon_free(struct polyloc_polygon *polygon);

/**
 * Builds a mesh of triangles, quads or general faces. They may be unwelded, wind either way, leave
 * gaps, meet in T-junctions and, under POLYLOC_AUTO and POLYLOC_SCAN, overlap. Takes every method
 * but POLYLOC_CONVEX and POLYLOC_STAR. O(n log n). Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_create(const struct polyloc_points *vertices,
                                                const struct polyloc_faces *faces,
                                                const struct polyloc_options *options,
                                                struct polyloc_mesh **out,
                                                struct polyloc_error *error);

/**
 * The lowest-numbered face that contains the point, edges included, or POLYLOC_NONE. A face whose
 * vertices all lie on one line holds nothing. O(log n) at worst, away from crossing edges.
 * Since 0.1.
 */
uint32_t POLYLOC_CALL polyloc_mesh_locate(const struct polyloc_mesh *mesh, double x, double y);

/**
 * The lowest-numbered face that is filled just right of and above the point, or POLYLOC_NONE: left
 * and bottom edges are in, so each point of a tiling has one owner, whatever the numbering. Costs
 * the same as polyloc_mesh_locate. Since 0.1.
 */
uint32_t POLYLOC_CALL polyloc_mesh_owner(const struct polyloc_mesh *mesh, double x, double y);

/**
 * polyloc_mesh_locate for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_locate_batch(const struct polyloc_mesh *mesh,
                                                      const struct polyloc_points *queries,
                                                      uint32_t *out);

/**
 * polyloc_mesh_owner for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_owner_batch(const struct polyloc_mesh *mesh,
                                                     const struct polyloc_points *queries,
                                                     uint32_t *out);

/**
 * Returns the size of the saved mesh, and writes it to `out` only if it fits. O(size).
 * Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_mesh_save(const struct polyloc_mesh *mesh, void *out, size_t capacity);

/**
 * Opens what polyloc_mesh_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
 * POLYLOC_FLAG_TRUSTED.
 * Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_open(const void *bytes,
                                              size_t size,
                                              const struct polyloc_options *options,
                                              struct polyloc_mesh **out,
                                              struct polyloc_error *error);

/**
 * Reports the mesh's method, levels and size. O(1). Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_stats(const struct polyloc_mesh *mesh, struct polyloc_stats *stats);

/**
 * The bytes that the mesh holds. O(1). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_mesh_memory(const struct polyloc_mesh *mesh);

/**
 * Frees the mesh. Since 0.1.
 */
void POLYLOC_CALL polyloc_mesh_free(struct polyloc_mesh *mesh);

/**
 * polyloc_polygon_locate for each pixel: a hit mask. Under POLYLOC_AUTO it is faster than a batch,
 * since neighbours share their cell. A row_stride below the width is POLYLOC_INVALID_ARGUMENT.
 * Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_locate_raster(const struct polyloc_polygon *polygon,
                                                          const struct polyloc_raster *raster,
                                                          polyloc_location *out);

/**
 * polyloc_mesh_locate for each pixel: an id buffer. Otherwise as polyloc_polygon_locate_raster.
 * Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_locate_raster(const struct polyloc_mesh *mesh,
                                                       const struct polyloc_raster *raster,
                                                       uint32_t *out);

/**
 * Whether the point is in a face. Fills *out either way, unless out is NULL. Costs the same as
 * polyloc_mesh_locate, and on a boundary also reads all the edges of that face. Since 0.1.
 */
bool POLYLOC_CALL polyloc_mesh_feature(const struct polyloc_mesh *mesh,
                                       double x,
                                       double y,
                                       struct polyloc_feature *out);

/**
 * Whether the face that polyloc_mesh_locate gives is one ring of three corners. Fills *out either
 * way, unless out is NULL. Costs O(1) more than that call. Since 0.1.
 */
bool POLYLOC_CALL polyloc_mesh_barycentric(const struct polyloc_mesh *mesh,
                                           double x,
                                           double y,
                                           struct polyloc_weights *out);

/**
 * Lists all the faces that contain the point, lowest first. With POLYLOC_FLAG_INDEX_ALL_FACES it
 * tests the faces whose boxes are near the point; without it, O(n). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_mesh_locate_all(const struct polyloc_mesh *mesh,
                                            double x,
                                            double y,
                                            uint32_t *out,
                                            size_t capacity);

/**
 * The first edge at or straight below the point, or POLYLOC_NONE; of several that the ray meets at
 * once, the lowest-numbered. Faces that hold nothing have no edges. O(log n) under POLYLOC_SLABS,
 * POLYLOC_CHAINS and POLYLOC_TRAPEZOIDS, and under the other methods with POLYLOC_FLAG_INDEX_RAYS,
 * though only on typical input if edges cross. Otherwise O(n). Since 0.1.
 */
uint32_t POLYLOC_CALL polyloc_mesh_edge_below(const struct polyloc_mesh *mesh, double x, double y);

/**
 * polyloc_mesh_edge_below, but upwards. Since 0.1.
 */
uint32_t POLYLOC_CALL polyloc_mesh_edge_above(const struct polyloc_mesh *mesh, double x, double y);

/**
 * polyloc_mesh_feature for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_feature_batch(const struct polyloc_mesh *mesh,
                                                       const struct polyloc_points *queries,
                                                       struct polyloc_feature *out);

/**
 * polyloc_mesh_barycentric for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_barycentric_batch(const struct polyloc_mesh *mesh,
                                                           const struct polyloc_points *queries,
                                                           struct polyloc_weights *out);

/**
 * polyloc_mesh_edge_below for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_edge_below_batch(const struct polyloc_mesh *mesh,
                                                          const struct polyloc_points *queries,
                                                          uint32_t *out);

/**
 * polyloc_mesh_edge_above for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_edge_above_batch(const struct polyloc_mesh *mesh,
                                                          const struct polyloc_points *queries,
                                                          uint32_t *out);

/**
 * Lists a weight for each corner of the given face, ring after ring. The list is empty unless that
 * face contains the point, which is exact. The weights add up to 1 and mix the corners into the
 * point, both within rounding, so they reproduce any linear function. They are barycentric in a
 * triangle, and otherwise mean value coordinates: smooth inside the face, linear along each edge,
 * and not negative if it is convex. O(corners of the face). Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_mesh_face_weights(const struct polyloc_mesh *mesh,
                                              uint32_t face,
                                              double x,
                                              double y,
                                              struct polyloc_corner_weight *out,
                                              size_t capacity);

/**
 * polyloc_mesh_create for edges in any order. Each face's edges must close up, or it is
 * POLYLOC_INVALID_GEOMETRY; equal vertices count as one. An edge's number is its position in the
 * list. O(n log n). Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_create_from_edges(const struct polyloc_points *vertices,
                                                           const struct polyloc_edges *edges,
                                                           const struct polyloc_options *options,
                                                           struct polyloc_mesh **out,
                                                           struct polyloc_error *error);

/**
 * polyloc_mesh_create for bare segments, given as to polyloc_segments_create: the faces are the
 * bounded regions that they enclose. They may touch and overlap; a crossing is
 * POLYLOC_INVALID_GEOMETRY under every method. An edge has the number of its segment.
 *
 * Faces are numbered from 0 by their least vertex, in x and then y, and there from the bottom up.
 * A face's first ring is its outline, anticlockwise, and the rest are its holes. A loose end is a
 * spike of the face that it lies in. O(n log n). Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_create_from_segments(const struct polyloc_points *vertices,
                                                              const struct polyloc_indices *indices,
                                                              const struct polyloc_options *options,
                                                              struct polyloc_mesh **out,
                                                              struct polyloc_error *error);

/**
 * How many different face numbers the mesh has. O(1). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_mesh_face_count(const struct polyloc_mesh *mesh);

/**
 * Lists a face's corners, ring after ring; none if no face has that number. O(log n + corners).
 * Since 0.1.
 */
size_t POLYLOC_CALL polyloc_mesh_face_corners(const struct polyloc_mesh *mesh,
                                              uint32_t face,
                                              struct polyloc_corner *out,
                                              size_t capacity);

/**
 * Lists the triangles that locating a point passes through, from the last level down. Each holds the
 * point. The list ends with a triangle of level 0, or sooner if the point is on an edge of the mesh.
 * None for a point that is not finite, or a mesh not built with POLYLOC_HIERARCHY.
 * O(log n log log n). Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_mesh_hierarchy_trace(const struct polyloc_mesh *mesh,
                                                 double x,
                                                 double y,
                                                 struct polyloc_hierarchy_triangle *out,
                                                 size_t capacity);

/**
 * Lists the triangles of one level, which tile the plane. None if there is no such level, or the mesh
 * was not built with POLYLOC_HIERARCHY. O(log log n) for each triangle. Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_mesh_hierarchy_level(const struct polyloc_mesh *mesh,
                                                 uint32_t level,
                                                 struct polyloc_hierarchy_triangle *out,
                                                 size_t capacity);

/**
 * Locates all the queries in one sweep over a mesh, with no handle. Like a create call it allocates,
 * and it refuses crossing edges and overlapping faces; after a failure out holds nothing of use. The
 * options' method must be POLYLOC_AUTO. O((n + q) log(n + q)) for q queries. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_sweep_locate(const struct polyloc_points *vertices,
                                                 const struct polyloc_faces *faces,
                                                 const struct polyloc_points *queries,
                                                 const struct polyloc_options *options,
                                                 struct polyloc_swept *out,
                                                 struct polyloc_error *error);

/**
 * polyloc_mesh_create_from_segments for the lines of a drawing, which may cross and overlap: the
 * faces are the regions that they enclose. An edge has the lowest number among the lines along it.
 *
 * A loose end is one that touches no other line. It is joined to the nearest line within `gap` by a
 * new edge that has the loose line's number. Lines that it is already connected to, by its own
 * last edge or by a way of about three gaps, are passed over. `gap` is finite and may be 0, and is
 * compared with a rounded distance.
 *
 * Crossings are rounded to doubles, which may add or drop faces a few ulps wide; queries are exact
 * for the result. No point of a line moves by more than 2^-46 of the greatest magnitude of any
 * coordinate, plus 1e-300. O((n + k) log n) for k crossings, plus time for each pair of lines of
 * which one passes through the other's box. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_create_from_lines(const struct polyloc_points *vertices,
                                                           const struct polyloc_indices *indices,
                                                           double gap,
                                                           const struct polyloc_options *options,
                                                           struct polyloc_mesh **out,
                                                           struct polyloc_error *error);

/**
 * Lists the mesh's vertices: those that it was given, and then any that
 * polyloc_mesh_create_from_lines made. Each is an x and a y, so `out` has room for 2 * capacity
 * doubles. O(n). Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_mesh_vertices(const struct polyloc_mesh *mesh, double *out, size_t capacity);

/**
 * Builds the outline of what a polygon paints: the parts of its edges that have the fill on one side
 * only. polyloc_polygon_signed_distance counts every edge, even one that an overlapping contour
 * buries, whereas polyloc_segments_closest on the outline gives the distance to the visible one.
 *
 * The segments are in the order of the edges that they are parts of. Crossings are rounded, and
 * cost, as in polyloc_mesh_create_from_lines. Takes the options of polyloc_segments_create.
 * Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_segments_create_from_outline(const struct polyloc_polygon *polygon,
                                                                 const struct polyloc_options *options,
                                                                 struct polyloc_segments **out,
                                                                 struct polyloc_error *error);

/**
 * Builds a diagram, such as a Voronoi or power diagram from another program. open_ends is NULL or
 * has a byte for each edge. Where that has POLYLOC_CELL_OPEN_START or POLYLOC_CELL_OPEN_END, the edge
 * runs on for ever past that vertex, along the line through its two vertices, which must differ.
 *
 * The outside may be a face like any other, and POLYLOC_NONE is no face. Edges may touch and overlap,
 * so each may be given once with both its faces or once from each side. An edge of no length is
 * ignored. Edges that cross, or that disagree about a face, are POLYLOC_INVALID_GEOMETRY, and the
 * error names them. Takes POLYLOC_AUTO and POLYLOC_SLABS, which build the same. O(n log n) time and
 * O(n) space. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_diagram_create(const struct polyloc_points *vertices,
                                                   const struct polyloc_edges *edges,
                                                   const uint8_t *open_ends,
                                                   const struct polyloc_options *options,
                                                   struct polyloc_diagram **out,
                                                   struct polyloc_error *error);

/**
 * The lowest-numbered face whose closure holds the point, or POLYLOC_NONE. Exact however far away the
 * point is. O(log n) at worst. Since 0.1.1.
 */
uint32_t POLYLOC_CALL polyloc_diagram_locate(const struct polyloc_diagram *diagram,
                                             double x,
                                             double y);

/**
 * polyloc_diagram_locate for each query. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_diagram_locate_batch(const struct polyloc_diagram *diagram,
                                                         const struct polyloc_points *queries,
                                                         uint32_t *out);

/**
 * Saves the diagram. Returns the size, and writes only if it fits. O(size). Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_diagram_save(const struct polyloc_diagram *diagram, void *out, size_t capacity);

/**
 * Opens what polyloc_diagram_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
 * POLYLOC_FLAG_TRUSTED. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_diagram_open(const void *bytes,
                                                 size_t size,
                                                 const struct polyloc_options *options,
                                                 struct polyloc_diagram **out,
                                                 struct polyloc_error *error);

/**
 * The bytes that the diagram holds. O(1). Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_diagram_memory(const struct polyloc_diagram *diagram);

/**
 * Frees the diagram. Since 0.1.1.
 */
void POLYLOC_CALL polyloc_diagram_free(struct polyloc_diagram *diagram);

/**
 * Builds the hull of any points. Takes POLYLOC_AUTO and POLYLOC_SCAN. O(n log n); see also
 * POLYLOC_FLAG_SIMPLE_POLYGON. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_hull_create(const struct polyloc_points *points,
                                                const struct polyloc_options *options,
                                                struct polyloc_hull **out,
                                                struct polyloc_error *error);

/**
 * The input index of the corner with the greatest dot product with (dx, dy); on a tie, or for a
 * zero direction, the lowest index among the tied corners. POLYLOC_NONE if there are no points.
 * O(log n) at worst. Since 0.1.
 */
uint32_t POLYLOC_CALL polyloc_hull_extreme(const struct polyloc_hull *hull, double dx, double dy);

/**
 * polyloc_hull_extreme for each direction. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_hull_extreme_batch(const struct polyloc_hull *hull,
                                                       const struct polyloc_points *directions,
                                                       uint32_t *out);

/**
 * Lists the input indices of the strict corners, anticlockwise from the one of least x, and then
 * least y. Of equal points the lowest index is given. O(corners). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_hull_corners(const struct polyloc_hull *hull, uint32_t *out, size_t capacity);

/**
 * Returns the size of the saved hull, and writes it to `out` only if it fits. O(size).
 * Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_hull_save(const struct polyloc_hull *hull, void *out, size_t capacity);

/**
 * Opens what polyloc_hull_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
 * POLYLOC_FLAG_TRUSTED. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_hull_open(const void *bytes,
                                              size_t size,
                                              const struct polyloc_options *options,
                                              struct polyloc_hull **out,
                                              struct polyloc_error *error);

/**
 * The bytes that the hull holds. O(1). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_hull_memory(const struct polyloc_hull *hull);

/**
 * Frees the hull. Since 0.1.
 */
void POLYLOC_CALL polyloc_hull_free(struct polyloc_hull *hull);

/**
 * Builds the hull of points that have a z. They may repeat, and lie in a plane or on a line. Takes
 * POLYLOC_AUTO and POLYLOC_SCAN. Expected O(n log n). Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polyhedron_create(const struct polyloc_points *points,
                                                      const struct polyloc_options *options,
                                                      struct polyloc_polyhedron **out,
                                                      struct polyloc_error *error);

/**
 * Where the point lies against the hull. A flat hull is all POLYLOC_BOUNDARY. O(log n) at worst.
 * Since 0.1.
 */
polyloc_location POLYLOC_CALL polyloc_polyhedron_locate(const struct polyloc_polyhedron *polyhedron,
                                                        double x,
                                                        double y,
                                                        double z);

/**
 * The support function: the input index of the corner with the greatest dot product with
 * (dx, dy, dz); on a tie, or for a zero direction, the lowest index among the tied corners.
 * POLYLOC_NONE if there are no points. O(1) on a round hull, and expected O(sqrt(n) log n) on any.
 * Since 0.1.
 */
uint32_t POLYLOC_CALL polyloc_polyhedron_extreme(const struct polyloc_polyhedron *polyhedron,
                                                 double dx,
                                                 double dy,
                                                 double dz);

/**
 * polyloc_polyhedron_locate for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polyhedron_locate_batch(const struct polyloc_polyhedron *polyhedron,
                                                            const struct polyloc_points *queries,
                                                            polyloc_location *out);

/**
 * polyloc_polyhedron_extreme for each direction. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polyhedron_extreme_batch(const struct polyloc_polyhedron *polyhedron,
                                                             const struct polyloc_points *directions,
                                                             uint32_t *out);

/**
 * Lists the input indices of the corners, in rising order. A point inside an edge or a face is no
 * corner, and of equal points the lowest index is given. O(corners). Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_polyhedron_corners(const struct polyloc_polyhedron *polyhedron,
                                               uint32_t *out,
                                               size_t capacity);

/**
 * The number of faces. Each is a whole convex polygon, so a box has six; only exactly coplanar
 * points share a face. A flat hull has two, one for each side. A segment, a point and an empty hull
 * have none. O(1). Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_polyhedron_face_count(const struct polyloc_polyhedron *polyhedron);

/**
 * Lists the input indices of a face's corners, starting at the lowest. With right-handed axes they
 * go anticlockwise as seen from outside, so (b - a) x (c - a) of the first three points outwards.
 * Faces are numbered from 0, in order of their first corners. The list is empty if there is no such
 * face. O(the face's corners). Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_polyhedron_face(const struct polyloc_polyhedron *polyhedron,
                                            uint32_t face,
                                            uint32_t *out,
                                            size_t capacity);

/**
 * Returns the size of the saved polyhedron, and writes it to `out` only if it fits. O(size).
 * Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_polyhedron_save(const struct polyloc_polyhedron *polyhedron,
                                            void *out,
                                            size_t capacity);

/**
 * Opens what polyloc_polyhedron_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
 * POLYLOC_FLAG_TRUSTED. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_polyhedron_open(const void *bytes,
                                                    size_t size,
                                                    const struct polyloc_options *options,
                                                    struct polyloc_polyhedron **out,
                                                    struct polyloc_error *error);

/**
 * The bytes that the polyhedron holds. O(1). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_polyhedron_memory(const struct polyloc_polyhedron *polyhedron);

/**
 * Frees the polyhedron. Since 0.1.
 */
void POLYLOC_CALL polyloc_polyhedron_free(struct polyloc_polyhedron *polyhedron);

/**
 * Builds the Voronoi diagram of any points: they may repeat, and lie on a line or a circle. Takes
 * POLYLOC_AUTO, POLYLOC_SCAN, which only copies the points, and since 0.1.1 POLYLOC_SLABS.
 * O(n log n) time and O(n) space. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_sites_create(const struct polyloc_points *points,
                                                 const struct polyloc_options *options,
                                                 struct polyloc_sites **out,
                                                 struct polyloc_error *error);

/**
 * The lowest index among the nearest sites, or POLYLOC_NONE if there are none. Under POLYLOC_AUTO it
 * takes O(1) on typical input, and O(log^2 n) on any in expectation over a random sample of the
 * sites. The sample's seed is fixed, so input made to defeat it can take O(n). Under POLYLOC_SLABS it
 * takes O(log n) at worst, and under POLYLOC_SCAN O(n). Since 0.1.
 */
uint32_t POLYLOC_CALL polyloc_sites_nearest(const struct polyloc_sites *sites,
                                            double x,
                                            double y);

/**
 * polyloc_sites_nearest for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_sites_nearest_batch(const struct polyloc_sites *sites,
                                                        const struct polyloc_points *queries,
                                                        uint32_t *out);

/**
 * Writes the indices of the k nearest sites, nearest first, and the lower index first on a tie. Equal
 * sites count separately. Returns how many were written: fewer than k if there are fewer sites, and
 * 0 if out is NULL or the query is not finite. O(log n + k log k) on typical input; O(n log k) at
 * worst, as at the centre of a circle of sites, and under POLYLOC_SCAN. Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_sites_k_nearest(const struct polyloc_sites *sites,
                                            double x,
                                            double y,
                                            uint32_t *out,
                                            size_t k);

/**
 * polyloc_sites_k_nearest for each query. out has k places for each, and POLYLOC_NONE fills those
 * that are left over. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_sites_k_nearest_batch(const struct polyloc_sites *sites,
                                                          const struct polyloc_points *queries,
                                                          uint32_t *out,
                                                          size_t k);

/**
 * Lists the indices of the sites within the radius of (x, y), in no particular order. The disc is
 * closed. The radius may be INFINITY; a negative or NaN one finds nothing. O(log n) and time for
 * each site found or near the circle, or O(n) under POLYLOC_SCAN. Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_sites_in_disc(const struct polyloc_sites *sites,
                                          double x,
                                          double y,
                                          double radius,
                                          uint32_t *out,
                                          size_t capacity);

/**
 * Lists the edges of a site's Voronoi cell, anticlockwise; an unbounded cell's start from infinity.
 * Equal sites share a cell. There are none if the cell is the whole plane or there is no such
 * site. It takes O(1) for each of the site's Delaunay neighbours, or O(n) for each under POLYLOC_SCAN.
 * The neighbours are the edges, unless four sites lie on one empty circle. Since 0.1.
 */
size_t POLYLOC_CALL polyloc_sites_cell(const struct polyloc_sites *sites,
                                       uint32_t site,
                                       struct polyloc_cell_edge *out,
                                       size_t capacity);

/**
 * Saves the sites. Returns the size, and writes only if it fits. O(size). Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_sites_save(const struct polyloc_sites *sites, void *out, size_t capacity);

/**
 * Opens what polyloc_sites_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
 * POLYLOC_FLAG_TRUSTED. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_sites_open(const void *bytes,
                                               size_t size,
                                               const struct polyloc_options *options,
                                               struct polyloc_sites **out,
                                               struct polyloc_error *error);

/**
 * The bytes that the sites hold. O(1). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_sites_memory(const struct polyloc_sites *sites);

/**
 * Frees the sites. Since 0.1.
 */
void POLYLOC_CALL polyloc_sites_free(struct polyloc_sites *sites);

/**
 * Indexes any points. Takes POLYLOC_AUTO. O(n log n). Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_range_create(const struct polyloc_points *points,
                                                 const struct polyloc_options *options,
                                                 struct polyloc_range **out,
                                                 struct polyloc_error *error);

/**
 * The points in the rectangle with these opposite corners, in either order. They may be infinite;
 * a NaN gives 0. O(log n), whatever the count. Since 0.1.
 */
size_t POLYLOC_CALL polyloc_range_count(const struct polyloc_range *range,
                                        double x0,
                                        double y0,
                                        double x1,
                                        double y1);

/**
 * The dominance count: the points that have neither coordinate greater than these. They may be
 * infinite; a NaN gives 0. O(log n). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_range_dominated(const struct polyloc_range *range, double x, double y);

/**
 * polyloc_range_dominated for each corner. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_range_dominated_batch(const struct polyloc_range *range,
                                                          const struct polyloc_points *corners,
                                                          size_t *out);

/**
 * Lists the indices of the k points that polyloc_range_count counts, in no particular order.
 * O(log n + k) on typical input, and O((k + 1) log n) at worst. Since 0.1.
 */
size_t POLYLOC_CALL polyloc_range_in_rectangle(const struct polyloc_range *range,
                                               double x0,
                                               double y0,
                                               double x1,
                                               double y1,
                                               uint32_t *out,
                                               size_t capacity);

/**
 * Lists the indices of the points within the radius of (x, y), in no particular order. The radius
 * may be INFINITY; a negative or NaN one finds nothing. O(log n) and time for each point found or
 * near the circle. Since 0.1.
 */
size_t POLYLOC_CALL polyloc_range_in_disc(const struct polyloc_range *range,
                                          double x,
                                          double y,
                                          double radius,
                                          uint32_t *out,
                                          size_t capacity);

/**
 * Lists the indices of the points that the polygon contains, in no particular order: a lasso.
 * It takes time for each point found or near the outline; those are fewest if the polygon has
 * POLYLOC_FLAG_INDEX_CLOSEST. Since 0.1.
 */
size_t POLYLOC_CALL polyloc_range_in_polygon(const struct polyloc_range *range,
                                             const struct polyloc_polygon *polygon,
                                             uint32_t *out,
                                             size_t capacity);

/**
 * Returns the size of the saved index, and writes it to `out` only if it fits. O(size).
 * Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_range_save(const struct polyloc_range *range, void *out, size_t capacity);

/**
 * Opens what polyloc_range_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
 * POLYLOC_FLAG_TRUSTED. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_range_open(const void *bytes,
                                               size_t size,
                                               const struct polyloc_options *options,
                                               struct polyloc_range **out,
                                               struct polyloc_error *error);

/**
 * The bytes that the index holds. O(1). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_range_memory(const struct polyloc_range *range);

/**
 * Frees the index. Since 0.1.
 */
void POLYLOC_CALL polyloc_range_free(struct polyloc_range *range);

/**
 * Whether the filled polygon comes within max_distance, which may be INFINITY. Exact. Fills *out
 * either way, unless out is NULL. flags is 0 or POLYLOC_CLOSEST_F32; other flags, or a negative or
 * NaN max_distance, find nothing. With POLYLOC_FLAG_INDEX_CLOSEST it costs the same as
 * polyloc_segments_nearest; without it, O(n). Since 0.1.
 */
bool POLYLOC_CALL polyloc_polygon_closest(const struct polyloc_polygon *polygon,
                                          double x,
                                          double y,
                                          double max_distance,
                                          uint32_t flags,
                                          struct polyloc_closest *out);

/**
 * polyloc_polygon_closest for the faces of a mesh, at the same cost. Since 0.1.
 */
bool POLYLOC_CALL polyloc_mesh_closest(const struct polyloc_mesh *mesh,
                                       double x,
                                       double y,
                                       double max_distance,
                                       uint32_t flags,
                                       struct polyloc_closest *out);

/**
 * The distance to the nearest segment of any ring: negative inside, and 0 only on the boundary.
 * INFINITY for an empty or NULL polygon. Costs the same as polyloc_polygon_closest. Since 0.1.
 */
double POLYLOC_CALL polyloc_polygon_signed_distance(const struct polyloc_polygon *polygon, double x, double y);

/**
 * Whether the filled polygon comes within the pick radius. Exact; false for a negative or NaN
 * radius. Costs no more than polyloc_polygon_closest. Since 0.1.
 */
bool POLYLOC_CALL polyloc_polygon_hit(const struct polyloc_polygon *polygon, double x, double y, double radius);

/**
 * polyloc_polygon_closest for each query. Unknown flags are POLYLOC_INVALID_ARGUMENT. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_closest_batch(const struct polyloc_polygon *polygon,
                                                          const struct polyloc_points *queries,
                                                          double max_distance,
                                                          uint32_t flags,
                                                          struct polyloc_closest *out);

/**
 * polyloc_mesh_closest for each query. Unknown flags are POLYLOC_INVALID_ARGUMENT. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_closest_batch(const struct polyloc_mesh *mesh,
                                                       const struct polyloc_points *queries,
                                                       double max_distance,
                                                       uint32_t flags,
                                                       struct polyloc_closest *out);

/**
 * polyloc_polygon_signed_distance for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_signed_distance_batch(const struct polyloc_polygon *polygon,
                                                                  const struct polyloc_points *queries,
                                                                  double *out);

/**
 * polyloc_polygon_hit for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_hit_batch(const struct polyloc_polygon *polygon,
                                                      const struct polyloc_points *queries,
                                                      double radius,
                                                      bool *out);

/**
 * Builds a set of segments, which may cross, repeat and have no length. Segment i joins the
 * vertices at positions 2i and 2i + 1 of `indices`; NULL or absent means the vertices in order.
 * Takes POLYLOC_AUTO and POLYLOC_SCAN. O(n log n). Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_segments_create(const struct polyloc_points *vertices,
                                                    const struct polyloc_indices *indices,
                                                    const struct polyloc_options *options,
                                                    struct polyloc_segments **out,
                                                    struct polyloc_error *error);

/**
 * The lowest index among the nearest segments, or POLYLOC_NONE if there are none. O(log n) on
 * typical input, which includes outlines, long parallel segments, and fans even at their hubs.
 * O(n) at worst: where many long segments cross, or where many are almost equally near, as they
 * are from the centre of a circle. Since 0.1.
 */
uint32_t POLYLOC_CALL polyloc_segments_nearest(const struct polyloc_segments *segments, double x, double y);

/**
 * Whether a segment comes within max_distance, which may be INFINITY. Exact. Fills *out either
 * way, unless out is NULL: `edge` is the segment of polyloc_segments_nearest, and x and y are its
 * nearest point, rounded. Costs the same as that call. Since 0.1.
 */
bool POLYLOC_CALL polyloc_segments_closest(const struct polyloc_segments *segments,
                                           double x,
                                           double y,
                                           double max_distance,
                                           struct polyloc_closest *out);

/**
 * Whether a segment comes within the radius: the hit test of a stroke of that half-width, with
 * round joins and caps. Exact; false for a negative or NaN radius. Costs no more than
 * polyloc_segments_nearest. Since 0.1.
 */
bool POLYLOC_CALL polyloc_segments_hit(const struct polyloc_segments *segments,
                                       double x,
                                       double y,
                                       double radius);

/**
 * Lists the segments that come within the radius, which may be INFINITY, lowest index first. Exact.
 * Equal segments are all listed, and a path's command only once. A negative or NaN radius lists
 * nothing. For k segments found it costs O(k log k) more than polyloc_segments_nearest on typical
 * input, and for a path it searches again after every 256 commands found. Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_segments_in_disc(const struct polyloc_segments *segments,
                                             double x,
                                             double y,
                                             double radius,
                                             uint32_t *out,
                                             size_t capacity);

/**
 * polyloc_segments_nearest for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_segments_nearest_batch(const struct polyloc_segments *segments,
                                                           const struct polyloc_points *queries,
                                                           uint32_t *out);

/**
 * polyloc_segments_closest for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_segments_closest_batch(const struct polyloc_segments *segments,
                                                           const struct polyloc_points *queries,
                                                           double max_distance,
                                                           struct polyloc_closest *out);

/**
 * polyloc_segments_hit for each query. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_segments_hit_batch(const struct polyloc_segments *segments,
                                                       const struct polyloc_points *queries,
                                                       double radius,
                                                       bool *out);

/**
 * Returns the size of the saved segments, and writes them to `out` only if they fit in `capacity`
 * bytes. O(n). Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_segments_save(const struct polyloc_segments *segments, void *out, size_t capacity);

/**
 * Opens what polyloc_segments_save wrote, without building anything. O(n), or O(1) with both
 * POLYLOC_FLAG_BORROW and POLYLOC_FLAG_TRUSTED. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_segments_open(const void *bytes,
                                                  size_t size,
                                                  const struct polyloc_options *options,
                                                  struct polyloc_segments **out,
                                                  struct polyloc_error *error);

/**
 * The bytes that the segments hold. O(1). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_segments_memory(const struct polyloc_segments *segments);

/**
 * Gives up the segments. A scene that shows them keeps them alive for as long as it needs.
 * Since 0.1.
 */
void POLYLOC_CALL polyloc_segments_free(struct polyloc_segments *segments);

/**
 * Whether the closed segment from (x0, y0) to (x1, y1) meets an edge, from inside or outside. That,
 * and which edge it meets first, is exact, through vertices and along edges too. An edge or a cast
 * of no length is a point, and counts. An end that is not finite meets nothing. Fills *out either
 * way, unless out is NULL. With POLYLOC_FLAG_INDEX_CASTS or POLYLOC_FLAG_INDEX_CLOSEST, O(log n) on
 * typical input, and O(n) at worst, where the cast passes close by many edges or many meet at the
 * point found. Without either, O(n). Since 0.1.1.
 */
bool POLYLOC_CALL polyloc_polygon_cast(const struct polyloc_polygon *polygon,
                                       double x0,
                                       double y0,
                                       double x1,
                                       double y1,
                                       struct polyloc_cast *out);

/**
 * polyloc_polygon_cast for the edges of a mesh's faces, at the same cost. Edges between two faces
 * count too. Faces that hold nothing have no edges. Since 0.1.1.
 */
bool POLYLOC_CALL polyloc_mesh_cast(const struct polyloc_mesh *mesh,
                                    double x0,
                                    double y0,
                                    double x1,
                                    double y1,
                                    struct polyloc_cast *out);

/**
 * polyloc_polygon_cast for segments, which need no flag for the index. Since 0.1.1.
 */
bool POLYLOC_CALL polyloc_segments_cast(const struct polyloc_segments *segments,
                                        double x0,
                                        double y0,
                                        double x1,
                                        double y1,
                                        struct polyloc_cast *out);

/**
 * polyloc_polygon_cast from each start to the end of the same index. Different counts are
 * POLYLOC_INVALID_ARGUMENT. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_cast_batch(const struct polyloc_polygon *polygon,
                                                       const struct polyloc_points *starts,
                                                       const struct polyloc_points *ends,
                                                       struct polyloc_cast *out);

/**
 * polyloc_mesh_cast from each start to the end of the same index. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_mesh_cast_batch(const struct polyloc_mesh *mesh,
                                                    const struct polyloc_points *starts,
                                                    const struct polyloc_points *ends,
                                                    struct polyloc_cast *out);

/**
 * polyloc_segments_cast from each start to the end of the same index. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_segments_cast_batch(const struct polyloc_segments *segments,
                                                        const struct polyloc_points *starts,
                                                        const struct polyloc_points *ends,
                                                        struct polyloc_cast *out);

/**
 * Whether the polygon crosses, contains or is apart from the closed rectangle with these opposite
 * corners. It is POLYLOC_BOUNDARY if any edge meets the rectangle, if only by touching it or by
 * lying within it. Otherwise all of the rectangle is POLYLOC_INSIDE, or all POLYLOC_OUTSIDE. Exact.
 * The corners may be infinite; a NaN gives POLYLOC_OUTSIDE. With either index flag of
 * polyloc_polygon_cast, O(log n) on typical input, and O(n) at worst, where many edges pass close
 * by. Without either, O(n). Since 0.1.1.
 */
polyloc_location POLYLOC_CALL polyloc_polygon_locate_rectangle(const struct polyloc_polygon *polygon,
                                                               double x0,
                                                               double y0,
                                                               double x1,
                                                               double y1);

/**
 * polyloc_polygon_locate_rectangle for a closed disc. A negative or NaN radius gives
 * POLYLOC_OUTSIDE. Costs no more than polyloc_polygon_closest. Since 0.1.1.
 */
polyloc_location POLYLOC_CALL polyloc_polygon_locate_disc(const struct polyloc_polygon *polygon,
                                                          double x,
                                                          double y,
                                                          double radius);

/**
 * polyloc_polygon_locate_disc for each centre. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_locate_disc_batch(const struct polyloc_polygon *polygon,
                                                              const struct polyloc_points *centres,
                                                              double radius,
                                                              polyloc_location *out);

/**
 * Builds a surface from points that have a z, and faces as a mesh takes them. Faces are closed, and
 * whatever has no area on the ground is ignored. A face of more than three corners is split into
 * triangles; a convex one as a fan from its first corner. Where a face's own edges cross, the
 * crossing is rounded. Takes POLYLOC_AUTO and POLYLOC_SCAN. Of the index flags it needs only
 * POLYLOC_FLAG_INDEX_CLOSEST, for closest points from far off. O(n log n), or O(k * k) for a face
 * of k corners whose edges cross. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_surface_create(const struct polyloc_points *vertices,
                                                   const struct polyloc_faces *faces,
                                                   const struct polyloc_options *options,
                                                   struct polyloc_surface **out,
                                                   struct polyloc_error *error);

/**
 * Whether a face lies straight over or under the point, from z - below to z + above. The window is
 * closed and may be infinite. Fills *out either way, unless out is NULL, with the nearest in height
 * and the lowest-numbered on a tie; distance is the difference in height. Which faces lie over the
 * point is exact. Their heights are rounded and then compared exactly, so ties between level faces,
 * and along a shared edge, are exact. O(1) on typical input, plus the number of floors there.
 * Since 0.1.1.
 */
bool POLYLOC_CALL polyloc_surface_locate(const struct polyloc_surface *surface,
                                         double x,
                                         double y,
                                         double z,
                                         double below,
                                         double above,
                                         struct polyloc_surface_point *out);

/**
 * Whether the surface comes within max_distance in space, which may be INFINITY. Fills *out either
 * way, unless out is NULL, with the nearest point. The choice is by rounded distances, and a tie
 * goes to the lowest-numbered face. flags is 0 or POLYLOC_CLOSEST_F32, with which the point is still
 * on the surface after it has been stored as floats; other flags, or a negative or NaN
 * max_distance, find nothing. O(1) on typical input within a few faces' widths of the surface.
 * Further off, typically O(log n) with POLYLOC_FLAG_INDEX_CLOSEST, and O(n) without. Since 0.1.1.
 */
bool POLYLOC_CALL polyloc_surface_closest(const struct polyloc_surface *surface,
                                          double x,
                                          double y,
                                          double z,
                                          double max_distance,
                                          uint32_t flags,
                                          struct polyloc_surface_point *out);

/**
 * Follows the surface from an earlier result straight towards (x, y), and says whether it arrives.
 * Fills *out either way, unless out is NULL, with where it ends; distance is the ground covered. out
 * may be from. It always passes a shared edge. Elsewhere it passes to a face whose height differs
 * by at most step, over a crack at most gap wide along the walk; of several, to the nearest in
 * height. So unwelded tiles and T-junctions need no preparation. A target in a crack is not reached.
 * Heights and cracks are rounded and all else is exact, so step 0 and gap 0 pass a shared vertex and
 * an exact level T-junction. It finds nothing if from is not on its face, or step or gap is negative
 * or NaN. On typical input, O(1) for each triangle crossed. Since 0.1.1.
 */
bool POLYLOC_CALL polyloc_surface_walk(const struct polyloc_surface *surface,
                                       const struct polyloc_surface_point *from,
                                       double x,
                                       double y,
                                       double step,
                                       double gap,
                                       struct polyloc_surface_point *out);

/**
 * Whether a wall on the floor of an earlier result comes within max_distance on the ground, which
 * may be INFINITY. Fills *out either way, unless out is NULL, with its nearest point and its edge.
 * out may be from. A wall is a part of an edge that a walk with this step and gap, heading squarely
 * at it, does not pass. So seams between tiles are not walls, nor are the edges of floors above and
 * below. All of this is decided by rounded values. The cost grows with the number of triangles that
 * are about as near as the wall. Since 0.1.1.
 */
bool POLYLOC_CALL polyloc_surface_nearest_wall(const struct polyloc_surface *surface,
                                               const struct polyloc_surface_point *from,
                                               double max_distance,
                                               double step,
                                               double gap,
                                               struct polyloc_surface_point *out);

/**
 * polyloc_surface_locate for each query, which has a z. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_surface_locate_batch(const struct polyloc_surface *surface,
                                                         const struct polyloc_points *queries,
                                                         double below,
                                                         double above,
                                                         struct polyloc_surface_point *out);

/**
 * polyloc_surface_closest for each query, which has a z. Unknown flags are
 * POLYLOC_INVALID_ARGUMENT. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_surface_closest_batch(const struct polyloc_surface *surface,
                                                          const struct polyloc_points *queries,
                                                          double max_distance,
                                                          uint32_t flags,
                                                          struct polyloc_surface_point *out);

/**
 * polyloc_surface_walk from each of as many places as there are targets, whose z is not read. A
 * walk has arrived if its result has a face and no edge. out may be from. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_surface_walk_batch(const struct polyloc_surface *surface,
                                                       const struct polyloc_surface_point *from,
                                                       const struct polyloc_points *targets,
                                                       double step,
                                                       double gap,
                                                       struct polyloc_surface_point *out);

/**
 * polyloc_surface_nearest_wall for each of count places. out may be from. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_surface_nearest_wall_batch(const struct polyloc_surface *surface,
                                                               const struct polyloc_surface_point *from,
                                                               size_t count,
                                                               double max_distance,
                                                               double step,
                                                               double gap,
                                                               struct polyloc_surface_point *out);

/**
 * The bytes that the surface holds. O(1). Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_surface_memory(const struct polyloc_surface *surface);

/**
 * Returns the size of the saved surface, and writes it to out if it fits in capacity. O(n).
 * Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_surface_save(const struct polyloc_surface *surface, void *out, size_t capacity);

/**
 * Opens a saved surface. Bytes that are not one are POLYLOC_INVALID_DATA. O(n), or O(1) with both
 * POLYLOC_FLAG_BORROW and POLYLOC_FLAG_TRUSTED. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_surface_open(const void *bytes,
                                                 size_t size,
                                                 const struct polyloc_options *options,
                                                 struct polyloc_surface **out,
                                                 struct polyloc_error *error);

/**
 * Frees the surface. Since 0.1.1.
 */
void POLYLOC_CALL polyloc_surface_free(struct polyloc_surface *surface);

/**
 * Reads `length` bytes of SVG path data, the text of a `d` attribute, whatever the locale. The
 * text needs no NUL at its end, and empty text is an empty path. The result has the verbs MOVE to
 * CLOSE in absolute coordinates, one for each command or repeat, and its fields may be read. Any
 * syntax error is POLYLOC_INVALID_DATA, with the byte offset as the error's element; no prefix is
 * kept. O(length), up to POLYLOC_MAX_SVG_BYTES. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_path_create_from_svg(const char *text,
                                                         size_t length,
                                                         struct polyloc_path **out,
                                                         struct polyloc_error *error);

/**
 * Frees a path that polyloc_path_create_from_svg made, and no other. Handles that were built from
 * it do not need it. O(1). Since 0.1.1.
 */
void POLYLOC_CALL polyloc_path_free(struct polyloc_path *path);

/**
 * Fills a path under the options' fill rule: each subpath becomes a ring, closed or not. The
 * outline stays within `tolerance` of the curves, and every answer is exact for that outline. The
 * tolerance must be positive and finite; one that needs too many segments, or is under about
 * 2e-13 of a curve's coordinates, is POLYLOC_LIMIT at once. O(n log n) in the segments. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_create_from_path(const struct polyloc_path *path,
                                                             double tolerance,
                                                             const struct polyloc_options *options,
                                                             struct polyloc_polygon **out,
                                                             struct polyloc_error *error);

/**
 * Strokes a path, flattened as by polyloc_polygon_create_from_path and at the same cost; a subpath
 * stays open unless it is closed. Each segment has the index of the command that drew it.
 * polyloc_segments_hit takes the half-width, and caps and joins are round; for other styles see
 * polyloc_polygon_create_from_stroke. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_segments_create_from_path(const struct polyloc_path *path,
                                                              double tolerance,
                                                              const struct polyloc_options *options,
                                                              struct polyloc_segments **out,
                                                              struct polyloc_error *error);

/**
 * The area that SVG paints for the stroke, to within `tolerance`, whatever the options' fill rule.
 * Subpaths and dashes of no length paint their caps. On a closed subpath the last dash joins the
 * first, as in browsers. The result is an ordinary polygon, so in a scene its width follows the
 * item's transform. Its rings may overlap, so some of its edges lie inside the painted area, and
 * points on those are POLYLOC_BOUNDARY. The tolerance is as for polyloc_polygon_create_from_path.
 * More than POLYLOC_MAX_DASHES dashes are POLYLOC_LIMIT at once, and an outline may have
 * POLYLOC_MAX_PATH_SEGMENTS vertices. Linear in those, plus the polygon's build. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_polygon_create_from_stroke(const struct polyloc_path *path,
                                                               const struct polyloc_stroke *stroke,
                                                               double tolerance,
                                                               const struct polyloc_options *options,
                                                               struct polyloc_polygon **out,
                                                               struct polyloc_error *error);

/**
 * Makes an empty scene. Takes POLYLOC_AUTO and POLYLOC_FLAG_HIDE_SINGULAR; max_bytes caps the
 * scene's own memory for good. O(1). Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_create(const struct polyloc_options *options,
                                                 struct polyloc_scene **out,
                                                 struct polyloc_error *error);

/**
 * Whether the scene has an item of this id. If so *out gets it as it now is, unless out is NULL;
 * otherwise *out is not written. O(1). Since 0.1.1.
 */
bool POLYLOC_CALL polyloc_scene_get_item(const struct polyloc_scene *scene,
                                         uint64_t id,
                                         struct polyloc_item *out);

/**
 * The number of items. O(1). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_scene_count(const struct polyloc_scene *scene);

/**
 * The bytes that the scene holds, not counting its shapes. O(1). Since 0.1.
 */
size_t POLYLOC_CALL polyloc_scene_memory(const struct polyloc_scene *scene);

/**
 * Frees the scene, and the shapes that only it kept alive. Since 0.1.
 */
void POLYLOC_CALL polyloc_scene_free(struct polyloc_scene *scene);

/**
 * Adds a filled polygon, which any number of items and scenes may show, and which they keep alive
 * after its creator frees it. item may be NULL for POLYLOC_ITEM_INIT. Unless id is NULL it gets the
 * new item's id, which no other item of this scene will ever have, or 0 on failure. An item
 * that would reach past 1e200 in the scene is POLYLOC_LIMIT. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_insert(struct polyloc_scene *scene,
                                                 const struct polyloc_polygon *polygon,
                                                 const struct polyloc_item *item,
                                                 uint64_t *id,
                                                 struct polyloc_error *error);

/**
 * polyloc_scene_insert for a stroke, which is hit within the item's half_width. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_insert_stroke(struct polyloc_scene *scene,
                                                        const struct polyloc_segments *segments,
                                                        const struct polyloc_item *item,
                                                        uint64_t *id,
                                                        struct polyloc_error *error);

/**
 * polyloc_scene_insert for count polygons and items, in order, as one edit: all of them or none.
 * items may be NULL for POLYLOC_ITEM_INIT throughout. Unless ids is NULL it gets count ids, or zeros
 * on failure. O(log n) amortised for each item, or O(1) if count is at least an eighth of the most
 * items that the scene has held. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_insert_batch(struct polyloc_scene *scene,
                                                       const struct polyloc_polygon *const *polygons,
                                                       const struct polyloc_item *items,
                                                       size_t count,
                                                       uint64_t *ids,
                                                       struct polyloc_error *error);

/**
 * polyloc_scene_insert_batch for strokes, at the same cost. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_insert_stroke_batch(struct polyloc_scene *scene,
                                                              const struct polyloc_segments *const *segments,
                                                              const struct polyloc_item *items,
                                                              size_t count,
                                                              uint64_t *ids,
                                                              struct polyloc_error *error);

/**
 * Takes an item out. Here and below, a stale id is POLYLOC_INVALID_ARGUMENT. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_remove(struct polyloc_scene *scene,
                                                 uint64_t id,
                                                 struct polyloc_error *error);

/**
 * Gives an item a new transform. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_move(struct polyloc_scene *scene,
                                               uint64_t id,
                                               const struct polyloc_transform *transform,
                                               struct polyloc_error *error);

/**
 * Gives each of count items, by id, a new transform, as one edit: all of the moves or none. An item
 * that is named twice gets the later transform. O(log n) amortised for each move, or O(1) if count
 * is at least an eighth of the most items that the scene has held. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_move_batch(struct polyloc_scene *scene,
                                                     const uint64_t *items,
                                                     const struct polyloc_transform *transforms,
                                                     size_t count,
                                                     struct polyloc_error *error);

/**
 * Gives an item a new z. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_reorder(struct polyloc_scene *scene,
                                                  uint64_t id,
                                                  int32_t z,
                                                  struct polyloc_error *error);

/**
 * Gives an item new layers; 0 hides it. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_set_layers(struct polyloc_scene *scene,
                                                     uint64_t id,
                                                     uint32_t layers,
                                                     struct polyloc_error *error);

/**
 * Gives an item a new half_width. O(log n) amortised. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_set_half_width(struct polyloc_scene *scene,
                                                         uint64_t id,
                                                         double half_width,
                                                         struct polyloc_error *error);

/**
 * Makes an item show this filled polygon in place of its shape, and keeps the polygon alive. The
 * item keeps its id, its clip and its place in the order. O(log n) amortised. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_set_shape(struct polyloc_scene *scene,
                                                    uint64_t id,
                                                    const struct polyloc_polygon *polygon,
                                                    struct polyloc_error *error);

/**
 * polyloc_scene_set_shape for a stroke, at the same cost. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_set_stroke(struct polyloc_scene *scene,
                                                     uint64_t id,
                                                     const struct polyloc_segments *segments,
                                                     struct polyloc_error *error);

/**
 * The item is hit only inside clip, which is in the item's own coordinates: a query at a point
 * outside it does not find the item, whatever its radius. NULL removes the clip. The scene keeps it
 * alive. A clip that reaches past 1e200 is POLYLOC_LIMIT. O(1) amortised. Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_set_clip(struct polyloc_scene *scene,
                                                   uint64_t item,
                                                   const struct polyloc_polygon *clip,
                                                   struct polyloc_error *error);

/**
 * Whether an item on the mask's layers comes within the radius, a true distance in the scene's
 * units; a negative or NaN one hits nothing. *out gets the front one, or zeros, unless out is NULL.
 * O(log n) and a test of items whose boxes are near; with a radius or a half_width, that reads all
 * of a polygon's edges unless it has POLYLOC_FLAG_INDEX_CLOSEST. Since 0.1.
 */
bool POLYLOC_CALL polyloc_scene_topmost(const struct polyloc_scene *scene,
                                        double x,
                                        double y,
                                        double radius,
                                        uint32_t mask,
                                        struct polyloc_hit *out);

/**
 * polyloc_scene_topmost for each query. Edits may come between them. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_topmost_batch(const struct polyloc_scene *scene,
                                                        const struct polyloc_points *queries,
                                                        double radius,
                                                        uint32_t mask,
                                                        struct polyloc_hit *out);

/**
 * Lists, front to back, all the items that polyloc_scene_topmost would consider hit. Since 0.1.
 */
size_t POLYLOC_CALL polyloc_scene_hits(const struct polyloc_scene *scene,
                                       double x,
                                       double y,
                                       double radius,
                                       uint32_t mask,
                                       struct polyloc_hit *out,
                                       size_t capacity);

/**
 * polyloc_scene_hits for each query: query i's list starts at out[i * capacity], and its full
 * length is `counts[i]`. Edits may come between them. Since 0.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_hits_batch(const struct polyloc_scene *scene,
                                                     const struct polyloc_points *queries,
                                                     double radius,
                                                     uint32_t mask,
                                                     struct polyloc_hit *out,
                                                     size_t capacity,
                                                     size_t *counts);

/**
 * Of the items that polyloc_scene_topmost would consider hit, the nearest; the front one on a tie.
 * The radius may be INFINITY. An item is its shape widened by its half_width, and the distance is 0
 * only inside that. The choice is exact between items of one half_width, and otherwise goes by
 * rounded distances. *out and *distance get zeros and INFINITY if there is none; either may be NULL.
 * O(log n) and a test, as in polyloc_scene_topmost, of items whose boxes are no further than the
 * answer. Since 0.1.1.
 */
bool POLYLOC_CALL polyloc_scene_nearest(const struct polyloc_scene *scene,
                                        double x,
                                        double y,
                                        double radius,
                                        uint32_t mask,
                                        struct polyloc_hit *out,
                                        double *distance);

/**
 * polyloc_scene_nearest for each query. distances may be NULL. Edits may come between the queries.
 * Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_nearest_batch(const struct polyloc_scene *scene,
                                                        const struct polyloc_points *queries,
                                                        double radius,
                                                        uint32_t mask,
                                                        struct polyloc_hit *out,
                                                        double *distances);

/**
 * polyloc_polygon_cast for the edges of the items on the mask's layers. Which edge the segment meets
 * first is exact; on a tie it is the front item's lowest-numbered. *hit gets that item, or zeros,
 * and *out the point and the normal in the scene's coordinates; either may be NULL. half_width plays
 * no part. An edge of a clipped item counts if the rounded point where the segment first meets it is
 * inside the clip. O(log n) and a test of each item whose box the segment enters on its way, which
 * reads all of a polygon's edges unless it has POLYLOC_FLAG_INDEX_CASTS or
 * POLYLOC_FLAG_INDEX_CLOSEST. Since 0.1.1.
 */
bool POLYLOC_CALL polyloc_scene_cast(const struct polyloc_scene *scene,
                                     double x0,
                                     double y0,
                                     double x1,
                                     double y1,
                                     uint32_t mask,
                                     struct polyloc_hit *hit,
                                     struct polyloc_cast *out);

/**
 * polyloc_scene_cast from each start to the end of the same index. Either of hits and out may be
 * NULL. Different counts are POLYLOC_INVALID_ARGUMENT. Edits may come between the casts.
 * Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_scene_cast_batch(const struct polyloc_scene *scene,
                                                     const struct polyloc_points *starts,
                                                     const struct polyloc_points *ends,
                                                     uint32_t mask,
                                                     struct polyloc_hit *hits,
                                                     struct polyloc_cast *out);

/**
 * Lists, front to back, the items on the mask's layers whose bounds meet the closed rectangle with
 * these opposite corners, which may be infinite. An item's bounds are the box round the image of
 * its shape's box, widened by its half_width; its clip plays no part. O(log n) and time for each item
 * near. Since 0.1.
 */
size_t POLYLOC_CALL polyloc_scene_in_rectangle(const struct polyloc_scene *scene,
                                               double x0,
                                               double y0,
                                               double x1,
                                               double y1,
                                               uint32_t mask,
                                               struct polyloc_hit *out,
                                               size_t capacity);

/**
 * Lists, front to back, the items on the mask's layers that touch, or lie in, the closed rectangle
 * with these opposite corners, which may be infinite. mode is POLYLOC_SELECT_TOUCHING or
 * POLYLOC_SELECT_ENCLOSED; any other, or a NaN corner, lists nothing. An item is its shape, widened
 * by its half_width and cut to its clip; if nothing is left of it, it is never listed. Exact, but
 * that a half_width is measured to rounded points where edges of the region or the clip cross.
 * O(log n) and time for each item near. An item whose box is across the region's boundary, or that
 * has a clip, reads its edges, up to once more for each place where two outlines meet. Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_scene_select_rectangle(const struct polyloc_scene *scene,
                                                   double x0,
                                                   double y0,
                                                   double x1,
                                                   double y1,
                                                   uint32_t mode,
                                                   uint32_t mask,
                                                   struct polyloc_hit *out,
                                                   size_t capacity);

/**
 * polyloc_scene_select_rectangle for a lasso: all that a polygon contains, in the scene's
 * coordinates. It may cross itself and have holes. A NULL one lists nothing. Each item near it, and
 * each edge of an item across its boundary, reads all of the lasso's edges unless it has
 * POLYLOC_FLAG_INDEX_CLOSEST. Since 0.1.1.
 */
size_t POLYLOC_CALL polyloc_scene_select_polygon(const struct polyloc_scene *scene,
                                                 const struct polyloc_polygon *lasso,
                                                 uint32_t mode,
                                                 uint32_t mask,
                                                 struct polyloc_hit *out,
                                                 size_t capacity);

/**
 * Describes the saved handle that the bytes start with. More bytes may follow it, as in a pack file.
 * It reads only the header and the table of parts, and allocates nothing. On failure *out is all
 * zeros. O(1). Since 0.1.1.
 */
polyloc_status POLYLOC_CALL polyloc_saved_inspect(const void *bytes,
                                                  size_t size,
                                                  struct polyloc_saved_info *out,
                                                  struct polyloc_error *error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#pragma pack(pop)

/* A plain -fpack-struct cannot be overridden, so it stops the compiler here. */
typedef char polyloc_needs_unpacked_structs[sizeof(polyloc_points) == 6 * sizeof(void *) ? 1 : -1];

/** A view of `count` points stored as x0, y0, x1, y1, ... */
static inline polyloc_points polyloc_points_xy(const double *xy, size_t count) {
    polyloc_points view = {xy, xy ? xy + 1 : NULL, NULL, count, 2 * sizeof(double), POLYLOC_F64};
    return view;
}

/** As polyloc_points_xy, for floats. */
static inline polyloc_points polyloc_points_xy_f32(const float *xy, size_t count) {
    polyloc_points view = {xy, xy ? xy + 1 : NULL, NULL, count, 2 * sizeof(float), POLYLOC_F32};
    return view;
}

/** A view of `count` points stored as x0, y0, z0, x1, y1, z1, ... */
static inline polyloc_points polyloc_points_xyz(const double *xyz, size_t count) {
    polyloc_points view = {xyz, xyz ? xyz + 1 : NULL, xyz ? xyz + 2 : NULL,
                           count, 3 * sizeof(double), POLYLOC_F64};
    return view;
}

/** As polyloc_points_xyz, for floats. */
static inline polyloc_points polyloc_points_xyz_f32(const float *xyz, size_t count) {
    polyloc_points view = {xyz, xyz ? xyz + 1 : NULL, xyz ? xyz + 2 : NULL,
                           count, 3 * sizeof(float), POLYLOC_F32};
    return view;
}

/** A view of `count` packed 32-bit indices or sizes. */
static inline polyloc_indices polyloc_indices_u32(const uint32_t *data, size_t count) {
    polyloc_indices view = {data, count, 0, POLYLOC_INDEX_U32};
    return view;
}

#endif /* POLYLOC_H */
