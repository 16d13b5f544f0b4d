/* The corners and faces of polyhedra. Included by subjects.h. */

static void ask_faces(const void *hull, const query_set *q, digest *d) {
    const size_t faces = polyloc_polyhedron_face_count(hull);
    const uint32_t *corners = d->room;
    (void)q;
    note(d, faces);
    note_set(d, polyloc_polyhedron_corners(hull, d->room, MOST_VERTICES));
    /* The last of these faces does not exist. */
    for (size_t face = 0; face <= faces; face++) {
        const size_t count = polyloc_polyhedron_face(hull, (uint32_t)face, d->room, MOST_VERTICES);
        for (size_t corner = 0; corner < count; corner++) note(d, corners[corner]);
    }
}

HANDLE_ASKING(faces, polyhedron, ask_faces, polyloc_polyhedron_create, &s->points);

#define CONVEX_SUBJECTS                                                                            \
    {&faces_calls, HEXAGON, AUTO, READS_Z}, {&faces_calls, CLOUD, AUTO, READS_Z},
