/* The regions of a drawing, and the painted outline of overlapping contours. */
#include "check.h"
#include <math.h>

static void regions(void) {
    const double ends[] = {1, 0, 1, 4, 3, 0, 3, 4, 0, 1, 4, 1, 0, 3, 2.95, 3};
    const polyloc_points lines = polyloc_points_xy(ends, 8);
    polyloc_mesh *mesh;
    polyloc_error error;
    CHECK_OK(polyloc_mesh_create_from_lines(&lines, NULL, 0, NULL, &mesh, NULL));
    CHECK_EQ(polyloc_mesh_locate(mesh, 2, 2), POLYLOC_NONE);
    polyloc_mesh_free(mesh);

    CHECK_OK(polyloc_mesh_create_from_lines(&lines, NULL, 0.1, NULL, &mesh, NULL));
    CHECK_EQ(polyloc_mesh_locate(mesh, 2, 2), 0);
    CHECK_EQ(polyloc_mesh_edge_above(mesh, 2.99, 2), 3);
    double vertices[13][2] = {{0}};
    CHECK_EQ(polyloc_mesh_vertices(mesh, NULL, 0), 12);
    CHECK_EQ(polyloc_mesh_vertices(mesh, vertices[0], 11), 12);
    CHECK(vertices[7][0] == 2.95 && vertices[8][0] == 1 && vertices[11][0] == 0);
    polyloc_mesh_free(mesh);

    polyloc_mesh_create_from_lines(&lines, NULL, NAN, NULL, &mesh, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "gap");
    CHECK(mesh == NULL && polyloc_mesh_vertices(mesh, NULL, 0) == 0);
}

static void outline(void) {
    const double bars[] = {4, 0, 6, 0, 6, 10, 4, 10, 0, 4, 10, 4, 10, 6, 0, 6};
    const uint32_t sizes[] = {4, 4};
    const polyloc_points points = polyloc_points_xy(bars, 8);
    const polyloc_indices ring_sizes = polyloc_indices_u32(sizes, 2);
    polyloc_options options = POLYLOC_OPTIONS_INIT;
    options.fill_rule = POLYLOC_NON_ZERO;
    polyloc_polygon *cross;
    polyloc_segments *painted;
    polyloc_closest nearest;
    polyloc_error error;
    CHECK_OK(polyloc_polygon_create(&points, &ring_sizes, &options, &cross, NULL));
    CHECK_OK(polyloc_segments_create_from_outline(cross, NULL, &painted, NULL));
    CHECK(polyloc_polygon_signed_distance(cross, 5, 4) == 0);
    polyloc_polygon_free(cross);
    CHECK(polyloc_segments_closest(painted, 5, 4, INFINITY, &nearest) && nearest.distance == 1);
    polyloc_segments_free(painted);

    polyloc_segments_create_from_outline(NULL, NULL, &painted, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "NULL");
}

int main(void) {
    regions();
    outline();
    return checks_done();
}
