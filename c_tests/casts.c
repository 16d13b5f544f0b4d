/* Casts, rectangles and discs against a polygon, and lists of segments. */
#include "check.h"
#include <math.h>

static const double SQUARE[] = {0, 0, 4, 0, 4, 4, 0, 4};
/* Out through a wall, in through a corner, along a wall, and short of one. */
static const double STARTS[] = {2, 1, 6, 6, -4, 0, 1, 1}, ENDS[] = {6, 1, 2, 2, 4, 0, 2, 2};
static polyloc_points square, starts, ends;

static bool is(polyloc_cast cast, double x, double y, double t, double normal_x, double normal_y,
               uint32_t edge) {
    return cast.x == x && cast.y == y && cast.t == t && cast.normal_x == normal_x &&
           cast.normal_y == normal_y && cast.edge == edge;
}

static bool is_nothing(polyloc_cast cast) {
    return isnan(cast.x) && isinf(cast.t) && cast.face == POLYLOC_NONE && cast.edge == POLYLOC_NONE;
}

static void check_four(const polyloc_cast casts[4]) {
    CHECK(is(casts[0], 4, 1, 0.5, -1, 0, 1) && is(casts[1], 4, 4, 0.5, 1, 0, 1));
    CHECK(is(casts[2], 0, 0, 0.5, -1, 0, 0) && casts[2].face == 0 && is_nothing(casts[3]));
}

static void filled(uint32_t flags) {
    const polyloc_options options = {sizeof options, 0, 0, flags, 0};
    const polyloc_faces quad = {.ring_size = 4};
    const polyloc_points fewer = polyloc_points_xy(ENDS, 3);
    polyloc_polygon *polygon;
    polyloc_mesh *mesh;
    polyloc_cast one, all[4];
    polyloc_location places[4];
    CHECK_OK(polyloc_polygon_create(&square, NULL, &options, &polygon, NULL));
    CHECK_OK(polyloc_mesh_create(&square, &quad, &options, &mesh, NULL));

    CHECK_OK(polyloc_polygon_cast_batch(polygon, &starts, &ends, all));
    check_four(all);
    CHECK_OK(polyloc_mesh_cast_batch(mesh, &starts, &ends, all));
    check_four(all);
    CHECK(polyloc_polygon_cast(polygon, 1, 4, 1, 9, &one) && is(one, 1, 4, 0, 0, -1, 2));
    CHECK(polyloc_mesh_cast(mesh, 1, 0, 1, 0, NULL) && !polyloc_mesh_cast(mesh, 1, 1, 1, 1, NULL));
    CHECK(!polyloc_polygon_cast(polygon, 1, 1, INFINITY, 1, &one) && is_nothing(one));
    CHECK(!polyloc_polygon_cast(NULL, 1, 1, 9, 1, &one) && is_nothing(one));
    CHECK_EQ(polyloc_mesh_cast_batch(mesh, &starts, &fewer, all), POLYLOC_INVALID_ARGUMENT);
    CHECK_EQ(polyloc_mesh_cast_batch(mesh, &starts, &ends, NULL), POLYLOC_INVALID_ARGUMENT);

    CHECK_EQ(polyloc_polygon_locate_rectangle(polygon, 3, 3, 1, 1), POLYLOC_INSIDE);
    CHECK_EQ(polyloc_polygon_locate_rectangle(polygon, 4, 4, 9, 9), POLYLOC_BOUNDARY);
    CHECK_EQ(polyloc_polygon_locate_rectangle(polygon, -INFINITY, -1, 9, 9), POLYLOC_BOUNDARY);
    CHECK_EQ(polyloc_polygon_locate_rectangle(polygon, -INFINITY, 5, 9, 9), POLYLOC_OUTSIDE);
    CHECK_EQ(polyloc_polygon_locate_rectangle(polygon, 1, 1, NAN, 2), POLYLOC_OUTSIDE);
    CHECK_EQ(polyloc_polygon_locate_disc(polygon, 7, 8, 5), POLYLOC_BOUNDARY);
    CHECK_EQ(polyloc_polygon_locate_disc(polygon, 7, 8, nextafter(5, 0)), POLYLOC_OUTSIDE);
    CHECK_EQ(polyloc_polygon_locate_disc(polygon, 2, 2, -1), POLYLOC_OUTSIDE);
    CHECK_OK(polyloc_polygon_locate_disc_batch(polygon, &ends, 1, places));
    CHECK(places[0] == POLYLOC_OUTSIDE && places[1] == POLYLOC_INSIDE &&
          places[2] == POLYLOC_BOUNDARY);
    polyloc_polygon_free(polygon);
    polyloc_mesh_free(mesh);
}

static void segments(void) {
    /* The square's two diagonals, and the first again. */
    const uint32_t pairs[] = {0, 2, 1, 3, 2, 0};
    const polyloc_indices indices = polyloc_indices_u32(pairs, 6);
    polyloc_segments *cross;
    polyloc_cast one, all[4];
    uint32_t list[2] = {9, 9};
    CHECK_OK(polyloc_segments_create(&square, &indices, NULL, &cross, NULL));
    CHECK(polyloc_segments_cast(cross, 4, 1, 0, 1, &one));
    CHECK(one.edge == 1 && one.x == 3 && one.t == 0.25 && one.face == POLYLOC_NONE);
    CHECK_OK(polyloc_segments_cast_batch(cross, &starts, &ends, all));
    CHECK(all[0].edge == 1 && all[1].edge == 0 && all[2].t == 0.5 && all[3].t == 0);
    CHECK_EQ(polyloc_segments_in_disc(cross, 2, 2, 0, NULL, 0), 3);
    CHECK(polyloc_segments_in_disc(cross, 1, 1, 1, list, 2) == 2 && list[0] == 0 && list[1] == 2);
    CHECK(polyloc_segments_in_disc(cross, 9, 9, INFINITY, list, 2) == 3 && list[1] == 1);
    CHECK_EQ(polyloc_segments_in_disc(cross, 2, 2, NAN, list, 2), 0);
    CHECK_EQ(polyloc_segments_in_disc(NULL, 2, 2, 1, list, 2), 0);
    polyloc_segments_free(cross);
}

int main(void) {
    square = polyloc_points_xy(SQUARE, 4);
    starts = polyloc_points_xy(STARTS, 4), ends = polyloc_points_xy(ENDS, 4);
    filled(0);
    filled(POLYLOC_FLAG_INDEX_CASTS);
    segments();
    return checks_done();
}
