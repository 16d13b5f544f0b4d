/* Every handle, with every call that queries it. A new handle is one entry in SUBJECTS, and a new
 * query is one line in its handle's ask function. */
#ifndef SUBJECTS_H
#define SUBJECTS_H

#include "digest.h"

typedef struct {
    const char *name;
    polyloc_status (*create)(const shape *, const polyloc_options *, void **, polyloc_error *);
    void (*ask)(const void *, const query_set *, digest *);
    size_t (*memory)(const void *);
    void (*release)(void *);
} handle_calls;

/* Defines NAME_calls, whose create is `make(inputs, options, out, error)` on a shape `s`. */
#define HANDLE(name, noun, make, ...)                                                              \
    static polyloc_status create_##name(const shape *s, const polyloc_options *options,            \
                                        void **out, polyloc_error *error) {                        \
        polyloc_##noun *handle = (polyloc_##noun *)out; /* not NULL, so a failure must clear it */ \
        polyloc_status status = make(__VA_ARGS__, options, &handle, error);                        \
        *out = handle;                                                                             \
        return status;                                                                             \
    }                                                                                              \
    static size_t memory_##name(const void *handle) { return polyloc_##noun##_memory(handle); }    \
    static void release_##name(void *handle) { polyloc_##noun##_free(handle); }                    \
    static const handle_calls name##_calls = {#name, create_##name, ask_##noun, memory_##name,     \
                                              release_##name}

static inline polyloc_raster raster_over(const query_set *q) {
    const polyloc_raster raster = {q->xyz[1][0], q->xyz[1][1], q->radius, -q->radius, 20, 15, 0};
    return raster;
}

static void ask_polygon(const void *polygon, const query_set *q, digest *d) {
    NOTE_TWINS(d, note, uint8_t, polyloc_polygon_locate, polyloc_polygon_locate_batch, polygon, q);
    NOTE_TWINS(d, note, bool, polyloc_polygon_contains, polyloc_polygon_contains_batch, polygon, q);
    NOTE_TWINS(d, note, bool, polyloc_polygon_owns, polyloc_polygon_owns_batch, polygon, q);
    polyloc_raster raster = raster_over(q);
    uint8_t *pixels = d->room;
    note_status(d, polyloc_polygon_locate_raster(polygon, &raster, pixels));
    for (size_t i = 0; i < raster.width * raster.height; i++) note(d, pixels[i]);
    polyloc_stats stats = POLYLOC_STATS_INIT;
    note_status(d, polyloc_polygon_stats(polygon, &stats));
    note_status(d, polyloc_rings_locate(&q->view, NULL, POLYLOC_NON_ZERO, 0, 0, pixels, NULL));
    note(d, pixels[0]);
}

static void ask_mesh(const void *mesh, const query_set *q, digest *d) {
    NOTE_TWINS(d, note, uint32_t, polyloc_mesh_locate, polyloc_mesh_locate_batch, mesh, q);
    NOTE_TWINS(d, note, uint32_t, polyloc_mesh_owner, polyloc_mesh_owner_batch, mesh, q);
    polyloc_raster raster = raster_over(q);
    uint32_t *pixels = d->room;
    note_status(d, polyloc_mesh_locate_raster(mesh, &raster, pixels));
    for (size_t i = 0; i < raster.width * raster.height; i++) note(d, pixels[i]);
    polyloc_stats stats = POLYLOC_STATS_INIT;
    note_status(d, polyloc_mesh_stats(mesh, &stats));
}

HANDLE(polygon, polygon, polyloc_polygon_create, &s->points, &s->faces.ring_sizes);
HANDLE(mesh, mesh, polyloc_mesh_create, &s->points, &s->faces);

typedef struct {
    const handle_calls *calls;
    shape_kind shape;
    /* A bit for each method that takes the shape. */
    uint32_t methods;
    enum { PLAIN, READS_Z, HAS_LOCK } trait;
} subject;

enum {
    AUTO = 1 << POLYLOC_AUTO,
    DIRTY = AUTO | 1 << POLYLOC_SCAN,
    PLANAR = DIRTY
};

static const subject SUBJECTS[] = {
    {&polygon_calls, HEXAGON, AUTO, PLAIN},
    {&polygon_calls, PARABOLA, AUTO, PLAIN},
    {&polygon_calls, SPIKES, PLANAR, PLAIN},
    {&polygon_calls, TANGLE, DIRTY, PLAIN},
    {&mesh_calls, TILES, PLANAR, PLAIN},
    {&mesh_calls, SPIKES, AUTO, PLAIN},
    {&mesh_calls, PILE, DIRTY, PLAIN},
};

#endif
