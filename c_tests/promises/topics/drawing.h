/* Meshes from the lines of a drawing, and painted outlines. Included by subjects.h. */

static polyloc_status trace_outline(const shape *s, const polyloc_options *options,
                                    polyloc_segments **out, polyloc_error *error) {
    polyloc_polygon *polygon;
    *out = NULL;
    polyloc_status status =
        polyloc_polygon_create(&s->points, &s->faces.ring_sizes, options, &polygon, error);
    if (!status) status = polyloc_segments_create_from_outline(polygon, options, out, error);
    polyloc_polygon_free(polygon);
    return status;
}

static void ask_drawing(const void *mesh, const query_set *q, digest *d) {
    NOTE_TWINS(d, q->view, note, uint32_t, polyloc_mesh_locate, mesh, q);
    note(d, polyloc_mesh_vertices(mesh, d->room, CAPACITY));
}

HANDLE_ASKING(drawing, mesh, ask_drawing, polyloc_mesh_create_from_lines, &s->points, NULL,
              9 * s->scale);
HANDLE(outline, segments, trace_outline, s);

#define DRAWING_SUBJECTS                                                                           \
    {&drawing_calls, TANGLE, AUTO | 1 << POLYLOC_SLABS, PLAIN},                                    \
        {&outline_calls, TANGLE, AUTO, PLAIN},
