/* Nearest sites under SLABS, neighbours, and diagrams. Included by subjects.h. */

static void ask_nearby_sites(const void *sites, const query_set *q, digest *d) {
    /* At the extreme scales a list compares every site exactly, so very few are asked for. */
    polyloc_points few = q->view;
    few.count = 5;
    uint32_t *found = d->room;
    NOTE_TWINS(d, q->view, note, uint32_t, polyloc_sites_nearest, sites, q);
    note(d, polyloc_sites_cell(sites, 1, d->room, CAPACITY));
    EACH_QUERY(q, few, p) {
        /* A short list, a longer one and a very long one are each kept in a way of their own. */
        for (size_t k = 5; k <= (p == q->xyz[0] ? 320 : 40); k *= 8) {
            const size_t count = polyloc_sites_k_nearest(sites, p[0], p[1], found, k);
            for (size_t i = 0; i < count; i++) note(d, found[i]);
        }
        note(d, polyloc_sites_in_disc(sites, p[0], p[1], q->radius, found, CAPACITY));
    }
    if (note_status(d, polyloc_sites_k_nearest_batch(sites, &few, found, 2))) {
        for (size_t i = 0; i < 2 * few.count; i++) note(d, found[i]);
    }
}

static void ask_diagram(const void *diagram, const query_set *q, digest *d) {
    NOTE_TWINS(d, q->view, note, uint32_t, polyloc_diagram_locate, diagram, q);
}

/* The fan with which TILES starts: rays from its hub through each vertex of its rim, a wedge
 * between each two, and the rim's segments, which touch the rays and have their wedge on both
 * sides. */
static polyloc_status fan_of_rays(const shape *s, const polyloc_options *options,
                                  polyloc_diagram **out, polyloc_error *error) {
    enum { RAYS = 81, EDGES = 2 * RAYS - 1 };
    uint32_t ends[2 * EDGES], left[EDGES], right[EDGES];
    uint8_t open_ends[EDGES];
    for (uint32_t edge = 0; edge < EDGES; edge++) {
        const uint32_t ray = edge / 2, is_rim = edge % 2;
        ends[2 * edge] = is_rim ? ray + 2 : 0, ends[2 * edge + 1] = ray + 1;
        left[edge] = (ray + 1) % RAYS, right[edge] = ray + is_rim;
        open_ends[edge] = is_rim ? 0 : POLYLOC_CELL_OPEN_END;
    }
    const polyloc_edges edges = {polyloc_indices_u32(ends, 2 * EDGES),
                                 polyloc_indices_u32(left, EDGES),
                                 polyloc_indices_u32(right, EDGES)};
    return polyloc_diagram_create(&s->points, &edges, open_ends, options, out, error);
}

HANDLE_ASKING(nearby_sites, sites, ask_nearby_sites, polyloc_sites_create, &s->points);
HANDLE(diagram, diagram, fan_of_rays, s);

#define VORONOI_SUBJECTS                                                                           \
    {&nearby_sites_calls, CLOUD, AUTO | 1 << POLYLOC_SLABS, PLAIN},                                \
        {&nearby_sites_calls, SPIKES, 1 << POLYLOC_SLABS | 1 << POLYLOC_SCAN, PLAIN},              \
        {&diagram_calls, TILES, AUTO, PLAIN},
