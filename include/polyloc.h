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
 * Exactness    Indices, locations and counts are those of rational arithmetic on the input.
 *              Distances and weights are rounded.
 * Cost         n is the number of vertices or corners.
 */

#ifndef POLYLOC_H
#define POLYLOC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** The version of this header. */
#define POLYLOC_VERSION_MAJOR 0
#define POLYLOC_VERSION_MINOR 1
#define POLYLOC_VERSION_PATCH 0

/** The version of this header as one number, to compare with polyloc_version(). */
#define POLYLOC_VERSION \
    (POLYLOC_VERSION_MAJOR * 1000000 + POLYLOC_VERSION_MINOR * 1000 + POLYLOC_VERSION_PATCH)

/** The default options: `polyloc_options options = POLYLOC_OPTIONS_INIT;` */
#define POLYLOC_OPTIONS_INIT { sizeof(polyloc_options), 0, 0, 0, 0 }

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
 * Positions in the ring list. An edge has the number of its first corner.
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
 * Flag: use no SIMD kernels. The answers are the same.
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
 * Numbered faces, prepared for point location. Immutable.
 */
typedef struct polyloc_mesh polyloc_mesh;

/**
 * Any number of rings under a fill rule, prepared for membership queries. Immutable.
 */
typedef struct polyloc_polygon polyloc_polygon;

/**
 * The outcome of a call that can fail.
 */
typedef uint32_t polyloc_status;

/**
 * Returns `size` bytes at a multiple of `alignment`, or NULL. `size` is not 0, and `alignment` is
 * a power of two, perhaps smaller than a pointer. Must not throw, longjmp or call polyloc.
 */
typedef void *(*polyloc_allocate_fn)(void *user, size_t size, size_t alignment);

/**
 * Takes back a block, with the size and the alignment that it was asked for. `block` is not NULL.
 */
typedef void (*polyloc_deallocate_fn)(void *user, void *block, size_t size, size_t alignment);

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

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The library's version, in the form of POLYLOC_VERSION. O(1). Since 0.1.
 */
uint32_t polyloc_version(void);

/**
 * Routes the library's allocations through the host, in place of libc. Both functions NULL means
 * libc again. They are called on any thread that creates, edits or frees a handle, never by a
 * query, and must stay valid until the last handle is freed.
 *
 * Call this before any create call. Once the library has allocated, it returns
 * POLYLOC_INVALID_ARGUMENT and changes nothing. So it does when polyloc is a crate in a Rust
 * program, whose global allocator serves instead. O(1). Since 0.1.
 */
polyloc_status polyloc_set_allocator(polyloc_allocate_fn allocate,
                                     polyloc_deallocate_fn deallocate,
                                     void *user,
                                     struct polyloc_error *error);

/**
 * Builds a polygon from rings that follow one another in `vertices`. `ring_sizes` gives the
 * vertices in each; NULL or absent means one ring. Rings close by themselves, and may wind either
 * way, touch and, under POLYLOC_AUTO and POLYLOC_SCAN, cross. Takes every method.
 * O(n log n). Since 0.1.
 */
polyloc_status polyloc_polygon_create(const struct polyloc_points *vertices,
                                      const struct polyloc_indices *ring_sizes,
                                      const struct polyloc_options *options,
                                      struct polyloc_polygon **out,
                                      struct polyloc_error *error);

/**
 * POLYLOC_BOUNDARY on any segment of any ring; otherwise POLYLOC_INSIDE or POLYLOC_OUTSIDE by the
 * fill rule. O(log n) at worst, away from crossing edges. Since 0.1.
 */
polyloc_location polyloc_polygon_locate(const struct polyloc_polygon *polygon, double x, double y);

/**
 * Whether polyloc_polygon_locate is not POLYLOC_OUTSIDE, at the same cost. Since 0.1.
 */
bool polyloc_polygon_contains(const struct polyloc_polygon *polygon, double x, double y);

/**
 * The fill rule just right of and above the point: left and bottom edges are in, so each point of
 * a tiling has exactly one owner. Costs the same as polyloc_polygon_locate. Since 0.1.
 */
bool polyloc_polygon_owns(const struct polyloc_polygon *polygon, double x, double y);

/**
 * polyloc_polygon_locate for each query. Since 0.1.
 */
polyloc_status polyloc_polygon_locate_batch(const struct polyloc_polygon *polygon,
                                            const struct polyloc_points *queries,
                                            polyloc_location *out);

/**
 * polyloc_polygon_contains for each query. Since 0.1.
 */
polyloc_status polyloc_polygon_contains_batch(const struct polyloc_polygon *polygon,
                                              const struct polyloc_points *queries,
                                              bool *out);

/**
 * polyloc_polygon_owns for each query. Since 0.1.
 */
polyloc_status polyloc_polygon_owns_batch(const struct polyloc_polygon *polygon,
                                          const struct polyloc_points *queries,
                                          bool *out);

/**
 * polyloc_polygon_locate without a handle, for a shape that is asked about only once. It reads the
 * caller's buffers, checks them as polyloc_polygon_create does, and allocates nothing. On failure
 * *out is POLYLOC_OUTSIDE. O(n). Since 0.1.
 */
polyloc_status polyloc_rings_locate(const struct polyloc_points *vertices,
                                    const struct polyloc_indices *ring_sizes,
                                    uint32_t fill_rule,
                                    double x,
                                    double y,
                                    polyloc_location *out,
                                    struct polyloc_error *error);

/**
 * Reports the polygon's method, levels and size. O(1). Since 0.1.
 */
polyloc_status polyloc_polygon_stats(const struct polyloc_polygon *polygon,
                                     struct polyloc_stats *stats);

/**
 * The bytes that the polygon holds. O(1). Since 0.1.
 */
size_t polyloc_polygon_memory(const struct polyloc_polygon *polygon);

/**
 * Gives up the polygon. A scene that shows it keeps it alive for as long as it needs. Since 0.1.
 */
void polyloc_polygon_free(struct polyloc_polygon *polygon);

/**
 * Builds a mesh of triangles, quads or general faces. They may be unwelded, wind either way, leave
 * gaps, meet in T-junctions and, under POLYLOC_AUTO and POLYLOC_SCAN, overlap. Takes every method
 * but POLYLOC_CONVEX and POLYLOC_STAR. O(n log n). Since 0.1.
 */
polyloc_status polyloc_mesh_create(const struct polyloc_points *vertices,
                                   const struct polyloc_faces *faces,
                                   const struct polyloc_options *options,
                                   struct polyloc_mesh **out,
                                   struct polyloc_error *error);

/**
 * The lowest-numbered face that contains the point, edges included, or POLYLOC_NONE. A face whose
 * vertices all lie on one line holds nothing. O(log n) at worst, away from crossing edges.
 * Since 0.1.
 */
uint32_t polyloc_mesh_locate(const struct polyloc_mesh *mesh, double x, double y);

/**
 * The lowest-numbered face that is filled just right of and above the point, or POLYLOC_NONE: left
 * and bottom edges are in, so each point of a tiling has one owner, whatever the numbering. Costs
 * the same as polyloc_mesh_locate. Since 0.1.
 */
uint32_t polyloc_mesh_owner(const struct polyloc_mesh *mesh, double x, double y);

/**
 * polyloc_mesh_locate for each query. Since 0.1.
 */
polyloc_status polyloc_mesh_locate_batch(const struct polyloc_mesh *mesh,
                                         const struct polyloc_points *queries,
                                         uint32_t *out);

/**
 * polyloc_mesh_owner for each query. Since 0.1.
 */
polyloc_status polyloc_mesh_owner_batch(const struct polyloc_mesh *mesh,
                                        const struct polyloc_points *queries,
                                        uint32_t *out);

/**
 * Reports the mesh's method, levels and size. O(1). Since 0.1.
 */
polyloc_status polyloc_mesh_stats(const struct polyloc_mesh *mesh, struct polyloc_stats *stats);

/**
 * The bytes that the mesh holds. O(1). Since 0.1.
 */
size_t polyloc_mesh_memory(const struct polyloc_mesh *mesh);

/**
 * Frees the mesh. Since 0.1.
 */
void polyloc_mesh_free(struct polyloc_mesh *mesh);

/**
 * polyloc_polygon_locate for each pixel: a hit mask. Under POLYLOC_AUTO it is faster than a batch,
 * since neighbours share their cell. A row_stride below the width is POLYLOC_INVALID_ARGUMENT.
 * Since 0.1.
 */
polyloc_status polyloc_polygon_locate_raster(const struct polyloc_polygon *polygon,
                                             const struct polyloc_raster *raster,
                                             polyloc_location *out);

/**
 * polyloc_mesh_locate for each pixel: an id buffer. Otherwise as polyloc_polygon_locate_raster.
 * Since 0.1.
 */
polyloc_status polyloc_mesh_locate_raster(const struct polyloc_mesh *mesh,
                                          const struct polyloc_raster *raster,
                                          uint32_t *out);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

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
