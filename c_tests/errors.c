/* Bad input gets a status, a message that names the cause, and no handle. */
#include <math.h>

#include "check.h"

static const double SQUARE[] = {0, 0, 1, 0, 1, 1, 0, 1};
static polyloc_error error;

static void check_element(uint32_t kind, uint32_t element) {
    CHECK_EQ(error.element_kind, kind);
    CHECK_EQ(error.element[0], element);
    CHECK(error.element[1] == POLYLOC_NONE && error.element[2] == POLYLOC_NONE);
}

/* Both with a handle and without, and whether or not the caller asks why. */
static void polygon_refuses(const polyloc_points *vertices, const polyloc_indices *sizes,
                            polyloc_status status, const char *text) {
    polyloc_location location = POLYLOC_INSIDE;
    CHECK_EQ(polyloc_rings_locate(vertices, sizes, 0, 0.5, 0.5, &location, &error), status);
    CHECK_ERROR(error, status, text);
    CHECK_EQ(location, POLYLOC_OUTSIDE);

    polyloc_polygon *polygon = (polyloc_polygon *)&error;
    memset(&error, 0xff, sizeof error);
    CHECK_EQ(polyloc_polygon_create(vertices, sizes, NULL, &polygon, NULL), status);
    CHECK_EQ(polyloc_polygon_create(vertices, sizes, NULL, &polygon, &error), status);
    CHECK_ERROR(error, status, text);
    CHECK(polygon == NULL);
}

static void mesh_refuses(const polyloc_faces *faces, const char *text) {
    polyloc_points vertices = polyloc_points_xy(SQUARE, 4);
    polyloc_mesh *mesh = (polyloc_mesh *)&error;
    CHECK_EQ(polyloc_mesh_create(&vertices, faces, NULL, &mesh, &error), POLYLOC_INVALID_ARGUMENT);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, text);
    CHECK(mesh == NULL);
}

static void bad_points(void) {
    const double *x = SQUARE, *y = SQUARE + 1;
    const struct {
        polyloc_points view;
        polyloc_status status;
        const char *text;
    } cases[] = {
        {{NULL, y, NULL, 4, 16, POLYLOC_F64}, POLYLOC_INVALID_ARGUMENT, "x is NULL"},
        {{x, NULL, NULL, 4, 16, POLYLOC_F64}, POLYLOC_INVALID_ARGUMENT, "y is NULL"},
        {{x, y, NULL, 4, 0, POLYLOC_F64}, POLYLOC_INVALID_ARGUMENT, "stride is 0"},
        {{x, y, NULL, 4, 16, 3}, POLYLOC_INVALID_ARGUMENT, "type 3"},
        {{x, y, NULL, SIZE_MAX, 16, POLYLOC_F64}, POLYLOC_LIMIT, "do not fit"},
        {{x, y, NULL, POLYLOC_MAX_COUNT + 1, 1, POLYLOC_F64}, POLYLOC_LIMIT, "limit"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        polygon_refuses(&cases[i].view, NULL, cases[i].status, cases[i].text);
    }
    polygon_refuses(NULL, NULL, POLYLOC_INVALID_ARGUMENT, "points argument is NULL");
    check_element(POLYLOC_ELEMENT_NONE, POLYLOC_NONE);

    const double not_finite[] = {NAN, INFINITY, -INFINITY};
    for (uint32_t i = 0; i < COUNT(SQUARE); i++) {
        double xy[COUNT(SQUARE)];
        char text[20];
        memcpy(xy, SQUARE, sizeof xy);
        xy[i] = not_finite[i % 3];
        snprintf(text, sizeof text, "vertex %u", (unsigned)i / 2);
        polyloc_points vertices = polyloc_points_xy(xy, 4);
        polygon_refuses(&vertices, NULL, POLYLOC_INVALID_GEOMETRY, text);
        check_element(POLYLOC_ELEMENT_VERTEX, i / 2);
    }
}

static void bad_ring_sizes(void) {
    const int32_t too_few[] = {3}, negative[] = {5, -1}, too_many[] = {3, 3};
    const struct {
        polyloc_indices view;
        const char *text;
    } cases[] = {
        {{too_few, 1, 0, POLYLOC_INDEX_I32}, "add up to 3"},
        {{too_few, 1, 0, POLYLOC_INDEX_ABSENT}, "ring_sizes has type 0"},
        {{too_few, 1, 0, 6}, "ring_sizes has type 6"},
        {{NULL, 1, 0, POLYLOC_INDEX_I32}, "ring_sizes has NULL data"},
        {{negative, 2, 0, POLYLOC_INDEX_I32}, "ring_sizes[1] is -1"},
        {{too_many, 2, 0, POLYLOC_INDEX_I32}, "ring 1 ends after 6"},
    };
    polyloc_points vertices = polyloc_points_xy(SQUARE, 4);
    for (size_t i = 0; i < COUNT(cases); i++) {
        polygon_refuses(&vertices, &cases[i].view, POLYLOC_INVALID_ARGUMENT, cases[i].text);
        mesh_refuses(&(polyloc_faces){.ring_sizes = cases[i].view}, cases[i].text);
    }
    check_element(POLYLOC_ELEMENT_RING, 1);
}

static void bad_faces(void) {
    const uint32_t past_the_end[] = {0, 1, 4}, none[] = {POLYLOC_NONE};
    const uint64_t wide[] = {0, UINT64_C(1) << 32, 2};
    mesh_refuses(NULL, "faces is NULL");
    mesh_refuses(&(polyloc_faces){0}, "ring 1 is cut short");
    mesh_refuses(&(polyloc_faces){.indices = polyloc_indices_u32(past_the_end, 3)},
                 "indices[2] is 4");
    check_element(POLYLOC_ELEMENT_EDGE, 2);
    mesh_refuses(&(polyloc_faces){.indices = {wide, 3, 0, POLYLOC_INDEX_U64}},
                 "indices[1] is 4294967296");
    mesh_refuses(&(polyloc_faces){.ring_faces = polyloc_indices_u32(none, 1), .ring_size = 4},
                 "ring 0 has POLYLOC_NONE");
    mesh_refuses(&(polyloc_faces){.ring_faces = polyloc_indices_u32(none, 0), .ring_size = 4},
                 "ring_faces has 0 entries");
}

static void success_clears_the_error(void) {
    polyloc_points vertices = polyloc_points_xy(SQUARE, 4);
    polyloc_polygon *polygon;
    polyloc_polygon_create(&vertices, NULL, NULL, NULL, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "out is NULL");
    CHECK_OK(polyloc_polygon_create(&vertices, NULL, NULL, &polygon, &error));
    CHECK(error.status == POLYLOC_OK && !error.message[0] && isnan(error.x) && isnan(error.y));
    check_element(POLYLOC_ELEMENT_NONE, POLYLOC_NONE);
    polyloc_polygon_free(polygon);
}

int main(void) {
    bad_points();
    bad_ring_sizes();
    bad_faces();
    success_clears_the_error();
    return checks_done();
}
