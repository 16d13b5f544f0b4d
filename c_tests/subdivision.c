/* Full answers from a mesh, edge and segment input, the offline sweep, and what methods refuse. */
#include "check.h"
#include <fenv.h>

/* A square, cut along its rising diagonal. */
static const double SQUARE[] = {0, 0, 4, 0, 4, 4, 0, 4};
static const uint32_t CORNERS[] = {0, 1, 2, 0, 2, 3}, ENDS[] = {0, 1, 1, 2, 2, 3, 3, 0, 0, 2};
static const double ASKED[] = {3, 1, 2, 2, 0, 4, 2, 9};
static polyloc_points square, queries;
static polyloc_faces triangles;

static void full_answers(uint32_t method, uint32_t flags) {
    const polyloc_options options = {sizeof options, method, 0, flags, 0};
    const uint32_t none = POLYLOC_NONE, below[] = {0, 2, 4, 4}, above[] = {2, 2, 4, POLYLOC_NONE};
    const polyloc_feature expected[] = {{POLYLOC_FEATURE_FACE, 0, none, none},
                                        {POLYLOC_FEATURE_EDGE, 0, 2, none},
                                        {POLYLOC_FEATURE_VERTEX, 1, 4, 3},
                                        {POLYLOC_FEATURE_NONE, none, none, none}};
    polyloc_mesh *mesh;
    polyloc_feature features[4], feature;
    polyloc_weights mixes[4], mix;
    uint32_t edges[2][4], faces[2];
    REQUIRE(polyloc_mesh_create(&square, &triangles, &options, &mesh, NULL) == POLYLOC_OK);
    CHECK_OK(polyloc_mesh_feature_batch(mesh, &queries, features));
    CHECK_OK(polyloc_mesh_barycentric_batch(mesh, &queries, mixes));
    CHECK_OK(polyloc_mesh_edge_below_batch(mesh, &queries, edges[0]));
    CHECK_OK(polyloc_mesh_edge_above_batch(mesh, &queries, edges[1]));
    CHECK(!memcmp(features, expected, sizeof expected));
    for (size_t i = 0; i < 4; i++) {
        const double x = ASKED[2 * i], y = ASKED[2 * i + 1];
        CHECK_EQ(polyloc_mesh_feature(mesh, x, y, &feature), i < 3);
        CHECK_EQ(polyloc_mesh_barycentric(mesh, x, y, &mix), i < 3);
        CHECK(!memcmp(&feature, &expected[i], sizeof feature) &&
              !memcmp(&mix, &mixes[i], sizeof mix));
        CHECK(polyloc_mesh_edge_below(mesh, x, y) == below[i] && edges[0][i] == below[i]);
        CHECK(polyloc_mesh_edge_above(mesh, x, y) == above[i] && edges[1][i] == above[i]);
    }
    CHECK(mixes[0].weight[0] == 0.25 && mixes[0].weight[1] == 0.5 && mixes[0].vertex[2] == 2);
    CHECK(polyloc_mesh_locate_all(mesh, 2, 2, faces, 2) == 2 && faces[0] == 0 && faces[1] == 1);
    CHECK_EQ(polyloc_mesh_locate_all(mesh, 2, 2, NULL, 0), 2);
    polyloc_mesh_free(mesh);
}

static void from_edges(void) {
    const int16_t left[] = {7, 7, 5, 5, 5}, right[] = {-1, -1, -1, -1, 7};
    polyloc_edges edges = {polyloc_indices_u32(ENDS, 10),
                           {left, 5, 0, POLYLOC_INDEX_U16},
                           {right, 5, 0, POLYLOC_INDEX_U16}};
    polyloc_mesh *mesh;
    polyloc_error error;
    CHECK_OK(polyloc_mesh_create_from_edges(&square, &edges, NULL, &mesh, NULL));
    CHECK(polyloc_mesh_locate(mesh, 3, 1) == 7 && polyloc_mesh_locate(mesh, 1, 3) == 5);
    CHECK_EQ(polyloc_mesh_edge_below(mesh, 1, 3), 4);
    polyloc_mesh_free(mesh);
    memset(&edges.right_faces, 0, sizeof edges.right_faces);
    polyloc_mesh_create_from_edges(&square, &edges, NULL, &mesh, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_GEOMETRY, "face 7");
    edges.left_faces.count = 4;
    CHECK_EQ(polyloc_mesh_create_from_edges(&square, &edges, NULL, &mesh, NULL),
             POLYLOC_INVALID_ARGUMENT);
    CHECK_EQ(polyloc_mesh_create_from_edges(&square, NULL, NULL, &mesh, NULL),
             POLYLOC_INVALID_ARGUMENT);
}

static void from_segments(void) {
    const uint32_t diagonals[] = {0, 2, 1, 3};
    polyloc_indices ends = polyloc_indices_u32(ENDS, 10);
    polyloc_mesh *mesh;
    polyloc_corner corners[3];
    polyloc_error error;
    CHECK_OK(polyloc_mesh_create_from_segments(&square, &ends, NULL, &mesh, NULL));
    CHECK_EQ(polyloc_mesh_face_count(mesh), 2);
    CHECK_EQ(polyloc_mesh_face_corners(mesh, polyloc_mesh_locate(mesh, 1, 3), corners, 3), 3);
    CHECK_EQ(1 << corners[0].vertex | 1 << corners[1].vertex | 1 << corners[2].vertex, 13);
    CHECK_EQ(polyloc_mesh_face_corners(mesh, 2, corners, 3), 0);
    polyloc_mesh_free(mesh);
    ends = polyloc_indices_u32(diagonals, 4);
    polyloc_mesh_create_from_segments(&square, &ends, NULL, &mesh, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_GEOMETRY, "cross");
    CHECK(error.x == 2 && error.y == 2 && error.element[0] + error.element[1] == 1);
}

static void offline(void) {
    polyloc_swept out[4];
    CHECK_OK(polyloc_sweep_locate(&square, &triangles, &queries, NULL, out, NULL));
    CHECK(out[0].face == 0 && out[0].edge == POLYLOC_NONE && out[1].edge == 2);
    CHECK(out[2].face == 1 && out[3].face == POLYLOC_NONE);
    CHECK_EQ(polyloc_sweep_locate(&square, &triangles, &queries, NULL, NULL, NULL),
             POLYLOC_INVALID_ARGUMENT);
}

static void refusals(void) {
    const double bow[] = {0, 0, 4, 4, 4, 0, 0, 4};
    const polyloc_points points = polyloc_points_xy(bow, 4);
    for (uint32_t method = POLYLOC_HIERARCHY; method <= POLYLOC_STAR; method++) {
        const polyloc_options options = {sizeof options, method, 0, 0, 0};
        polyloc_polygon *polygon;
        polyloc_error error;
        CHECK_OK(polyloc_polygon_create(&square, NULL, &options, &polygon, NULL));
        CHECK_EQ(polyloc_polygon_locate(polygon, 4, 1), POLYLOC_BOUNDARY);
        polyloc_polygon_free(polygon);
        if (method == POLYLOC_SCAN) continue;
        CHECK_EQ(polyloc_polygon_create(&points, NULL, &options, &polygon, &error),
                 POLYLOC_INVALID_GEOMETRY);
        CHECK_EQ(error.element_kind,
                 method < POLYLOC_SCAN ? POLYLOC_ELEMENT_EDGE : POLYLOC_ELEMENT_VERTEX);
        if (method < POLYLOC_SCAN) CHECK(error.x == 2 && error.y == 2);
    }
}

static void hierarchy_levels(void) {
    const polyloc_options options = {sizeof options, POLYLOC_HIERARCHY, 0, 0, 0};
    polyloc_hierarchy_triangle found[16];
    polyloc_stats stats = POLYLOC_STATS_INIT;
    polyloc_mesh *mesh;
    REQUIRE(polyloc_mesh_create(&square, &triangles, &options, &mesh, NULL) == POLYLOC_OK);
    CHECK_OK(polyloc_mesh_stats(mesh, &stats));
    const size_t count = polyloc_mesh_hierarchy_trace(mesh, 1, 3, found, 16);
    REQUIRE(count >= 2 && count <= 5);
    CHECK(found[0].far_corners == 7 && found[0].first_level == stats.levels);
    CHECK(found[0].x[0] == -1 && found[0].y[1] == -1 && found[0].y[2] == 1);
    const polyloc_hierarchy_triangle last = found[count - 1];
    CHECK(last.far_corners == 0 && last.first_level == 0 && last.face == 1);
    CHECK(last.x[0] + last.x[1] + last.x[2] == 4 && last.y[0] + last.y[1] + last.y[2] == 8);
    CHECK_EQ(polyloc_mesh_hierarchy_trace(mesh, 1, 3, NULL, 0), count);
    CHECK_EQ(polyloc_mesh_hierarchy_level(mesh, 0, found, 2), 9);
    CHECK_EQ(polyloc_mesh_hierarchy_level(mesh, stats.levels, found, 16), 1);
    CHECK_EQ(polyloc_mesh_hierarchy_level(mesh, POLYLOC_NONE, found, 16), 0);
    CHECK_EQ(polyloc_mesh_hierarchy_trace(NULL, 1, 3, found, 16), 0);
    CHECK_EQ(polyloc_mesh_hierarchy_level(NULL, 0, found, 16), 0);
    polyloc_mesh_free(mesh);
}

/* Crossing edges take paths that the promise suites' shapes are too small or too tidy to reach. */
static void crossings_raise_no_exception(void) {
    enum { CORNERS_IN_RING = 6000 };
    static double ring[CORNERS_IN_RING][2];
    const polyloc_points vertices = polyloc_points_xy(ring[0], CORNERS_IN_RING);
    const polyloc_options refusing = {sizeof refusing, POLYLOC_HIERARCHY, 0, 0, 0};
    uint32_t bits = 1;
    for (int kind = 0; kind < 2; kind++) {
        for (int i = 0; i < CORNERS_IN_RING; i++) {
            /* A scribble on a lattice, and then a comb whose first two teeth cross. */
            bits = bits * 1664525 + 1013904223;
            const int tooth = i == 1 ? 1 : i == 3 ? 0 : i / 2;
            ring[i][0] = kind == 0 ? (int)(bits >> 26) : tooth + i % 2 * 7000;
            ring[i][1] = kind == 0 ? (int)(bits >> 16 & 63) : i % 2 * 7000;
        }
        if (kind == 1) ring[CORNERS_IN_RING - 1][1] = -1;
        polyloc_polygon *polygon;
        feclearexcept(FE_ALL_EXCEPT);
        CHECK_EQ(polyloc_polygon_create(&vertices, NULL, &refusing, &polygon, NULL),
                 POLYLOC_INVALID_GEOMETRY);
        REQUIRE(polyloc_polygon_create(&vertices, NULL, NULL, &polygon, NULL) == POLYLOC_OK);
        for (int i = 1; i < 300; i++) {
            const double x = (ring[i - 1][0] + ring[i][0]) / 2,
                         y = (ring[i - 1][1] + ring[i][1]) / 2;
            CHECK_EQ(polyloc_polygon_locate(polygon, x, y), POLYLOC_BOUNDARY);
            CHECK_EQ(polyloc_polygon_locate(polygon, ring[i][0], ring[i][1]), POLYLOC_BOUNDARY);
        }
        CHECK_EQ(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), 0);
        polyloc_polygon_free(polygon);
    }
}

int main(void) {
    square = polyloc_points_xy(SQUARE, 4), queries = polyloc_points_xy(ASKED, 4);
    triangles.indices = polyloc_indices_u32(CORNERS, 6);
    for (uint32_t method = POLYLOC_AUTO; method <= POLYLOC_SCAN; method++) {
        full_answers(method, 0);
        full_answers(method, POLYLOC_FLAG_INDEX_RAYS | POLYLOC_FLAG_INDEX_ALL_FACES);
    }
    from_edges();
    from_segments();
    offline();
    refusals();
    hierarchy_levels();
    crossings_raise_no_exception();
    return checks_done();
}
