/* Small shapes that between them reach every part of every index, and queries for them.
 * At scale 1 all coordinates are integers that a float holds exactly. */
#ifndef INPUTS_H
#define INPUTS_H

#include "check.h"
#include <float.h>
#include <math.h>

enum { MOST_VERTICES = 400, MOST_CORNERS = 600, QUERY_COUNT = 300, REACH = 1 << 20 };

typedef enum {
    HEXAGON,  /* small enough to need no index */
    PARABOLA, /* convex */
    SPIKES,   /* star-shaped, and crowded at its centre */
    TANGLE,   /* three rings that cross */
    TILES,    /* a fan of triangles, and a lattice that meets it in T-junctions */
    PILE,     /* overlapping quads */
    CLOUD,    /* points in space, with repeats */
    BOWL      /* points in space, all corners of their hull */
} shape_kind;

typedef struct {
    double xyz[MOST_VERTICES][3];
    uint32_t corners[MOST_CORNERS], sizes[MOST_CORNERS];
    /* Views of the above. A test may point them elsewhere. */
    polyloc_points points;
    polyloc_faces faces;
    double scale;
} shape;

typedef struct {
    double xyz[QUERY_COUNT][3];
    /* What batches read: the same points, in any layout. */
    polyloc_points view;
    /* A distance that is modest beside the shape. */
    double radius;
    /* For a range or a scene, a polygon through some of the queries. */
    polyloc_polygon *lasso;
} query_set;

static inline void add_vertex(shape *s, double x, double y, double z) {
    REQUIRE(s->points.count < MOST_VERTICES);
    double *vertex = s->xyz[s->points.count++];
    vertex[0] = 4 * floor(x), vertex[1] = 4 * floor(y), vertex[2] = 4 * floor(z);
}

static inline void add_corner(shape *s, size_t vertex) {
    REQUIRE(s->faces.indices.count < MOST_CORNERS);
    s->corners[s->faces.indices.count++] = (uint32_t)vertex;
}

static inline void add_triangle(shape *s, size_t a, size_t b, size_t c) {
    add_corner(s, a), add_corner(s, b), add_corner(s, c);
    s->sizes[s->faces.ring_sizes.count++] = 3;
}

/* Makes a ring of the vertices that are in none yet. */
static inline void close_ring(shape *s) {
    s->sizes[s->faces.ring_sizes.count++] = (uint32_t)(s->points.count - s->faces.indices.count);
    while (s->faces.indices.count < s->points.count) add_corner(s, s->faces.indices.count);
}

static inline void add_tiles(shape *s) {
    add_vertex(s, 0, 0, 0);
    for (int i = 0; i <= 80; i++) add_vertex(s, 8000, 100 * i - 4000, i);
    for (size_t i = 1; i <= 80; i++) add_triangle(s, 0, i, i + 1);
    for (int i = 0; i < 25; i++) add_vertex(s, 8000 + i % 5 * 1500, i / 5 * 1550 - 3000, i);
    for (size_t i = 0; i < 16; i++) {
        size_t corner = 82 + i / 4 * 5 + i % 4;
        add_triangle(s, corner, corner + 1, corner + 6);
        if (i % 5) add_triangle(s, corner, corner + 5, corner + 6);
    }
}

static inline void make_shape(shape *s, shape_kind kind, double scale) {
    const double turn = 6.283185307179586, reach = REACH / 8;
    uint64_t seed = kind;
    memset(s, 0, sizeof *s);
    s->scale = scale;
    s->points = polyloc_points_xyz(s->xyz[0], 0);
    s->faces.indices = polyloc_indices_u32(s->corners, 0);
    s->faces.ring_sizes = polyloc_indices_u32(s->sizes, 0);
    const int counts[] = {6, 70, 120, 60, 0, 120, 300, 100};
    for (int i = 0; i < counts[kind]; i++) {
        double u = random_unit(&seed), v = random_unit(&seed), w = random_unit(&seed);
        double angle = turn * i / counts[kind], radius = i % 2 ? reach : 300 + 300 * u;
        if (kind == HEXAGON) add_vertex(s, 901 * cos(angle), 901 * sin(angle), 0);
        if (kind == PARABOLA) add_vertex(s, 40 * (i - 30), (i - 30) * (i - 30) - 500, 9 * w);
        if (kind == SPIKES) add_vertex(s, radius * cos(angle), radius * sin(angle), 99 * w);
        if (kind == TANGLE) add_vertex(s, 40 * u - 20, 40 * v - 20, 0);
        if (kind == PILE) add_vertex(s, (i + 1) / 2 % 2 * 90 + 30 * u, i / 2 % 2 * 90 + 30 * v, w);
        if (kind == CLOUD) add_vertex(s, 60 * u * u * u - 9, 60 * v * v - 9, 60 * w - 9);
        if (kind == BOWL) u = floor(99 * u), v = floor(99 * v), add_vertex(s, u, v, u * u + v * v);
        if ((kind == TANGLE && i % 20 == 19) || (kind == PILE && i % 4 == 3)) close_ring(s);
    }
    if (kind == TILES) add_tiles(s);
    if (s->faces.ring_sizes.count == 0) close_ring(s);
    for (size_t i = 0; i < s->points.count; i++) {
        for (int axis = 0; axis < 3; axis++) s->xyz[i][axis] *= scale;
    }
}

/* Vertices, points on edges and chords, and points beside those. */
static inline void make_queries(query_set *q, const shape *s, double scale) {
    uint64_t seed = 99;
    const size_t corners = s->faces.indices.count;
    for (size_t i = 0; i < QUERY_COUNT; i++) {
        size_t first = (size_t)(random_unit(&seed) * (double)corners);
        size_t second = i % 5 == 0 ? first : i % 5 < 3 ? first + 1 : 7 * first + i;
        const double *a = s->xyz[s->corners[first]], *b = s->xyz[s->corners[second % corners]];
        for (int axis = 0; axis < 3; axis++) {
            double aside = i % 5 % 2 || i % 5 == 0 ? 0 : floor(9 * random_unit(&seed) - 4);
            q->xyz[i][axis] = a[axis] / 2 + b[axis] / 2 + aside * scale;
        }
    }
    q->view = polyloc_points_xyz(q->xyz[0], QUERY_COUNT);
    q->radius = 50 * scale;
}

/* Turns a third of the queries into ones that only the exact fallback can settle, or not numbers.
 */
static inline void make_queries_wild(query_set *q) {
    const double odd[] = {DBL_MAX, -DBL_MAX, 5e-324, -0.0, 1e-200, 1e200, INFINITY, NAN};
    for (size_t i = 0; i < QUERY_COUNT; i += 3) {
        double *value = &q->xyz[i][(i + i / 72) % 2];
        *value = i / 24 % 3 ? nextafter(*value, 0) : odd[i / 3 % COUNT(odd)];
    }
}

#endif
