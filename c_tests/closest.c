/* Closest points, distances, pick radii, nearest segments and paths. */
#include "check.h"
#include <math.h>

static const double SQUARE[] = {0, 0, 4, 0, 4, 4, 0, 4}, ASKED[] = {1, 2, 7, 8, 2, -3};
static polyloc_points square, queries;

static bool is(polyloc_closest found, double x, double y, double distance, uint32_t edge) {
    return found.x == x && found.y == y && found.distance == distance && found.edge == edge;
}

static void filled(uint32_t flags) {
    const polyloc_options options = {sizeof options, 0, 0, flags, 0};
    const polyloc_faces quad = {.ring_size = 4};
    polyloc_polygon *polygon;
    polyloc_mesh *mesh;
    polyloc_closest one, all[3];
    double distances[3];
    bool hits[3];
    CHECK_OK(polyloc_polygon_create(&square, NULL, &options, &polygon, NULL));
    CHECK_OK(polyloc_mesh_create(&square, &quad, &options, &mesh, NULL));
    CHECK(polyloc_polygon_closest(polygon, 7, 8, 5, 0, &one) && is(one, 4, 4, 5, 1));
    CHECK(polyloc_mesh_closest(mesh, 2, -3, 3, POLYLOC_CLOSEST_F32, &one) && is(one, 2, 0, 3, 0));
    CHECK(!polyloc_mesh_closest(mesh, 7, 8, nextafter(5, 0), 0, &one) && isnan(one.x));
    CHECK(!polyloc_polygon_closest(NULL, 1, 1, 9, 0, NULL) &&
          !polyloc_mesh_closest(mesh, 1, 1, -1, 0, NULL));
    CHECK_OK(polyloc_polygon_closest_batch(polygon, &queries, 4, 0, all));
    CHECK(is(all[0], 1, 2, 0, POLYLOC_NONE) && all[1].face == POLYLOC_NONE &&
          is(all[2], 2, 0, 3, 0));
    CHECK_OK(polyloc_mesh_closest_batch(mesh, &queries, INFINITY, 0, all));
    CHECK(is(all[1], 4, 4, 5, 1) && all[1].face == 0);
    CHECK_EQ(polyloc_mesh_closest_batch(mesh, &queries, 1, 2, all), POLYLOC_INVALID_ARGUMENT);
    CHECK_OK(polyloc_polygon_signed_distance_batch(polygon, &queries, distances));
    CHECK(distances[0] == -1 && distances[1] == 5 &&
          polyloc_polygon_signed_distance(polygon, 4, 1) == 0);
    CHECK_OK(polyloc_polygon_hit_batch(polygon, &queries, 3, hits));
    CHECK(hits[0] && !hits[1] && hits[2]);
    CHECK(polyloc_polygon_hit(polygon, 7, 8, 5) && !polyloc_polygon_hit(polygon, 1, 1, NAN));
    polyloc_polygon_free(polygon);
    polyloc_mesh_free(mesh);
}

static void segments(void) {
    polyloc_segments *rails;
    polyloc_closest one, all[3];
    polyloc_error error;
    uint32_t nearest[3];
    bool hits[3];
    CHECK_OK(polyloc_segments_create(&square, NULL, NULL, &rails, NULL));
    CHECK_EQ(polyloc_segments_nearest(rails, 1, 3), 1);
    CHECK(polyloc_segments_closest(rails, 1, 3, 1, &one) && is(one, 1, 4, 1, 1));
    CHECK(polyloc_segments_hit(rails, 1, 2, 2) && !polyloc_segments_hit(rails, 1, 2, 1.99));
    CHECK_OK(polyloc_segments_nearest_batch(rails, &queries, nearest));
    CHECK_OK(polyloc_segments_closest_batch(rails, &queries, 9, all));
    CHECK_OK(polyloc_segments_hit_batch(rails, &queries, 2, hits));
    CHECK(nearest[0] == 0 && nearest[1] == 1 && is(all[2], 2, 0, 3, 0) && hits[0] && !hits[2]);
    CHECK(polyloc_segments_memory(rails) > 0 && polyloc_segments_memory(NULL) == 0);
    polyloc_segments_free(rails);
    const polyloc_points odd = polyloc_points_xy(SQUARE, 3);
    polyloc_segments_create(&odd, NULL, NULL, &rails, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "pair up");
    CHECK_EQ(polyloc_segments_nearest(rails, 0, 0), POLYLOC_NONE);
}

static void paths(void) {
    /* The upper half of the circle of radius 10. */
    uint8_t verbs[] = {POLYLOC_PATH_MOVE, POLYLOC_PATH_ARC};
    const double values[] = {10, 0, 10, 10, 0, 0, 1, -10, 0};
    polyloc_path path = {verbs, 2, values, 9};
    polyloc_polygon *dome;
    polyloc_segments *arch;
    polyloc_error error;
    CHECK_OK(polyloc_polygon_create_from_path(&path, 0.001, NULL, &dome, NULL));
    CHECK_OK(polyloc_segments_create_from_path(&path, 0.001, NULL, &arch, NULL));
    CHECK(polyloc_polygon_contains(dome, 6, 7.99) && !polyloc_polygon_contains(dome, 6, 8.01));
    CHECK(polyloc_segments_hit(arch, 6, 8, 0.001) && !polyloc_segments_hit(arch, 0, 0, 9));
    CHECK_EQ(polyloc_segments_nearest(arch, 0, 0), 1);
    polyloc_polygon_free(dome);
    polyloc_segments_free(arch);
    polyloc_polygon_create_from_path(&path, 1e-300, NULL, &dome, &error);
    CHECK_ERROR(error, POLYLOC_LIMIT, "tolerance");
    polyloc_segments_create_from_path(&path, 0, NULL, &arch, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "tolerance");
    path.value_count = 8;
    CHECK_EQ(polyloc_polygon_create_from_path(&path, 1, NULL, &dome, NULL),
             POLYLOC_INVALID_ARGUMENT);
    verbs[1] = 99;
    CHECK_EQ(polyloc_polygon_create_from_path(&path, 1, NULL, &dome, &error),
             POLYLOC_INVALID_ARGUMENT);
    CHECK(error.element_kind == POLYLOC_ELEMENT_COMMAND && error.element[0] == 1);
}

int main(void) {
    square = polyloc_points_xy(SQUARE, 4), queries = polyloc_points_xy(ASKED, 3);
    filled(0);
    filled(POLYLOC_FLAG_INDEX_CLOSEST);
    segments();
    paths();
    return checks_done();
}
