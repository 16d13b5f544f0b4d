/* Casts, overlaps and lists of segments. Included by subjects.h. */

#include <float.h>

static void note_cast(digest *d, polyloc_cast cast) {
    note(d, cast.edge), note(d, cast.face), note_rounded(d, cast.t);
    note_rounded(d, cast.normal_x), note_rounded(d, cast.normal_y);
    if (cast.edge != POLYLOC_NONE) note_rounded(d, cast.x), note_rounded(d, cast.y);
}

/* Casts from each of a few queries to the next and straight across, and then casts of no length. */
#define NOTE_CASTS(d, call, handle, q)                                                             \
    do {                                                                                           \
        const polyloc_points few = first_few(q);                                                   \
        for (size_t from = 0; from < few.count; from++) {                                          \
            const double *p = (q)->xyz[from], *to = (q)->xyz[from + 1];                            \
            note(d, call(handle, p[0], p[1], to[0], to[1], (d)->room));                            \
            note_cast(d, *(polyloc_cast *)(d)->room);                                              \
            note(d, call(handle, p[0], p[1], to[0], p[1], NULL));                                  \
        }                                                                                          \
        NOTE_BATCH(d, few, note_cast, polyloc_cast, call##_batch(handle, &few, &few, out));        \
    } while (0)

static void ask_polygon_casts(const void *polygon, const query_set *q, digest *d) {
    NOTE_CASTS(d, polyloc_polygon_cast, polygon, q);
    const polyloc_points centres = first_few(q);
    EACH_QUERY(q, centres, p) {
        note(d, polyloc_polygon_locate_rectangle(polygon, p[0], p[1], p[0] + q->radius,
                                                 p[1] - q->radius));
        note(d, polyloc_polygon_locate_disc(polygon, p[0], p[1], q->radius));
        /* The greatest double is a common way to say "at any distance". */
        note(d, polyloc_polygon_locate_disc(polygon, p[0], p[1], DBL_MAX));
    }
    NOTE_BATCH(d, centres, note, uint8_t,
               polyloc_polygon_locate_disc_batch(polygon, &centres, q->radius, out));
}

static void ask_mesh_casts(const void *mesh, const query_set *q, digest *d) {
    NOTE_CASTS(d, polyloc_mesh_cast, mesh, q);
}

static void ask_segments_casts(const void *segments, const query_set *q, digest *d) {
    NOTE_CASTS(d, polyloc_segments_cast, segments, q);
    const polyloc_points centres = first_few(q);
    EACH_QUERY(q, centres, p) {
        const size_t count =
            polyloc_segments_in_disc(segments, p[0], p[1], q->radius, d->room, CAPACITY);
        note(d, count), note_set(d, count < CAPACITY ? count : CAPACITY);
    }
}

HANDLE_ASKING(polygon_casts, polygon, ask_polygon_casts, polyloc_polygon_create, &s->points,
              &s->faces.ring_sizes);
HANDLE_ASKING(mesh_casts, mesh, ask_mesh_casts, polyloc_mesh_create, &s->points, &s->faces);
HANDLE_ASKING(segments_casts, segments, ask_segments_casts, polyloc_segments_create, &s->points,
              NULL);
HANDLE_ASKING(path_casts, segments, ask_segments_casts, stroke_path, s);

#define CASTS_SUBJECTS                                                                             \
    {&polygon_casts_calls, SPIKES, AUTO, PLAIN}, {&polygon_casts_calls, TANGLE, AUTO, PLAIN},      \
        {&mesh_casts_calls, TILES, AUTO, PLAIN}, {&segments_casts_calls, SPIKES, DIRTY, PLAIN},    \
        {&path_casts_calls, TANGLE, AUTO, IS_PATH},
