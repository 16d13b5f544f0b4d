/* For each handle, a function that makes every call that queries it, and notes the answers. */
#ifndef QUESTIONS_H
#define QUESTIONS_H

#include "digest.h"

/* Less than some lists need, so that both cases occur. */
enum { CAPACITY = 3 };

/* For the calls that may scan, which is slow when every comparison takes the exact fallback. */
static inline polyloc_points first_few(const query_set *q) {
    polyloc_points few = q->view;
    few.count = 36;
    return few;
}

static inline polyloc_raster raster_over(const query_set *q) {
    const polyloc_raster raster = {q->xyz[1][0], q->xyz[1][1], q->radius, -q->radius, 20, 15, 0};
    return raster;
}

static inline void note_closest(digest *d, polyloc_closest closest) {
    note(d, closest.edge), note(d, closest.face), note_rounded(d, closest.distance);
    if (closest.distance < INFINITY) note_rounded(d, closest.x), note_rounded(d, closest.y);
}

static inline void note_feature(digest *d, polyloc_feature feature) {
    note(d, feature.kind), note(d, feature.face), note(d, feature.edge), note(d, feature.vertex);
}

static inline void note_weights(digest *d, polyloc_weights weights) {
    for (int i = 0; i < 3; i++) note(d, weights.vertex[i]), note_rounded(d, weights.weight[i]);
}

static inline void note_hit(digest *d, polyloc_hit hit) { note(d, hit.user); }

/* A list of indices in d->room, in any order. */
static inline void note_set(digest *d, size_t count) {
    uint64_t sum = count;
    for (size_t i = 0; i < count; i++) sum += mixed(1, ((uint32_t *)d->room)[i]);
    note(d, sum);
}

static void ask_polygon(const void *polygon, const query_set *q, digest *d) {
    const polyloc_points few = first_few(q);
    NOTE_TWINS(d, q->view, note, uint8_t, polyloc_polygon_locate, polygon, q);
    NOTE_TWINS(d, q->view, note, bool, polyloc_polygon_contains, polygon, q);
    NOTE_TWINS(d, q->view, note, bool, polyloc_polygon_owns, polygon, q);
    NOTE_TWINS(d, few, note_rounded, double, polyloc_polygon_signed_distance, polygon, q);
    EACH_QUERY(q, few, p) {
        note(d, polyloc_polygon_hit(polygon, p[0], p[1], q->radius));
        note(d, polyloc_polygon_closest(polygon, p[0], p[1], q->radius, 0, d->room));
        note_closest(d, *(polyloc_closest *)d->room);
    }
    NOTE_BATCH(d, few, note, bool, polyloc_polygon_hit_batch(polygon, &few, q->radius, out));
    NOTE_BATCH(d, few, note_closest, polyloc_closest,
               polyloc_polygon_closest_batch(polygon, &few, INFINITY, POLYLOC_CLOSEST_F32, out));
    polyloc_raster raster = raster_over(q);
    NOTE_BATCH(d, q->view, note, uint8_t, polyloc_polygon_locate_raster(polygon, &raster, out));
    polyloc_stats stats = POLYLOC_STATS_INIT;
    note_status(d, polyloc_polygon_stats(polygon, &stats));
    note_status(d, polyloc_rings_locate(&q->view, NULL, POLYLOC_NON_ZERO, 0, 0, d->room, NULL));
    note(d, *(uint8_t *)d->room);
}

static void ask_mesh(const void *mesh, const query_set *q, digest *d) {
    const polyloc_points few = first_few(q);
    NOTE_TWINS(d, q->view, note, uint32_t, polyloc_mesh_locate, mesh, q);
    NOTE_TWINS(d, q->view, note, uint32_t, polyloc_mesh_owner, mesh, q);
    NOTE_TWINS(d, few, note, uint32_t, polyloc_mesh_edge_below, mesh, q);
    NOTE_TWINS(d, few, note, uint32_t, polyloc_mesh_edge_above, mesh, q);
    EACH_QUERY(q, few, p) {
        note(d, polyloc_mesh_feature(mesh, p[0], p[1], d->room));
        note(d, polyloc_mesh_barycentric(mesh, p[0], p[1], d->room));
        note(d, polyloc_mesh_locate_all(mesh, p[0], p[1], d->room, CAPACITY));
        note(d, polyloc_mesh_closest(mesh, p[0], p[1], q->radius, POLYLOC_CLOSEST_F32, d->room));
    }
    NOTE_BATCH(d, q->view, note_feature, polyloc_feature,
               polyloc_mesh_feature_batch(mesh, &q->view, out));
    NOTE_BATCH(d, q->view, note_weights, polyloc_weights,
               polyloc_mesh_barycentric_batch(mesh, &q->view, out));
    NOTE_BATCH(d, few, note_closest, polyloc_closest,
               polyloc_mesh_closest_batch(mesh, &few, INFINITY, 0, out));
    polyloc_raster raster = raster_over(q);
    NOTE_BATCH(d, q->view, note, uint32_t, polyloc_mesh_locate_raster(mesh, &raster, out));
    note(d, polyloc_mesh_face_count(mesh));
    /* These differ from method to method. */
    note_rounded(d, (double)polyloc_mesh_hierarchy_trace(mesh, q->xyz[2][0], q->xyz[2][1], d->room,
                                                         CAPACITY));
    note_rounded(d, (double)polyloc_mesh_hierarchy_level(mesh, 1, d->room, CAPACITY));
    note(d, polyloc_mesh_face_corners(mesh, 0, d->room, CAPACITY));
    polyloc_stats stats = POLYLOC_STATS_INIT;
    note_status(d, polyloc_mesh_stats(mesh, &stats));
}

static void ask_hull(const void *hull, const query_set *q, digest *d) {
    NOTE_TWINS(d, q->view, note, uint32_t, polyloc_hull_extreme, hull, q);
    note_set(d, polyloc_hull_corners(hull, d->room, MOST_VERTICES));
}

static void ask_polyhedron(const void *hull, const query_set *q, digest *d) {
    EACH_QUERY(q, q->view, p) {
        note(d, polyloc_polyhedron_locate(hull, p[0], p[1], p[2]));
        note(d, polyloc_polyhedron_extreme(hull, p[0], p[1], p[2]));
    }
    NOTE_BATCH(d, q->view, note, uint8_t, polyloc_polyhedron_locate_batch(hull, &q->view, out));
    NOTE_BATCH(d, q->view, note, uint32_t, polyloc_polyhedron_extreme_batch(hull, &q->view, out));
}

static void ask_sites(const void *sites, const query_set *q, digest *d) {
    NOTE_TWINS(d, q->view, note, uint32_t, polyloc_sites_nearest, sites, q);
    for (uint32_t site = 0; site < 40; site++) {
        note(d, polyloc_sites_cell(sites, site, d->room, CAPACITY));
    }
}

static void ask_range(const void *range, const query_set *q, digest *d) {
    const double *corner = q->xyz[1];
    NOTE_TWINS(d, q->view, note, size_t, polyloc_range_dominated, range, q);
    EACH_QUERY(q, q->view, p) {
        note(d, polyloc_range_count(range, p[0], p[1], corner[0], corner[1]));
        note_set(d, polyloc_range_in_rectangle(range, p[0], p[1], corner[0], corner[1], d->room,
                                               MOST_VERTICES));
        note_set(d, polyloc_range_in_disc(range, p[0], p[1], q->radius, d->room, MOST_VERTICES));
    }
    note_set(d, polyloc_range_in_polygon(range, q->lasso, d->room, MOST_VERTICES));
}

static void ask_segments(const void *segments, const query_set *q, digest *d) {
    const polyloc_points few = first_few(q);
    NOTE_TWINS(d, few, note, uint32_t, polyloc_segments_nearest, segments, q);
    EACH_QUERY(q, few, p) {
        note(d, polyloc_segments_hit(segments, p[0], p[1], q->radius));
        note(d, polyloc_segments_closest(segments, p[0], p[1], q->radius, d->room));
    }
    NOTE_BATCH(d, few, note, bool, polyloc_segments_hit_batch(segments, &few, q->radius, out));
    NOTE_BATCH(d, few, note_closest, polyloc_closest,
               polyloc_segments_closest_batch(segments, &few, INFINITY, out));
}

/* How many items some trials add to a scene, on no layer. */
enum { SCENE_PADDING = 300 };

static void ask_scene(const void *scene, const query_set *q, digest *d) {
    const polyloc_points few = first_few(q);
    const uint32_t all = POLYLOC_ALL_LAYERS;
    const double *corner = q->xyz[1];
    polyloc_hit *lists = (polyloc_hit *)d->room + QUERY_COUNT;
    EACH_QUERY(q, few, p) {
        note(d, polyloc_scene_topmost(scene, p[0], p[1], q->radius, 1, lists));
        note_hit(d, *lists);
        note(d, polyloc_scene_hits(scene, p[0], p[1], 0, all, lists, CAPACITY));
        note(d, polyloc_scene_in_rectangle(scene, p[0], p[1], corner[0], corner[1], all, lists,
                                           CAPACITY));
    }
    NOTE_BATCH(d, few, note_hit, polyloc_hit,
               polyloc_scene_topmost_batch(scene, &few, 0, all, out));
    NOTE_BATCH(d, few, note, size_t,
               polyloc_scene_hits_batch(scene, &few, 0, 2, lists, CAPACITY, out));
    note(d, polyloc_scene_count(scene) % SCENE_PADDING);
}

#endif
