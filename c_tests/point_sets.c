/* Nearest sites and range search, over a three by three lattice numbered by rows. */
#include "check.h"
#include <math.h>

static double xy[] = {0, 0, 2, 0, 4, 0, 0, 2, 2, 2, 4, 2, 0, 4, 2, 4, 4, 4};
static const double ASKED[] = {2.5, 2.5, 3, 3, -1e300, 4, NAN, 0};

static unsigned as_bits(const uint32_t *indices, size_t count) {
    unsigned bits = 0;
    while (count--) bits |= 1u << indices[count];
    return bits;
}

static void sites(const polyloc_points *points, const polyloc_points *queries) {
    const uint32_t expected[] = {4, 4, 6, POLYLOC_NONE};
    polyloc_sites *sites;
    polyloc_cell_edge cell[4];
    uint32_t out[4];
    REQUIRE(polyloc_sites_create(points, NULL, &sites, NULL) == POLYLOC_OK);
    CHECK_OK(polyloc_sites_nearest_batch(sites, queries, out));
    for (size_t i = 0; i < 4; i++) {
        CHECK_EQ(polyloc_sites_nearest(sites, ASKED[2 * i], ASKED[2 * i + 1]), expected[i]);
        CHECK_EQ(out[i], expected[i]);
    }
    CHECK_EQ(polyloc_sites_cell(sites, 4, cell, 4), 4);
    for (size_t i = 0; i < 4; i++) {
        CHECK(fabs(cell[i].x0 - 2) == 1 && fabs(cell[i].y1 - 2) == 1 && cell[i].flags == 0);
    }
    CHECK_EQ(polyloc_sites_cell(sites, 0, cell, 4), 2);
    CHECK(cell[0].neighbour == 1 && cell[0].flags == POLYLOC_CELL_OPEN_START && cell[0].dy > 0);
    CHECK(cell[1].neighbour == 3 && cell[1].flags == POLYLOC_CELL_OPEN_END && cell[1].dx < 0);
    CHECK_EQ(polyloc_sites_cell(sites, 9, cell, 4), 0);
    CHECK(polyloc_sites_memory(sites) > 0);
    polyloc_sites_free(sites);
}

static void range(const polyloc_points *points, const polyloc_points *queries) {
    const double corners[] = {0, 0, 4, 0, 0, 4};
    const polyloc_points triangle = polyloc_points_xy(corners, 3);
    polyloc_range *range;
    polyloc_polygon *lasso;
    uint32_t found[9];
    size_t counts[4];
    REQUIRE(polyloc_range_create(points, NULL, &range, NULL) == POLYLOC_OK);
    REQUIRE(polyloc_polygon_create(&triangle, NULL, NULL, &lasso, NULL) == POLYLOC_OK);
    CHECK_EQ(polyloc_range_count(range, 4, 2, 1, -INFINITY), 4);
    CHECK_EQ(polyloc_range_count(range, NAN, 0, 4, 4), 0);
    CHECK_EQ(polyloc_range_dominated(range, 2, INFINITY), 6);
    CHECK_OK(polyloc_range_dominated_batch(range, queries, counts));
    CHECK(counts[0] == 4 && counts[1] == 4 && counts[2] == 0 && counts[3] == 0);
    CHECK_EQ(as_bits(found, polyloc_range_in_rectangle(range, 2, 2, 9, 9, found, 9)), 0660);
    CHECK_EQ(as_bits(found, polyloc_range_in_disc(range, 2, 2, 2, found, 9)), 0272);
    CHECK_EQ(as_bits(found, polyloc_range_in_polygon(range, lasso, found, 9)), 0137);
    found[2] = 99;
    CHECK(polyloc_range_in_disc(range, 0, 0, INFINITY, found, 2) == 9 && found[2] == 99);
    CHECK_EQ(polyloc_range_in_polygon(range, NULL, found, 9), 0);
    CHECK(polyloc_range_memory(range) > 0);
    polyloc_polygon_free(lasso);
    polyloc_range_free(range);
}

static void faults(const polyloc_points *points) {
    polyloc_sites *sites;
    polyloc_range *range;
    polyloc_error error;
    xy[7] = INFINITY;
    polyloc_sites_create(points, NULL, &sites, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_GEOMETRY, "vertex 3");
    polyloc_range_create(points, NULL, &range, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_GEOMETRY, "vertex 3");
    CHECK(polyloc_sites_nearest(sites, 0, 0) == POLYLOC_NONE &&
          polyloc_sites_cell(sites, 0, NULL, 0) == 0);
    CHECK(polyloc_range_count(range, 0, 0, 9, 9) == 0 && polyloc_range_dominated(range, 9, 9) == 0);
    CHECK_EQ(polyloc_sites_memory(sites) + polyloc_range_memory(range), 0);
    polyloc_sites_free(sites), polyloc_range_free(range);
}

int main(void) {
    const polyloc_points points = polyloc_points_xy(xy, 9), queries = polyloc_points_xy(ASKED, 4);
    sites(&points, &queries);
    range(&points, &queries);
    faults(&points);
    return checks_done();
}
