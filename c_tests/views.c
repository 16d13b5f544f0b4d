/* Points and indices are read where they lie, in any layout, type and alignment. */
#include "check.h"

/* Long enough to span several of the blocks in which a batch is read. */
enum { QUERIES = 9001 };

static const size_t SCALAR_WIDTH[] = {[POLYLOC_F64] = 8, [POLYLOC_F32] = 4, [POLYLOC_I32] = 4};
static const size_t INDEX_WIDTH[] = {[POLYLOC_INDEX_U16] = 2,
                                     [POLYLOC_INDEX_U32] = 4,
                                     [POLYLOC_INDEX_U64] = 8,
                                     [POLYLOC_INDEX_I32] = 4,
                                     [POLYLOC_INDEX_I64] = 8};
static const double SQUARE[] = {-4, -4, 4, -4, 4, 4, -4, 4};

typedef enum { PACKED, MISALIGNED, SWAPPED, X_AND_Z, PLANAR, LAYOUTS } layout;

/* Copies points into *block, which has no byte to spare, so that a checker sees any overrun. */
static polyloc_points lay_out(const double *xy, size_t count, uint32_t type, layout how,
                              char **block) {
    size_t width = SCALAR_WIDTH[type];
    const struct {
        size_t x, y, stride;
    } places[] = {
        [PACKED] = {0, width, 2 * width},     [MISALIGNED] = {1, 1 + width, 2 * width},
        [SWAPPED] = {width, 0, 2 * width},    [X_AND_Z] = {0, 2 * width, 3 * width + 1},
        [PLANAR] = {0, count * width, width},
    };
    size_t x = places[how].x, y = places[how].y, stride = places[how].stride;
    REQUIRE((*block = malloc((x > y ? x : y) + (count - 1) * stride + width)) != NULL);
    for (size_t i = 0; i < 2 * count; i++) {
        union {
            double f64;
            float f32;
            int32_t i32;
        } value = {xy[i]};
        if (type == POLYLOC_F32) value.f32 = (float)xy[i];
        if (type == POLYLOC_I32) value.i32 = (int32_t)xy[i];
        memcpy(*block + (i % 2 ? y : x) + i / 2 * stride, &value, width);
    }
    return (polyloc_points){*block + x, *block + y, NULL, count, stride, type};
}

static void reads_points(uint32_t type, layout how) {
    static const double triangle[] = {-3, -2, 5, -2, -3, 2};
    static double xy[2 * QUERIES];
    static polyloc_location found[QUERIES + 1];
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT(xy); i++) xy[i] = (int)(random_unit(&seed) * 13) - 6;

    char *vertex_block, *query_block;
    polyloc_points vertices = lay_out(triangle, 3, type, how, &vertex_block);
    polyloc_points queries = lay_out(xy, QUERIES, type, how, &query_block);
    polyloc_polygon *polygon;
    REQUIRE(polyloc_polygon_create(&vertices, NULL, NULL, &polygon, NULL) == POLYLOC_OK);
    memset(found, 9, sizeof found);
    CHECK_OK(polyloc_polygon_locate_batch(polygon, &queries, found));
    CHECK_EQ(found[QUERIES], 9);
    for (size_t i = 0; i < QUERIES; i++) {
        double x = xy[2 * i], y = xy[2 * i + 1];
        polyloc_location scanned;
        CHECK_OK(polyloc_rings_locate(&vertices, NULL, POLYLOC_EVEN_ODD, x, y, &scanned, NULL));
        CHECK_EQ(found[i] != POLYLOC_OUTSIDE, x >= -3 && y >= -2 && x + 2 * y <= 1);
        CHECK_EQ(scanned, found[i]);
    }
    polyloc_polygon_free(polygon);
    free(vertex_block);
    free(query_block);
}

/* A ring with no handle is converted in blocks too. This one is a comb with a tooth at each odd x. */
static void reads_a_long_ring(uint32_t type, layout how) {
    enum { TEETH = 150, CORNERS = 2 * TEETH + 3 };
    double xy[CORNERS][2] = {[CORNERS - 2] = {2 * TEETH, -1}, [CORNERS - 1] = {0, -1}};
    for (int i = 0; i <= 2 * TEETH; i++) xy[i][0] = i, xy[i][1] = i % 2 * 4;
    char *block;
    const polyloc_points ring = lay_out(&xy[0][0], CORNERS, type, how, &block);
    for (int x = 0; x <= 2 * TEETH; x++) {
        polyloc_location found;
        CHECK_OK(polyloc_rings_locate(&ring, NULL, POLYLOC_NON_ZERO, x, 3, &found, NULL));
        CHECK_EQ(found, x % 2 ? POLYLOC_INSIDE : POLYLOC_OUTSIDE);
    }
    free(block);
}

static void reads_indices(uint32_t type, size_t padding) {
    const uint16_t corners[] = {0, 1, 2, 0, 2, 3};
    char bytes[1 + COUNT(corners) * 16];
    size_t width = INDEX_WIDTH[type];
    memset(bytes, 0xff, sizeof bytes);
    for (size_t i = 0; i < COUNT(corners); i++) {
        union {
            uint16_t u16;
            uint32_t u32;
            uint64_t u64;
        } value = {corners[i]};
        if (width == 4) value.u32 = corners[i];
        if (width == 8) value.u64 = corners[i];
        memcpy(bytes + 1 + i * (width + padding), &value, width);
    }
    polyloc_points vertices = polyloc_points_xy(SQUARE, 4);
    polyloc_faces faces = {.indices = {bytes + 1, 6, padding ? width + padding : 0, type}};
    polyloc_mesh *mesh;
    CHECK_OK(polyloc_mesh_create(&vertices, &faces, NULL, &mesh, NULL));
    CHECK_EQ(polyloc_mesh_locate(mesh, 1, -1), 0);
    CHECK_EQ(polyloc_mesh_locate(mesh, -1, 1), 1);
    polyloc_mesh_free(mesh);
}

static void tells_absent_from_empty(void) {
    polyloc_points vertices = polyloc_points_xy(SQUARE, 3);
    polyloc_faces absent = {0}, empty = {.indices = polyloc_indices_u32(NULL, 0)};
    polyloc_mesh *in_order, *no_faces;
    CHECK_OK(polyloc_mesh_create(&vertices, &absent, NULL, &in_order, NULL));
    CHECK_OK(polyloc_mesh_create(&vertices, &empty, NULL, &no_faces, NULL));
    CHECK_EQ(polyloc_mesh_locate(in_order, 1, -1), 0);
    CHECK_EQ(polyloc_mesh_locate(no_faces, 1, -1), POLYLOC_NONE);
    polyloc_mesh_free(in_order);
    polyloc_mesh_free(no_faces);
}

static void helpers_describe_packed_arrays(void) {
    const float f32[6] = {0};
    polyloc_points view = polyloc_points_xy_f32(f32, 3);
    CHECK(view.y == f32 + 1 && !view.z && view.stride == 8 && view.type == POLYLOC_F32);
    view = polyloc_points_xyz_f32(f32, 2);
    CHECK(view.z == f32 + 2 && view.count == 2 && view.stride == 12 && view.type == POLYLOC_F32);
    view = polyloc_points_xyz(SQUARE, 2);
    CHECK(view.z == SQUARE + 2 && view.stride == 24 && view.type == POLYLOC_F64);
}

int main(void) {
    for (uint32_t type = POLYLOC_F64; type <= POLYLOC_I32; type++) {
        for (layout how = PACKED; how < LAYOUTS; how++) reads_points(type, how), reads_a_long_ring(type, how);
    }
    for (uint32_t type = POLYLOC_INDEX_U16; type <= POLYLOC_INDEX_I64; type++) {
        reads_indices(type, 0);
        reads_indices(type, 3);
    }
    tells_absent_from_empty();
    helpers_describe_packed_arrays();
    return checks_done();
}
