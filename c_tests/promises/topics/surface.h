/* Surfaces, and weights in any face. Included by subjects.h. */

static void note_place(digest *d, polyloc_surface_point place) {
    note(d, place.face), note(d, place.edge), note(d, place.vertex[1]);
    note_rounded(d, place.z), note_rounded(d, place.distance), note_rounded(d, place.weight[0]);
}

static void ask_surface(const void *surface, const query_set *q, digest *d) {
    /* A place is larger than most results, so the batches take only as many as fit. */
    polyloc_points some = q->view;
    if (some.count > QUERY_COUNT / 2) some.count = QUERY_COUNT / 2;
    const double radius = q->radius, step = radius / 8, gap = radius / 64;
    const double *before = q->xyz[QUERY_COUNT - 1];
    EACH_QUERY(q, some, p) {
        polyloc_surface_point place, wall;
        note(d, polyloc_surface_locate(surface, p[0], p[1], p[2], INFINITY, radius, &place));
        note_place(d, place);
        note(d, polyloc_surface_closest(surface, p[0], p[1], p[2], INFINITY, 0, &place));
        note_place(d, place);
        if (place.face == POLYLOC_NONE) continue;
        note(d, polyloc_surface_walk(surface, &place, before[0], before[1], step, gap, &place));
        note_place(d, place);
        if ((p - q->xyz[0]) % 8 == 0) {
            note(d, polyloc_surface_nearest_wall(surface, &place, radius, step, gap, &wall));
            note_place(d, wall);
        }
        before = p;
    }
    NOTE_BATCH(d, some, note_place, polyloc_surface_point,
               polyloc_surface_closest_batch(surface, &some, radius, POLYLOC_CLOSEST_F32, out));
    NOTE_BATCH(d, some, note_place, polyloc_surface_point,
               polyloc_surface_locate_batch(surface, &some, radius, radius, out));
    /* These go on from the places that the last batch left. */
    if (d->refusals > 0) return;
    NOTE_BATCH(d, some, note_place, polyloc_surface_point,
               polyloc_surface_walk_batch(surface, out, &some, step, gap, out));
    if (some.count > 10) some.count = 10;
    NOTE_BATCH(d, some, note_place, polyloc_surface_point,
               polyloc_surface_nearest_wall_batch(surface, out, some.count, radius, 0, 0, out));
}

static void ask_face_weights(const void *mesh, const query_set *q, digest *d) {
    polyloc_corner_weight *weights = d->room;
    EACH_QUERY(q, q->view, p) {
        const uint32_t face = polyloc_mesh_locate(mesh, p[0], p[1]);
        const size_t count = polyloc_mesh_face_weights(mesh, face, p[0], p[1], weights, 4);
        note(d, count);
        for (size_t i = 0; i < count && i < 4; i++)
            note(d, weights[i].vertex), note_rounded(d, weights[i].weight);
    }
    NOTE_BATCH(d, q->view, note, uint32_t, polyloc_mesh_locate_batch(mesh, &q->view, out));
}

HANDLE(surface, surface, polyloc_surface_create, &s->points, &s->faces);
HANDLE_ASKING(face_weights, mesh, ask_face_weights, polyloc_mesh_create, &s->points, &s->faces);

#define SURFACE_SUBJECTS                                                                           \
    {&surface_calls, TILES, DIRTY, READS_Z}, {&surface_calls, SPIKES, AUTO, READS_Z},              \
        {&surface_calls, PILE, AUTO, READS_Z}, {&surface_calls, TANGLE, AUTO, READS_Z},            \
        {&face_weights_calls, PILE, AUTO, PLAIN}, {&face_weights_calls, TANGLE, AUTO, PLAIN},
