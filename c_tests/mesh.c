/* Mesh location: every method, every way to give faces, batches, rasters and bad queries. */
#include <fenv.h>
#include <math.h>

#include "check.h"

enum { CELLS = 12, SIDE = CELLS + 1, STEPS = 2 * CELLS + 5, QUERIES = STEPS * STEPS };

static const uint32_t METHODS[] = {POLYLOC_AUTO,   POLYLOC_HIERARCHY,  POLYLOC_SLABS,
                                   POLYLOC_CHAINS, POLYLOC_TRAPEZOIDS, POLYLOC_SCAN};

static polyloc_mesh *build(const double *xy, size_t count, polyloc_faces faces,
                           const polyloc_options *options) {
    polyloc_points vertices = polyloc_points_xy(xy, count);
    polyloc_mesh *mesh;
    REQUIRE(polyloc_mesh_create(&vertices, &faces, options, &mesh, NULL) == POLYLOC_OK);
    return mesh;
}

/* CELLS by CELLS unit squares, numbered row by row. */
static polyloc_mesh *build_board(const polyloc_options *options) {
    double xy[2 * SIDE * SIDE];
    uint32_t quads[CELLS * CELLS][4];
    for (int i = 0; i < SIDE * SIDE; i++) {
        xy[2 * i] = i % SIDE;
        xy[2 * i + 1] = i / SIDE;
    }
    for (uint32_t cell = 0; cell < CELLS * CELLS; cell++) {
        uint32_t first = cell / CELLS * SIDE + cell % CELLS;
        const uint32_t quad[] = {first, first + 1, first + SIDE + 1, first + SIDE};
        memcpy(quads[cell], quad, sizeof quad);
    }
    polyloc_faces faces = {.indices = polyloc_indices_u32(quads[0], 4 * CELLS * CELLS),
                           .ring_size = 4};
    return build(xy, SIDE * SIDE, faces, options);
}

static uint32_t square_containing(double x, double y) {
    if (x < 0 || y < 0 || x > CELLS || y > CELLS) return POLYLOC_NONE;
    return (uint32_t)(fmax(ceil(y) - 1, 0) * CELLS + fmax(ceil(x) - 1, 0));
}

static void answers_on_a_board(const polyloc_options *options) {
    polyloc_mesh *mesh = build_board(options);
    double xy[2 * QUERIES];
    for (int i = 0; i < QUERIES; i++) {
        xy[2 * i] = i % STEPS * 0.5 - 1;
        xy[2 * i + 1] = i / STEPS * 0.5 - 1;
    }
    polyloc_points queries = polyloc_points_xy(xy, QUERIES);
    polyloc_raster raster = {-1, -1, 0.5, 0.5, STEPS, STEPS, 0};
    uint32_t faces[QUERIES], owners[QUERIES], pixels[QUERIES];
    CHECK_OK(polyloc_mesh_locate_batch(mesh, &queries, faces));
    CHECK_OK(polyloc_mesh_owner_batch(mesh, &queries, owners));
    CHECK_OK(polyloc_mesh_locate_raster(mesh, &raster, pixels));
    for (int i = 0; i < QUERIES; i++) {
        double x = xy[2 * i], y = xy[2 * i + 1];
        uint32_t face = square_containing(x, y), owner = square_containing(x + 0.1, y + 0.1);
        CHECK_EQ(polyloc_mesh_locate(mesh, x, y), face);
        CHECK_EQ(polyloc_mesh_owner(mesh, x, y), owner);
        CHECK_EQ(faces[i], face);
        CHECK_EQ(pixels[i], face);
        CHECK_EQ(owners[i], owner);
    }

    polyloc_stats stats = POLYLOC_STATS_INIT;
    CHECK_OK(polyloc_mesh_stats(mesh, &stats));
    CHECK_EQ(stats.method, options->method);
    CHECK_EQ(stats.nodes == 0, options->method == POLYLOC_SCAN);
    CHECK_EQ(stats.bytes, polyloc_mesh_memory(mesh));
    CHECK(stats.bytes >= sizeof(double[2 * SIDE * SIDE]));
    polyloc_mesh_free(mesh);
}

static void takes_an_unwelded_soup(const polyloc_options *options) {
    /* A flat triangle, then a large one, then two that meet it in a T-junction at (2, 2). */
    const double xy[] = {0, 0, 1, 1, 2, 2, 0, 0, 4, 0, 0, 4, 4, 0, 2, 2, 4, 4, 2, 2, 4, 4, 0, 4};
    polyloc_mesh *mesh = build(xy, 12, (polyloc_faces){0}, options);
    CHECK_EQ(polyloc_mesh_locate(mesh, 1, 1), 1);
    CHECK_EQ(polyloc_mesh_locate(mesh, 2, 2), 1);
    CHECK_EQ(polyloc_mesh_locate(mesh, 3, 3), 2);
    CHECK_EQ(polyloc_mesh_locate(mesh, 2, 3), 3);
    polyloc_mesh_free(mesh);
}

static void takes_faces_with_holes_and_islands(const polyloc_options *options) {
    const double xy[] = {0,  0, 9,  0, 9,  9, 0, 9, /* face 70 */
                         4,  4, 5,  4, 4,  5,       /* face 5, in the hole */
                         2,  2, 7,  2, 7,  7, 2, 7, /* the hole in face 70 */
                         10, 0, 12, 0, 10, 2};      /* an island of face 70 */
    const uint32_t sizes[] = {4, 3, 4, 3}, numbers[] = {70, 5, 70, 70};
    polyloc_faces faces = {.ring_sizes = polyloc_indices_u32(sizes, 4),
                           .ring_faces = polyloc_indices_u32(numbers, 4)};
    polyloc_mesh *mesh = build(xy, 14, faces, options);
    CHECK_EQ(polyloc_mesh_locate(mesh, 1, 1), 70);
    CHECK_EQ(polyloc_mesh_locate(mesh, 3, 3), POLYLOC_NONE);
    CHECK_EQ(polyloc_mesh_locate(mesh, 4.25, 4.25), 5);
    CHECK_EQ(polyloc_mesh_locate(mesh, 10.5, 0.5), 70);
    polyloc_mesh_free(mesh);
}

static void only_auto_and_scan_take_overlaps(const polyloc_options *options) {
    const double nested[] = {1, 1, 3, 1, 1, 3, 0, 0, 9, 0, 0, 9};
    polyloc_points vertices = polyloc_points_xy(nested, 6);
    polyloc_faces triangles = {0};
    polyloc_mesh *mesh;
    polyloc_error error;
    polyloc_status status = polyloc_mesh_create(&vertices, &triangles, options, &mesh, &error);
    if (options->method == POLYLOC_AUTO || options->method == POLYLOC_SCAN) {
        CHECK_OK(status);
        CHECK_EQ(polyloc_mesh_locate(mesh, 1.5, 1.5), 0);
        CHECK_EQ(polyloc_mesh_locate(mesh, 4, 4), 1);
    } else {
        CHECK_EQ(status, POLYLOC_INVALID_GEOMETRY);
        CHECK(mesh == NULL && error.element[0] + error.element[1] == 1);
        CHECK_EQ(error.element_kind, POLYLOC_ELEMENT_FACE);
    }
    polyloc_mesh_free(mesh);
}

static void answers_nothing(const polyloc_mesh *mesh, double x, double y) {
    CHECK_EQ(polyloc_mesh_locate(mesh, x, y), POLYLOC_NONE);
    CHECK_EQ(polyloc_mesh_owner(mesh, x, y), POLYLOC_NONE);
}

static void takes_empty_shapes_and_bad_queries(const polyloc_options *options) {
    polyloc_mesh *empty = build(NULL, 0, (polyloc_faces){0}, options), *mesh = build_board(options);
    answers_nothing(empty, 0, 0);
    answers_nothing(NULL, 1, 1);
    answers_nothing(mesh, 1, NAN);
    answers_nothing(mesh, INFINITY, 1);
    CHECK_EQ(polyloc_mesh_memory(NULL), 0);

    const double xy[] = {NAN, 1};
    polyloc_points query = polyloc_points_xy(xy, 1);
    polyloc_raster raster = {0, 0, 1, 1, 1, 1, 0};
    polyloc_stats stats = POLYLOC_STATS_INIT;
    uint32_t face = 0;
    CHECK_OK(polyloc_mesh_locate_batch(mesh, &query, &face));
    CHECK_EQ(face, POLYLOC_NONE);
    const polyloc_status refusals[] = {
        polyloc_mesh_locate_batch(NULL, &query, &face),
        polyloc_mesh_locate_batch(mesh, NULL, &face),
        polyloc_mesh_locate_batch(mesh, &query, NULL),
        polyloc_mesh_owner_batch(NULL, &query, &face),
        polyloc_mesh_owner_batch(mesh, &query, NULL),
        polyloc_mesh_locate_raster(NULL, &raster, &face),
        polyloc_mesh_locate_raster(mesh, &raster, NULL),
        polyloc_mesh_stats(NULL, &stats),
        polyloc_mesh_stats(mesh, NULL),
    };
    for (size_t i = 0; i < COUNT(refusals); i++) CHECK_EQ(refusals[i], POLYLOC_INVALID_ARGUMENT);
    polyloc_mesh_free(empty);
    polyloc_mesh_free(mesh);
}

/* A triangle that spans many cells is scanned row by row, where a level side has no slope. */
static void a_large_level_triangle_raises_no_exception(const polyloc_options *options) {
    enum { SMALL = 400, TRIANGLES = SMALL + 1 };
    static double xy[TRIANGLES][6];
    for (int i = 0; i < TRIANGLES; i++) {
        const double x = i < SMALL ? i % 20 : 20, y = i < SMALL ? i / 20 : 0;
        const double side = i < SMALL ? 1 : 20;
        const double corners[6] = {x, y, x + side, y, x, y + side};
        for (int k = 0; k < 6; k++) xy[i][k] = corners[k];
    }
    const polyloc_points vertices = polyloc_points_xy(&xy[0][0], 3 * TRIANGLES);
    const polyloc_faces faces = {0};
    polyloc_mesh *mesh;
    feclearexcept(FE_ALL_EXCEPT);
    REQUIRE(polyloc_mesh_create(&vertices, &faces, options, &mesh, NULL) == POLYLOC_OK);
    CHECK_EQ(polyloc_mesh_locate(mesh, 25, 5), SMALL);
    CHECK_EQ(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), 0);
    polyloc_mesh_free(mesh);
}

int main(void) {
    for (size_t i = 0; i < 2 * COUNT(METHODS); i++) {
        polyloc_options options = POLYLOC_OPTIONS_INIT;
        options.method = METHODS[i / 2];
        options.flags = i % 2 ? POLYLOC_FLAG_PORTABLE : 0;
        answers_on_a_board(&options);
        takes_an_unwelded_soup(&options);
        a_large_level_triangle_raises_no_exception(&options);
        takes_faces_with_holes_and_islands(&options);
        only_auto_and_scan_take_overlaps(&options);
        takes_empty_shapes_and_bad_queries(&options);
    }
    return checks_done();
}
