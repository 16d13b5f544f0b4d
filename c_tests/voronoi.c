/* The lists of nearby sites, and diagrams, over a three by three lattice numbered by rows. */
#include "check.h"
#include <math.h>

static const double LATTICE[] = {0, 0, 2, 0, 4, 0, 0, 2, 2, 2, 4, 2, 0, 4, 2, 4, 4, 4};
static const double ASKED[] = {3, 3, 0.5, 2, -1e300, 3, 1, 1e300, NAN, 0};
static const uint32_t NEAREST[] = {4, 3, 3, 6, POLYLOC_NONE};

static void lists(const polyloc_sites *sites) {
    const polyloc_points queries = polyloc_points_xy(ASKED, COUNT(NEAREST));
    const uint32_t tied[] = {4, 5, 7, 8, 1};
    uint32_t out[10 * COUNT(NEAREST)];
    CHECK_EQ(polyloc_sites_k_nearest(sites, 3, 3, out, 5), 5);
    CHECK(memcmp(out, tied, sizeof tied) == 0);
    CHECK_EQ(polyloc_sites_k_nearest(sites, 3, 3, out, COUNT(out)), 9);
    CHECK_EQ(polyloc_sites_k_nearest(sites, 3, 3, NULL, 5), 0);
    CHECK_EQ(polyloc_sites_k_nearest(NULL, 3, 3, out, 5), 0);

    CHECK_OK(polyloc_sites_k_nearest_batch(sites, &queries, out, 10));
    for (size_t i = 0; i < COUNT(NEAREST); i++) {
        CHECK(out[10 * i] == NEAREST[i] && out[10 * i + 9] == POLYLOC_NONE);
    }
    CHECK_OK(polyloc_sites_k_nearest_batch(sites, &queries, NULL, 0));
    CHECK_EQ(polyloc_sites_k_nearest_batch(sites, &queries, NULL, 1), POLYLOC_INVALID_ARGUMENT);
    CHECK_EQ(polyloc_sites_k_nearest_batch(sites, &queries, out, SIZE_MAX / 2), POLYLOC_LIMIT);

    CHECK_EQ(polyloc_sites_in_disc(sites, 2, 2, 2, NULL, 0), 5);
    CHECK(polyloc_sites_in_disc(sites, 2, 2, nextafter(2, 0), out, 1) == 1 && out[0] == 4);
    CHECK_EQ(polyloc_sites_in_disc(sites, 2, 2, INFINITY, out, 1), 9);
    CHECK_EQ(polyloc_sites_in_disc(NULL, 2, 2, 2, out, 1), 0);
}

/* The cells of the sites, as half-edges, make a diagram that answers as the sites do. */
static void diagram_of_cells(const polyloc_sites *sites) {
    double ends[24][4];
    uint32_t faces[24], out[COUNT(NEAREST)];
    uint8_t open_ends[24];
    size_t count = 0;
    for (uint32_t site = 0; site < 9; site++) {
        polyloc_cell_edge cell[4];
        const size_t sides = polyloc_sites_cell(sites, site, cell, COUNT(cell));
        REQUIRE(sides <= COUNT(cell) && count + sides <= COUNT(faces));
        for (size_t i = 0; i < sides; i++, count++) {
            const polyloc_cell_edge e = cell[i];
            const int back = e.flags & POLYLOC_CELL_OPEN_START ? 1 : 0;
            const int on = e.flags & POLYLOC_CELL_OPEN_END ? 1 : 0;
            ends[count][0] = e.x0 - back * e.dx, ends[count][1] = e.y0 - back * e.dy;
            ends[count][2] = e.x1 + on * e.dx, ends[count][3] = e.y1 + on * e.dy;
            faces[count] = site, open_ends[count] = (uint8_t)e.flags;
        }
    }
    const polyloc_points vertices = polyloc_points_xy(&ends[0][0], 2 * count);
    const polyloc_points queries = polyloc_points_xy(ASKED, COUNT(NEAREST));
    const polyloc_edges edges = {{0}, polyloc_indices_u32(faces, count), {0}};
    polyloc_diagram *built, *diagram;
    polyloc_error error;
    REQUIRE(polyloc_diagram_create(&vertices, &edges, open_ends, NULL, &built, NULL) == POLYLOC_OK);

    const size_t size = polyloc_diagram_save(built, NULL, 0);
    void *bytes = malloc(size);
    CHECK_EQ(polyloc_diagram_save(built, bytes, size), size);
    REQUIRE(polyloc_diagram_open(bytes, size, NULL, &diagram, NULL) == POLYLOC_OK);
    CHECK_EQ(polyloc_diagram_memory(diagram), polyloc_diagram_memory(built));
    polyloc_diagram_free(built), free(bytes);

    CHECK_OK(polyloc_diagram_locate_batch(diagram, &queries, out));
    for (size_t i = 0; i < COUNT(NEAREST); i++) {
        CHECK_EQ(out[i], NEAREST[i]);
        CHECK_EQ(polyloc_diagram_locate(diagram, ASKED[2 * i], ASKED[2 * i + 1]), NEAREST[i]);
    }
    polyloc_diagram_free(diagram);

    /* Without their open ends, the outer cells run into one another. */
    polyloc_diagram_create(&vertices, &edges, NULL, NULL, &diagram, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_GEOMETRY, "edge");
    polyloc_diagram_create(&vertices, NULL, NULL, NULL, &diagram, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "edges is NULL");
    CHECK(!diagram && polyloc_diagram_locate(diagram, 0, 0) == POLYLOC_NONE);
    CHECK_EQ(polyloc_diagram_memory(diagram), 0);
}

int main(void) {
    const polyloc_points points = polyloc_points_xy(LATTICE, 9);
    const uint32_t methods[] = {POLYLOC_AUTO, POLYLOC_SLABS, POLYLOC_SCAN};
    for (size_t i = 0; i < COUNT(methods); i++) {
        const polyloc_options options = {sizeof options, methods[i], 0, 0, 0};
        polyloc_sites *built, *sites;
        REQUIRE(polyloc_sites_create(&points, &options, &built, NULL) == POLYLOC_OK);
        const size_t size = polyloc_sites_save(built, NULL, 0);
        void *bytes = malloc(size);
        CHECK_EQ(polyloc_sites_save(built, bytes, size), size);
        REQUIRE(polyloc_sites_open(bytes, size, NULL, &sites, NULL) == POLYLOC_OK);
        polyloc_sites_free(built), free(bytes);
        lists(sites);
        diagram_of_cells(sites);
        polyloc_sites_free(sites);
    }
    return checks_done();
}
