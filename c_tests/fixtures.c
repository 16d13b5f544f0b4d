/* Whatever a release saved opens in every later one, on every platform, and gives the same answers.
 *
 * Each folder in fixtures/ holds one small handle of each kind as that release saved it, and its
 * answers. They are never regenerated. A release that changes an index adds a folder of its own:
 * make the folder, add its name below, and run this program once with the name as its argument. */
#include "check.h"
#include <math.h>

static const char *const RELEASES[] = {"0.1.1"};

enum { SIDE = 5, VERTICES = SIDE * SIDE, QUERIES = 120, MOST_BYTES = 1 << 18 };
enum { POLYGON = 1, MESH, HULL, POLYHEDRON, SITES, RANGE, SEGMENTS, SURFACE, DIAGRAM, KINDS };

static const char *const NAMES[] = {"",      "polygon", "mesh",     "hull",    "polyhedron",
                                    "sites", "range",   "segments", "surface", "diagram"};

/* Runs STATEMENT(noun) with the noun of a kind. */
#define WITH_KIND(kind, STATEMENT)                                                                 \
    switch (kind) {                                                                                \
    case POLYGON: STATEMENT(polygon); break;                                                       \
    case MESH: STATEMENT(mesh); break;                                                             \
    case HULL: STATEMENT(hull); break;                                                             \
    case POLYHEDRON: STATEMENT(polyhedron); break;                                                 \
    case SITES: STATEMENT(sites); break;                                                           \
    case RANGE: STATEMENT(range); break;                                                           \
    case SEGMENTS: STATEMENT(segments); break;                                                     \
    case SURFACE: STATEMENT(surface); break;                                                       \
    default: STATEMENT(diagram);                                                                   \
    }

typedef union {
    void *any;
    polyloc_polygon *polygon;
    polyloc_mesh *mesh;
    polyloc_hull *hull;
    polyloc_polyhedron *polyhedron;
    polyloc_sites *sites;
    polyloc_range *range;
    polyloc_segments *segments;
    polyloc_surface *surface;
    polyloc_diagram *diagram;
} any_handle;

/* Two answers at a point. Between them they read each of the handle's indexes. */
static void ask(int kind, any_handle h, const double *p, unsigned long answers[2]) {
    const double x = p[0], y = p[1], z = p[2];
    polyloc_surface_point floor;
    uint32_t found[2] = {0, 0};
    size_t first, second;
    switch (kind) {
    case POLYGON:
        first = polyloc_polygon_locate(h.polygon, x, y);
        second = polyloc_polygon_hit(h.polygon, x, y, 1);
        break;
    case MESH:
        first = polyloc_mesh_locate(h.mesh, x, y), second = polyloc_mesh_edge_below(h.mesh, x, y);
        break;
    case HULL:
        first = polyloc_hull_extreme(h.hull, x, y), second = polyloc_hull_corners(h.hull, NULL, 0);
        break;
    case POLYHEDRON:
        first = polyloc_polyhedron_locate(h.polyhedron, x, y, z);
        second = polyloc_polyhedron_extreme(h.polyhedron, x, y, z);
        break;
    case SITES:
        polyloc_sites_k_nearest(h.sites, x, y, found, 2);
        first = polyloc_sites_nearest(h.sites, x, y), second = found[1];
        break;
    case RANGE:
        first = polyloc_range_dominated(h.range, x, y);
        second = polyloc_range_in_disc(h.range, x, y, 3, found, 1) == 1 ? found[0] : POLYLOC_NONE;
        break;
    case SEGMENTS:
        first = polyloc_segments_nearest(h.segments, x, y);
        second = polyloc_segments_hit(h.segments, x, y, 1);
        break;
    case SURFACE:
        polyloc_surface_locate(h.surface, x, y, z, 4, 4, &floor);
        first = floor.face, second = floor.vertex[1];
        break;
    default: first = polyloc_diagram_locate(h.diagram, x, y), second = 0;
    }
    answers[0] = (unsigned long)first, answers[1] = (unsigned long)second;
}

static FILE *open_file(const char *release, int kind, const char *ending, const char *mode) {
    char path[1000];
    snprintf(path, sizeof path, EXAMPLES_DIR "/../c_tests/fixtures/%s/%s.%s", release, NAMES[kind],
             ending);
    FILE *file = fopen(path, mode);
    REQUIRE(file != NULL);
    return file;
}

/* A jittered lattice, as rings, as points, as segments and as quads with numbers of their own. */
static any_handle create(int kind) {
    uint64_t seed = 1;
    double xyz[VERTICES][3];
    uint32_t corners[4 * VERTICES], numbers[VERTICES], faces = 0;
    for (uint32_t i = 0; i < VERTICES; i++) {
        xyz[i][0] = i % SIDE * 8.0 - 17 + floor(3 * random_unit(&seed));
        xyz[i][1] = i / SIDE * 8.0 - 17 + floor(3 * random_unit(&seed));
        xyz[i][2] = floor(17 * random_unit(&seed)) - 8;
        if (i % SIDE == 0 || i < SIDE || i % 7 == 0) continue;
        const uint32_t quad[] = {i - SIDE - 1, i - SIDE, i, i - 1};
        memcpy(corners + 4 * faces, quad, sizeof quad);
        numbers[faces] = 3 * (faces * 5 % 11), faces++;
    }
    const polyloc_points points = polyloc_points_xyz(xyz[0], VERTICES);
    const polyloc_indices sizes = polyloc_indices_u32((const uint32_t[]){18, 7}, 2);
    const polyloc_faces quads = {
        polyloc_indices_u32(corners, 4 * faces), {0}, polyloc_indices_u32(numbers, faces), 4};
    /* Three rays from one vertex. */
    const polyloc_edges rays = {polyloc_indices_u32((const uint32_t[]){12, 3, 12, 24, 12, 10}, 6),
                                polyloc_indices_u32((const uint32_t[]){5, 6, 7}, 3),
                                polyloc_indices_u32((const uint32_t[]){7, 5, 6}, 3)};
    const uint8_t open[] = {POLYLOC_CELL_OPEN_END, POLYLOC_CELL_OPEN_END, POLYLOC_CELL_OPEN_END};
    const uint32_t flags = POLYLOC_FLAG_INDEX_CLOSEST | POLYLOC_FLAG_INDEX_RAYS;
    const polyloc_options how = {sizeof how, POLYLOC_AUTO, POLYLOC_NON_ZERO, flags, 0};
    any_handle h = {NULL};
    if (kind == POLYGON) polyloc_polygon_create(&points, &sizes, &how, &h.polygon, NULL);
    if (kind == MESH) polyloc_mesh_create(&points, &quads, &how, &h.mesh, NULL);
    if (kind == HULL) polyloc_hull_create(&points, &how, &h.hull, NULL);
    if (kind == POLYHEDRON) polyloc_polyhedron_create(&points, &how, &h.polyhedron, NULL);
    if (kind == SITES) polyloc_sites_create(&points, &how, &h.sites, NULL);
    if (kind == RANGE) polyloc_range_create(&points, &how, &h.range, NULL);
    if (kind == SEGMENTS) polyloc_segments_create(&points, &quads.indices, &how, &h.segments, NULL);
    if (kind == SURFACE) polyloc_surface_create(&points, &quads, &how, &h.surface, NULL);
    if (kind == DIAGRAM) polyloc_diagram_create(&points, &rays, open, &how, &h.diagram, NULL);
    REQUIRE(h.any != NULL);
    return h;
}

#define SAVE(noun) size = polyloc_##noun##_save(handle.noun, bytes, MOST_BYTES)
#define OPEN(noun) polyloc_##noun##_open(bytes, size, &options, &handle.noun, &error)
#define FREE(noun) polyloc_##noun##_free(handle.noun)

static void write_fixture(const char *release, int kind, unsigned char *bytes) {
    const any_handle handle = create(kind);
    size_t size;
    WITH_KIND(kind, SAVE)
    FILE *file = open_file(release, kind, "polyloc", "wbx");
    CHECK(size <= MOST_BYTES && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
    file = open_file(release, kind, "txt", "wx");
    uint64_t seed = 2;
    for (int i = 0; i < QUERIES; i++) {
        double p[3];
        unsigned long answers[2];
        for (int axis = 0; axis < 3; axis++) {
            p[axis] = floor((axis < 2 ? 38 : 12) * (random_unit(&seed) - 0.5));
        }
        ask(kind, handle, p, answers);
        fprintf(file, "%g %g %g %lu %lu\n", p[0], p[1], p[2], answers[0], answers[1]);
    }
    CHECK(fclose(file) == 0);
    WITH_KIND(kind, FREE)
}

static void check_answers(const char *release, int kind, const unsigned char *bytes, size_t size,
                          uint32_t flags) {
    const polyloc_options options = {sizeof options, 0, 0, flags, 0};
    any_handle handle;
    polyloc_error error;
    WITH_KIND(kind, OPEN)
    CHECK_ERROR(error, POLYLOC_OK, "");
    FILE *file = open_file(release, kind, "txt", "r");
    double p[3];
    unsigned long right[2], answers[2];
    int count = 0;
    for (; fscanf(file, "%lf %lf %lf %lu %lu", p, p + 1, p + 2, right, right + 1) == 5; count++) {
        ask(kind, handle, p, answers);
        if (!CHECK(answers[0] == right[0] && answers[1] == right[1])) {
            fprintf(stderr, "  in %s/%s.txt, line %d\n", release, NAMES[kind], count + 1);
        }
    }
    CHECK_EQ(count, QUERIES);
    fclose(file);
    WITH_KIND(kind, FREE)
}

static void check_fixture(const char *release, int kind, unsigned char *bytes) {
    FILE *file = open_file(release, kind, "polyloc", "rb");
    const size_t size = fread(bytes, 1, MOST_BYTES, file);
    fclose(file);
    polyloc_saved_info info;
    CHECK_OK(polyloc_saved_inspect(bytes, size, &info, NULL));
    CHECK(info.bytes == size && (int)info.kind == kind);
    check_answers(release, kind, bytes, size, 0);
    check_answers(release, kind, bytes, size, POLYLOC_FLAG_BORROW | POLYLOC_FLAG_PORTABLE);

    /* The geometry alone must be enough, as it will have to be once the indexes have changed. */
    bytes[36] = 1;
    CHECK_OK(polyloc_saved_inspect(bytes, size, &info, NULL));
    CHECK_EQ(info.needs_rebuild, 1);
    check_answers(release, kind, bytes, size, POLYLOC_FLAG_TRUSTED);
}

int main(int count, char **arguments) {
    static unsigned char room[MOST_BYTES + 64];
    unsigned char *bytes = room + (64 - (uintptr_t)room % 64) % 64;
    for (int kind = POLYGON; kind < KINDS; kind++) {
        if (count > 1) write_fixture(arguments[1], kind, bytes);
        for (size_t i = 0; i < COUNT(RELEASES); i++) check_fixture(RELEASES[i], kind, bytes);
    }
    return checks_done();
}
