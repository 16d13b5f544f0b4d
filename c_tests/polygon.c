/* Polygon membership: every method, both fill rules, batches, the handle-free form and bad input.
 */
#include <math.h>

#include "check.h"

static const uint32_t METHODS[] = {POLYLOC_AUTO,   POLYLOC_HIERARCHY,  POLYLOC_SLABS,
                                   POLYLOC_CHAINS, POLYLOC_TRAPEZOIDS, POLYLOC_SCAN};

/* The square [0, 8]^2, and within it [2, 6]^2, wound the same way. */
static const double FRAME[] = {0, 0, 8, 0, 8, 8, 0, 8, 2, 2, 6, 2, 6, 6, 2, 6};
static const uint32_t FRAME_SIZES[] = {4, 4};

static polyloc_location in_square(double low, double high, double x, double y) {
    if (x < low || x > high || y < low || y > high) return POLYLOC_OUTSIDE;
    return x > low && x < high && y > low && y < high ? POLYLOC_INSIDE : POLYLOC_BOUNDARY;
}

static polyloc_location in_frame(uint32_t fill_rule, double x, double y) {
    polyloc_location inner = in_square(2, 6, x, y);
    if (inner == POLYLOC_OUTSIDE) return in_square(0, 8, x, y);
    return inner == POLYLOC_INSIDE && fill_rule == POLYLOC_EVEN_ODD ? POLYLOC_OUTSIDE : inner;
}

static void answers_on_a_lattice(polyloc_options options) {
    enum { SIDE = 21, QUERIES = SIDE * SIDE };
    polyloc_points vertices = polyloc_points_xy(FRAME, 8);
    polyloc_indices sizes = polyloc_indices_u32(FRAME_SIZES, 2);
    polyloc_polygon *polygon;
    REQUIRE(polyloc_polygon_create(&vertices, &sizes, &options, &polygon, NULL) == POLYLOC_OK);

    double xy[2 * QUERIES];
    for (int i = 0; i < QUERIES; i++) {
        xy[2 * i] = i % SIDE * 0.5 - 1;
        xy[2 * i + 1] = i / SIDE * 0.5 - 1;
    }
    polyloc_points queries = polyloc_points_xy(xy, QUERIES);
    polyloc_location locations[QUERIES], scanned;
    bool contained[QUERIES], owned[QUERIES];
    CHECK_OK(polyloc_polygon_locate_batch(polygon, &queries, locations));
    CHECK_OK(polyloc_polygon_contains_batch(polygon, &queries, contained));
    CHECK_OK(polyloc_polygon_owns_batch(polygon, &queries, owned));
    for (int i = 0; i < QUERIES; i++) {
        double x = xy[2 * i], y = xy[2 * i + 1];
        polyloc_location expected = in_frame(options.fill_rule, x, y);
        bool owns = in_frame(options.fill_rule, x + 0.1, y + 0.1) == POLYLOC_INSIDE;
        CHECK_EQ(polyloc_polygon_locate(polygon, x, y), expected);
        CHECK_EQ(polyloc_polygon_contains(polygon, x, y), expected != POLYLOC_OUTSIDE);
        CHECK_EQ(polyloc_polygon_owns(polygon, x, y), owns);
        CHECK_EQ(locations[i], expected);
        CHECK_EQ(contained[i], expected != POLYLOC_OUTSIDE);
        CHECK_EQ(owned[i], owns);
        CHECK_OK(polyloc_rings_locate(&vertices, &sizes, options.fill_rule, x, y, &scanned, NULL));
        CHECK_EQ(scanned, expected);
    }

    /* The same lattice as a raster, with one result of padding after each row. */
    polyloc_raster raster = {-1, -1, 0.5, 0.5, SIDE, SIDE, SIDE + 1};
    polyloc_location mask[SIDE][SIDE + 1];
    memset(mask, 9, sizeof mask);
    CHECK_OK(polyloc_polygon_locate_raster(polygon, &raster, mask[0]));
    for (int row = 0; row < SIDE; row++) {
        CHECK(memcmp(mask[row], locations + row * SIDE, SIDE) == 0 && mask[row][SIDE] == 9);
    }

    polyloc_stats stats = POLYLOC_STATS_INIT;
    CHECK_OK(polyloc_polygon_stats(polygon, &stats));
    CHECK_EQ(stats.method, options.method);
    CHECK_EQ(stats.levels == 0, options.method == POLYLOC_SCAN);
    CHECK_EQ(stats.bytes, polyloc_polygon_memory(polygon));
    CHECK(stats.bytes >= sizeof FRAME);
    polyloc_polygon_free(polygon);
}

static void is_exact_at_every_scale(void) {
    for (int exponent = -1070; exponent <= 1020; exponent += 110) {
        double unit = ldexp(1, exponent), xy[] = {0, 0, 6 * unit, 0, 6 * unit, 2 * unit};
        polyloc_points vertices = polyloc_points_xy(xy, 3);
        polyloc_polygon *wedge;
        REQUIRE(polyloc_polygon_create(&vertices, NULL, NULL, &wedge, NULL) == POLYLOC_OK);
        memset(xy, 0, sizeof xy); /* the handle has its own copy */
        double x = 3 * unit;
        CHECK_EQ(polyloc_polygon_locate(wedge, x, unit), POLYLOC_BOUNDARY);
        CHECK_EQ(polyloc_polygon_locate(wedge, x, nextafter(unit, 0)), POLYLOC_INSIDE);
        CHECK_EQ(polyloc_polygon_locate(wedge, x, nextafter(unit, INFINITY)), POLYLOC_OUTSIDE);
        polyloc_polygon_free(wedge);
    }
}

static void only_auto_and_scan_take_crossing_edges(uint32_t method) {
    const double bow_tie[] = {0, 0, 2, 2, 2, 0, 0, 2};
    polyloc_points vertices = polyloc_points_xy(bow_tie, 4);
    polyloc_options options = POLYLOC_OPTIONS_INIT;
    options.method = method;
    polyloc_polygon *polygon;
    polyloc_error error;
    polyloc_status status = polyloc_polygon_create(&vertices, NULL, &options, &polygon, &error);
    if (method == POLYLOC_AUTO || method == POLYLOC_SCAN) {
        CHECK_OK(status);
        CHECK_EQ(polyloc_polygon_locate(polygon, 0.25, 1), POLYLOC_INSIDE);
        CHECK_EQ(polyloc_polygon_locate(polygon, 1, 0.25), POLYLOC_OUTSIDE);
    } else {
        CHECK_EQ(status, POLYLOC_INVALID_GEOMETRY);
        CHECK(polygon == NULL && error.x == 1 && error.y == 1);
        CHECK_EQ(error.element_kind, POLYLOC_ELEMENT_EDGE);
        CHECK(error.element[0] + error.element[1] == 2 && error.element[0] != 1);
    }
    polyloc_polygon_free(polygon);
}

static void answers_nothing(const polyloc_polygon *polygon, double x, double y) {
    CHECK_EQ(polyloc_polygon_locate(polygon, x, y), POLYLOC_OUTSIDE);
    CHECK(!polyloc_polygon_contains(polygon, x, y) && !polyloc_polygon_owns(polygon, x, y));
}

static void takes_empty_shapes_and_bad_queries(void) {
    polyloc_points none = polyloc_points_xy(NULL, 0), square = polyloc_points_xy(FRAME, 4);
    polyloc_polygon *empty, *polygon;
    REQUIRE(polyloc_polygon_create(&none, NULL, NULL, &empty, NULL) == POLYLOC_OK);
    REQUIRE(polyloc_polygon_create(&square, NULL, NULL, &polygon, NULL) == POLYLOC_OK);
    answers_nothing(empty, 0, 0);
    answers_nothing(NULL, 1, 1);
    answers_nothing(polygon, NAN, 1);
    answers_nothing(polygon, 1, -INFINITY);
    CHECK_EQ(polyloc_polygon_memory(NULL), 0);

    polyloc_location locations[4];
    bool flags[4];
    polyloc_stats stats = POLYLOC_STATS_INIT, unsized = {0, 0, 0, 0, 0};
    polyloc_raster raster = {0, 0, 1, 1, 2, 2, 0}, narrow = {0, 0, 1, 1, 2, 2, 1};
    CHECK_OK(polyloc_polygon_locate_batch(polygon, &none, NULL));
    const polyloc_status refusals[] = {
        polyloc_polygon_locate_batch(NULL, &square, locations),
        polyloc_polygon_locate_batch(polygon, NULL, locations),
        polyloc_polygon_locate_batch(polygon, &square, NULL),
        polyloc_polygon_contains_batch(NULL, &square, flags),
        polyloc_polygon_contains_batch(polygon, &square, NULL),
        polyloc_polygon_owns_batch(NULL, &square, flags),
        polyloc_polygon_owns_batch(polygon, &square, NULL),
        polyloc_polygon_locate_raster(NULL, &raster, locations),
        polyloc_polygon_locate_raster(polygon, NULL, locations),
        polyloc_polygon_locate_raster(polygon, &raster, NULL),
        polyloc_polygon_locate_raster(polygon, &narrow, locations),
        polyloc_polygon_stats(NULL, &stats),
        polyloc_polygon_stats(polygon, NULL),
        polyloc_polygon_stats(polygon, &unsized),
        polyloc_rings_locate(&square, NULL, POLYLOC_EVEN_ODD, 1, 1, NULL, NULL),
        polyloc_rings_locate(&square, NULL, 2, 1, 1, locations, NULL),
    };
    for (size_t i = 0; i < COUNT(refusals); i++) CHECK_EQ(refusals[i], POLYLOC_INVALID_ARGUMENT);
    polyloc_polygon_free(empty);
    polyloc_polygon_free(polygon);
}

int main(void) {
    for (size_t i = 0; i < COUNT(METHODS); i++) {
        polyloc_options options = POLYLOC_OPTIONS_INIT;
        options.method = METHODS[i];
        for (unsigned variant = 0; variant < 4; variant++) {
            options.fill_rule = variant & 1 ? POLYLOC_NON_ZERO : POLYLOC_EVEN_ODD;
            options.flags = variant & 2 ? POLYLOC_FLAG_PORTABLE : 0;
            answers_on_a_lattice(options);
        }
        only_auto_and_scan_take_crossing_edges(METHODS[i]);
    }
    is_exact_at_every_scale();
    takes_empty_shapes_and_bad_queries();
    return checks_done();
}
