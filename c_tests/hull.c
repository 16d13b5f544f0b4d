/* Hulls in the plane and in space. */
#include "check.h"
#include <math.h>

static void in_the_plane(uint32_t method, uint32_t flags) {
    /* A square, with a point inside, one on an edge and a repeated corner. */
    const double xy[] = {1, 1, 4, 0, 4, 4, 2, 4, 0, 4, 0, 0, 4, 4},
                 ways[] = {1, 1, 0, 1, -1, -2, 0, 0, NAN, 1};
    const uint32_t expected[] = {2, 2, 5, 1, POLYLOC_NONE};
    const polyloc_points points = polyloc_points_xy(xy, 7), directions = polyloc_points_xy(ways, 5);
    const polyloc_options options = {sizeof options, method, 0, flags, 0};
    polyloc_hull *hull;
    uint32_t out[5], corners[4] = {9, 9, 9, 9};
    REQUIRE(polyloc_hull_create(&points, &options, &hull, NULL) == POLYLOC_OK);
    CHECK_OK(polyloc_hull_extreme_batch(hull, &directions, out));
    for (size_t i = 0; i < COUNT(expected); i++) {
        CHECK_EQ(polyloc_hull_extreme(hull, ways[2 * i], ways[2 * i + 1]), expected[i]);
        CHECK_EQ(out[i], expected[i]);
    }
    CHECK_EQ(polyloc_hull_corners(hull, NULL, 9), 4);
    CHECK_EQ(polyloc_hull_corners(hull, corners, 3), 4);
    CHECK(corners[0] == 5 && corners[1] == 1 && corners[2] == 2 && corners[3] == 9);
    CHECK(polyloc_hull_memory(hull) > 0);
    CHECK_EQ(polyloc_hull_extreme_batch(hull, &directions, NULL), POLYLOC_INVALID_ARGUMENT);
    polyloc_hull_free(hull);
}

static void in_space(void) {
    const float xyz[] = {0, 0, 0, 4, 0, 0, 0, 4, 0, 0, 0, 4, 1, 1, 1};
    const double asked[] = {1, 1, 1, 1, 1, 2, 1, 3, 1, 0, 0, INFINITY};
    const uint8_t places[] = {POLYLOC_INSIDE, POLYLOC_BOUNDARY, POLYLOC_OUTSIDE, POLYLOC_OUTSIDE};
    const uint32_t supports[] = {1, 3, 2, POLYLOC_NONE};
    polyloc_points points = polyloc_points_xyz_f32(xyz, 5), queries = polyloc_points_xyz(asked, 4);
    polyloc_polyhedron *hull;
    polyloc_error error;
    uint8_t located[4];
    uint32_t extremes[4];
    REQUIRE(polyloc_polyhedron_create(&points, NULL, &hull, NULL) == POLYLOC_OK);
    CHECK_OK(polyloc_polyhedron_locate_batch(hull, &queries, located));
    CHECK_OK(polyloc_polyhedron_extreme_batch(hull, &queries, extremes));
    for (size_t i = 0; i < 4; i++) {
        const double *p = asked + 3 * i;
        CHECK(polyloc_polyhedron_locate(hull, p[0], p[1], p[2]) == places[i] &&
              located[i] == places[i]);
        CHECK(polyloc_polyhedron_extreme(hull, p[0], p[1], p[2]) == supports[i] &&
              extremes[i] == supports[i]);
    }
    CHECK(polyloc_polyhedron_memory(hull) > 0);
    queries.z = points.z = NULL;
    CHECK_EQ(polyloc_polyhedron_locate_batch(hull, &queries, located), POLYLOC_INVALID_ARGUMENT);
    polyloc_polyhedron_free(hull);
    polyloc_polyhedron_create(&points, NULL, &hull, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "z");
}

/* A pyramid, with a point in its base, one in an edge and a repeated apex. */
static void faces(void) {
    const double xyz[] = {1, 1, 0, 0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0, 1, 1, 3, 1, 0, 0, 1, 1, 3};
    const uint32_t expected[5][4] = {{1, 2, 5}, {1, 5, 4}, {1, 4, 3, 2}, {2, 3, 5}, {3, 4, 5}};
    const polyloc_points points = polyloc_points_xyz(xyz, 8);
    polyloc_polyhedron *built, *hull;
    unsigned char bytes[4096];
    uint32_t corners[5] = {9, 9, 9, 9, 9};
    REQUIRE(polyloc_polyhedron_create(&points, NULL, &built, NULL) == POLYLOC_OK);
    const size_t size = polyloc_polyhedron_save(built, bytes, sizeof bytes);
    polyloc_polyhedron_free(built);
    REQUIRE(size <= sizeof bytes);
    REQUIRE(polyloc_polyhedron_open(bytes, size, NULL, &hull, NULL) == POLYLOC_OK);
    CHECK_EQ(polyloc_polyhedron_corners(hull, corners, 4), 5);
    CHECK(corners[0] == 1 && corners[3] == 4 && corners[4] == 9);
    CHECK_EQ(polyloc_polyhedron_face_count(hull), 5);
    for (uint32_t face = 0; face < 5; face++) {
        const size_t count = polyloc_polyhedron_face(hull, face, corners, 5);
        REQUIRE(count == (face == 2 ? 4u : 3u));
        for (size_t i = 0; i < count; i++) CHECK_EQ(corners[i], expected[face][i]);
    }
    CHECK_EQ(polyloc_polyhedron_face(hull, 2, NULL, 9), 4);
    CHECK_EQ(polyloc_polyhedron_face(hull, 5, corners, 5), 0);
    CHECK_EQ(polyloc_polyhedron_face(NULL, 0, corners, 5), 0);
    CHECK_EQ(polyloc_polyhedron_corners(NULL, corners, 5) + polyloc_polyhedron_face_count(NULL), 0);
    polyloc_polyhedron_free(hull);
}

static void with_nothing(void) {
    const polyloc_points none = polyloc_points_xy(NULL, 0);
    const polyloc_options slabs = {sizeof slabs, POLYLOC_SLABS, 0, 0, 0};
    polyloc_hull *hull;
    polyloc_error error;
    CHECK_OK(polyloc_hull_create(&none, NULL, &hull, NULL));
    CHECK_EQ(polyloc_hull_extreme(hull, 1, 0), POLYLOC_NONE);
    polyloc_hull_free(hull);
    polyloc_hull_create(&none, &slabs, &hull, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "method");
    CHECK(polyloc_hull_extreme(NULL, 1, 0) == POLYLOC_NONE &&
          polyloc_hull_corners(NULL, NULL, 0) == 0);
    CHECK_EQ(polyloc_polyhedron_locate(NULL, 0, 0, 0), POLYLOC_OUTSIDE);
    CHECK_EQ(polyloc_polyhedron_extreme(NULL, 1, 0, 0), POLYLOC_NONE);
    CHECK_EQ(polyloc_hull_memory(NULL) + polyloc_polyhedron_memory(NULL), 0);
    polyloc_hull_free(NULL), polyloc_polyhedron_free(NULL);
}

int main(void) {
    in_the_plane(POLYLOC_AUTO, 0);
    in_the_plane(POLYLOC_AUTO, POLYLOC_FLAG_SIMPLE_POLYGON);
    in_the_plane(POLYLOC_SCAN, 0);
    in_space();
    faces();
    with_nothing();
    return checks_done();
}
