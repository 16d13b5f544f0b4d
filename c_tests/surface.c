/* Surfaces and face weights through the C API: records, NULLs, batches in place, and saving. */
#include "check.h"
#include <math.h>

/* With y up: the ground, and a sloping floor above it. */
static const float FLOORS[] = {0, 0, 0, 10, 0, 0, 0, 0, 10, 0, 3, 0, 10, 5, 0, 0, 3, 10};
static const polyloc_points POINTS = {FLOORS, FLOORS + 2, FLOORS + 1, 6, 12, POLYLOC_F32};
static const polyloc_faces TRIANGLES;

static bool is_nothing(polyloc_surface_point p) {
    return isnan(p.x) && isnan(p.z) && p.distance == INFINITY && p.weight[0] == 0 &&
           p.vertex[2] == POLYLOC_NONE && p.face == POLYLOC_NONE && p.edge == POLYLOC_NONE;
}

static void answers(const polyloc_surface *level) {
    polyloc_surface_point p, wall;
    CHECK(polyloc_surface_locate(level, 2, 2, 6, INFINITY, 0, &p));
    CHECK(p.face == 1 && fabs(p.z - 3.4) < 1e-12 && fabs(p.distance - 2.6) < 1e-12);
    CHECK(p.vertex[1] == 4 && fabs(p.weight[1] - 0.2) < 1e-12);
    CHECK(p.edge == POLYLOC_NONE && p.reserved == 0);

    CHECK(polyloc_surface_walk(level, &p, 5, 1, 0, 0, &p));
    CHECK(p.x == 5 && p.y == 1 && fabs(p.z - 4) < 1e-12);
    CHECK(polyloc_surface_nearest_wall(level, &p, 2, 0, 0, &wall));
    CHECK(wall.edge == 3 && wall.distance == 1);
    CHECK(!polyloc_surface_nearest_wall(level, &p, 0.5, 0, 0, &wall) && is_nothing(wall));
    CHECK(!polyloc_surface_walk(level, &p, 5, -4, 0, 0, &p));
    CHECK(p.face == 1 && p.edge == 3 && p.y == 0 && fabs(p.distance - 1) < 1e-12);

    CHECK(polyloc_surface_closest(level, 7.1, 6.3, 4.5, 9, POLYLOC_CLOSEST_F32, &p));
    CHECK(polyloc_surface_locate(level, (float)p.x, (float)p.y, (float)p.z, 1e-6, 1e-6, NULL));
}

static void finds_nothing(const polyloc_surface *level) {
    polyloc_surface_point p, from;
    REQUIRE(polyloc_surface_locate(level, 1, 1, 0, 1, 1, &from));
    CHECK(!polyloc_surface_locate(NULL, 1, 1, 0, 1, 1, &p) && is_nothing(p));
    CHECK(!polyloc_surface_closest(level, 1, 1, 0, 1, 2, &p) && is_nothing(p));
    CHECK(!polyloc_surface_walk(level, &p, 2, 2, 0, 0, &p) && is_nothing(p));
    CHECK(!polyloc_surface_walk(level, NULL, 2, 2, 0, 0, &p) && is_nothing(p));
    CHECK(!polyloc_surface_walk(NULL, &from, 2, 2, 0, 0, NULL));
    CHECK(!polyloc_surface_nearest_wall(level, NULL, 9, 0, 0, &p) && is_nothing(p));
    CHECK_EQ(polyloc_surface_memory(NULL), 0);
}

static void batches(const polyloc_surface *level) {
    const double xyz[] = {1, 1, 0.5, 1, 1, 3, 20, 0, 0}, xy[] = {2, 2, 1, -5, 1, 1};
    const polyloc_points queries = polyloc_points_xyz(xyz, 3), targets = polyloc_points_xy(xy, 3);
    polyloc_surface_point p[3];
    CHECK_OK(polyloc_surface_closest_batch(level, &queries, INFINITY, 0, p));
    CHECK(p[0].z == 0 && p[1].face == 1 && p[2].x == 10);
    CHECK_OK(polyloc_surface_locate_batch(level, &queries, 1, 1, p));
    CHECK_OK(polyloc_surface_walk_batch(level, p, &targets, 0, 0, p));
    CHECK(p[0].x == 2 && p[0].edge == POLYLOC_NONE && p[1].edge == 3 && is_nothing(p[2]));
    CHECK_OK(polyloc_surface_nearest_wall_batch(level, p, 3, 9, 0, 0, p));
    CHECK(p[0].distance == 2 && p[1].distance == 0 && is_nothing(p[2]));

    CHECK_OK(polyloc_surface_nearest_wall_batch(level, NULL, 0, 9, 0, 0, NULL));
    CHECK_EQ(polyloc_surface_locate_batch(level, &targets, 1, 1, p), POLYLOC_INVALID_ARGUMENT);
    CHECK_EQ(polyloc_surface_closest_batch(level, &queries, 1, 2, p), POLYLOC_INVALID_ARGUMENT);
    CHECK_EQ(polyloc_surface_walk_batch(level, NULL, &targets, 0, 0, p), POLYLOC_INVALID_ARGUMENT);
    CHECK_EQ(polyloc_surface_walk_batch(level, p, &targets, 0, 0, NULL), POLYLOC_INVALID_ARGUMENT);
}

static void reopens(const polyloc_surface *level) {
    const size_t size = polyloc_surface_save(level, NULL, 0);
    char *bytes = malloc(size);
    REQUIRE(bytes && polyloc_surface_save(level, bytes, size) == size);
    polyloc_surface *opened;
    polyloc_error error;
    polyloc_surface_open(bytes, size - 1, NULL, &opened, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_DATA, "truncated");
    CHECK_OK(polyloc_surface_open(bytes, size, NULL, &opened, NULL));
    free(bytes);
    answers(opened);
    polyloc_surface_free(opened);
}

static void weighs_a_quad(void) {
    const double xy[] = {0, 0, 4, 0, 4, 4, 0, 4};
    const polyloc_points points = polyloc_points_xy(xy, 4);
    const polyloc_faces quad = {.ring_size = 4};
    polyloc_mesh *mesh;
    REQUIRE(polyloc_mesh_create(&points, &quad, NULL, &mesh, NULL) == POLYLOC_OK);
    polyloc_corner_weight out[3] = {[2] = {.vertex = 99}};
    CHECK_EQ(polyloc_mesh_face_weights(mesh, 0, 2, 2, out, 2), 4);
    CHECK(fabs(out[1].weight - 0.25) < 1e-15 && out[1].vertex == 1 && out[2].vertex == 99);
    CHECK_EQ(polyloc_mesh_face_weights(mesh, 0, 2, 2, NULL, 0), 4);
    CHECK_EQ(polyloc_mesh_face_weights(mesh, 0, 5, 2, out, 3), 0);
    CHECK_EQ(polyloc_mesh_face_weights(mesh, POLYLOC_NONE, 2, 2, out, 3), 0);
    CHECK_EQ(polyloc_mesh_face_weights(NULL, 0, 2, 2, out, 3), 0);
    polyloc_mesh_free(mesh);
}

int main(void) {
    polyloc_surface *level;
    polyloc_error error;
    const polyloc_points flat = polyloc_points_xy_f32(FLOORS, 3);
    polyloc_surface_create(&flat, &TRIANGLES, NULL, &level, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "z is NULL");
    REQUIRE(polyloc_surface_create(&POINTS, &TRIANGLES, NULL, &level, NULL) == POLYLOC_OK);
    answers(level);
    finds_nothing(level);
    batches(level);
    reopens(level);
    polyloc_surface_free(level);
    weighs_a_quad();
    return checks_done();
}
