/* A scene's edits and queries on one thread. */
#include "check.h"
#include <math.h>

static polyloc_scene *scene;

static uint64_t top(double x, double y, double radius, uint32_t mask) {
    polyloc_hit hit;
    const bool is_hit = polyloc_scene_topmost(scene, x, y, radius, mask, &hit);
    CHECK_EQ(is_hit, hit.item != 0);
    return hit.user;
}

static polyloc_polygon *square_between(double low, double high) {
    const double corners[] = {low, low, high, low, high, high, low, high};
    const polyloc_points view = polyloc_points_xy(corners, 4);
    polyloc_polygon *polygon;
    REQUIRE(polyloc_polygon_create(&view, NULL, NULL, &polygon, NULL) == POLYLOC_OK);
    return polygon;
}

static polyloc_segments *line(double x0, double y0, double x1, double y1) {
    const double ends[] = {x0, y0, x1, y1};
    const polyloc_points view = polyloc_points_xy(ends, 2);
    polyloc_segments *segments;
    REQUIRE(polyloc_segments_create(&view, NULL, NULL, &segments, NULL) == POLYLOC_OK);
    return segments;
}

static void edit_in_bulk_and_in_place(void) {
    const uint32_t all = POLYLOC_ALL_LAYERS;
    polyloc_polygon *large = square_between(0, 100), *small = square_between(25, 75);
    polyloc_segments *diagonal = line(0, 0, 100, 100);
    const polyloc_polygon *shapes[] = {large, large, NULL};
    polyloc_item items[3] = {POLYLOC_ITEM_INIT, POLYLOC_ITEM_INIT, POLYLOC_ITEM_INIT}, read;
    polyloc_transform moves[] = {{1, 0, 0, 1, 200, 0}, {0, 0, 0, 0, NAN, 0}};
    polyloc_options options = POLYLOC_OPTIONS_INIT;
    polyloc_error error;
    uint64_t ids[3] = {7, 7, 7};
    items[0].user = 1, items[1].user = 2;
    options.flags = POLYLOC_FLAG_HIDE_SINGULAR;
    REQUIRE(polyloc_scene_create(&options, &scene, NULL) == POLYLOC_OK);

    polyloc_scene_insert_batch(scene, shapes, items, 3, ids, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "entry 2 of the batch: the shape is NULL");
    CHECK(ids[0] == 0 && ids[2] == 0 && polyloc_scene_count(scene) == 0);
    polyloc_scene_insert_batch(scene, NULL, items, 2, ids, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "array of shapes");
    CHECK_EQ(polyloc_scene_insert_batch(scene, shapes, items, SIZE_MAX, ids, NULL), POLYLOC_LIMIT);
    CHECK_OK(polyloc_scene_insert_batch(scene, NULL, NULL, 0, NULL, NULL));
    CHECK_OK(polyloc_scene_insert_batch(scene, shapes, items, 2, ids, NULL));

    CHECK_OK(polyloc_scene_set_clip(scene, ids[1], small, NULL));
    CHECK(top(10, 10, 0, all) == 1 && top(50, 50, 0, all) == 2);
    CHECK_OK(polyloc_scene_set_clip(scene, ids[1], NULL, NULL));
    CHECK_EQ(top(10, 10, 0, all), 2);
    CHECK_OK(polyloc_scene_set_stroke(scene, ids[1], diagonal, NULL));
    CHECK_OK(polyloc_scene_set_half_width(scene, ids[1], 2, NULL));
    CHECK(top(10, 12, 0, all) == 2 && top(10, 13, 0, all) == 1);
    polyloc_scene_set_half_width(scene, ids[1], -1, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "half_width");
    CHECK_EQ(polyloc_scene_set_shape(scene, ids[1], NULL, NULL), POLYLOC_INVALID_ARGUMENT);
    CHECK_EQ(polyloc_scene_set_shape(scene, 0, small, NULL), POLYLOC_INVALID_ARGUMENT);
    CHECK_OK(polyloc_scene_set_shape(scene, ids[1], small, NULL));
    CHECK_OK(polyloc_scene_set_clip(scene, ids[1], large, NULL));
    /* The scene keeps shapes and clips alive. */
    polyloc_polygon_free(large);
    polyloc_polygon_free(small);
    polyloc_segments_free(diagonal);

    polyloc_scene_move_batch(scene, ids, moves, 2, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "entry 1 of the batch: the transform has a NaN");
    CHECK(top(10, 10, 0, all) == 1 && top(24, 50, 0, all) == 2);
    CHECK_EQ(polyloc_scene_move_batch(scene, ids, NULL, 2, NULL), POLYLOC_INVALID_ARGUMENT);
    CHECK_OK(polyloc_scene_move_batch(scene, NULL, NULL, 0, NULL));
    moves[1].x = 0;
    CHECK_OK(polyloc_scene_move_batch(scene, ids, moves, 2, NULL));
    CHECK(top(250, 50, 0, all) == 1 && top(0, 0, 99, all) == 0);
    CHECK(polyloc_scene_get_item(scene, ids[1], &read) && read.user == 2 && read.half_width == 2 &&
          read.transform.xx == 0 && read.layers == all);
    CHECK(polyloc_scene_get_item(scene, ids[0], NULL) && !polyloc_scene_get_item(scene, 0, &read) &&
          !polyloc_scene_get_item(NULL, ids[0], &read) && read.user == 2);
    polyloc_scene_free(scene);
}

static void select_and_cast(void) {
    const uint32_t all = POLYLOC_ALL_LAYERS, touching = POLYLOC_SELECT_TOUCHING,
                   enclosed = POLYLOC_SELECT_ENCLOSED;
    const double asked[] = {50, 1, 50, 20}, aims[] = {50, 9, 50, 30};
    const polyloc_points queries = polyloc_points_xy(asked, 2), ends = polyloc_points_xy(aims, 2),
                         one_end = polyloc_points_xy(aims, 1);
    polyloc_segments *lines[] = {line(0, 0, 100, 0), line(0, 4, 100, 4), line(0, 0, 100, 100)};
    polyloc_polygon *lasso = square_between(4, 100);
    polyloc_hit hits[3];
    polyloc_cast casts[2];
    double distances[2];
    uint64_t ids[3];
    REQUIRE(polyloc_scene_create(NULL, &scene, NULL) == POLYLOC_OK);
    CHECK_OK(polyloc_scene_insert_stroke_batch(scene, (const polyloc_segments *const *)lines, NULL,
                                               3, ids, NULL));

    CHECK_EQ(polyloc_scene_select_rectangle(scene, 70, 10, 90, 30, touching, all, hits, 3), 0);
    CHECK_EQ(polyloc_scene_select_rectangle(scene, 0, 0, INFINITY, 4, touching, all, NULL, 0), 3);
    CHECK(polyloc_scene_select_rectangle(scene, 0, 0, INFINITY, 4, enclosed, all, hits, 1) == 2 &&
          hits[0].item == ids[1]);
    CHECK_EQ(polyloc_scene_select_rectangle(scene, 0, 0, 9, 9, 2, all, hits, 3), 0);
    CHECK_EQ(polyloc_scene_select_rectangle(scene, 0, NAN, 9, 9, touching, all, hits, 3), 0);
    CHECK(polyloc_scene_select_polygon(scene, lasso, touching, all, hits, 3) == 2 &&
          hits[0].item == ids[2] && hits[1].item == ids[1]);
    CHECK_EQ(polyloc_scene_select_polygon(scene, lasso, enclosed, all, hits, 3), 0);
    CHECK_EQ(polyloc_scene_select_polygon(scene, NULL, touching, all, hits, 3), 0);

    CHECK(polyloc_scene_nearest(scene, 50, 1, 5, all, hits, distances) && hits[0].item == ids[0] &&
          distances[0] == 1);
    CHECK(polyloc_scene_nearest(scene, 50, 20, INFINITY, all, NULL, NULL));
    CHECK(!polyloc_scene_nearest(scene, 50, 1, NAN, all, hits, distances) && hits[0].item == 0 &&
          distances[0] == INFINITY);
    CHECK_OK(polyloc_scene_nearest_batch(scene, &queries, 5, all, hits, distances));
    CHECK(hits[0].item == ids[0] && distances[0] == 1 && !hits[1].item && distances[1] == INFINITY);
    CHECK_OK(polyloc_scene_nearest_batch(scene, &queries, 5, all, hits, NULL));

    CHECK(polyloc_scene_cast(scene, 50, 12, 50, -4, all, hits, casts) && hits[0].item == ids[1] &&
          casts[0].y == 4 && casts[0].t == 0.5 && casts[0].normal_y == 1 && casts[0].edge == 0 &&
          casts[0].face == POLYLOC_NONE);
    CHECK(!polyloc_scene_cast(scene, 50, 12, 50, -4, 0, NULL, NULL));
    CHECK(!polyloc_scene_cast(NULL, 50, 12, 50, -4, all, hits, casts) && hits[0].item == 0 &&
          casts[0].edge == POLYLOC_NONE);
    CHECK_OK(polyloc_scene_cast_batch(scene, &queries, &ends, all, hits, casts));
    CHECK(hits[0].item == ids[1] && casts[0].normal_y == -1 && hits[1].item == 0);
    CHECK_EQ(polyloc_scene_cast_batch(scene, &queries, &one_end, all, hits, NULL),
             POLYLOC_INVALID_ARGUMENT);
    for (size_t i = 0; i < COUNT(lines); i++) polyloc_segments_free(lines[i]);
    polyloc_polygon_free(lasso);
    polyloc_scene_free(scene);
}

static void edit_and_pick(void) {
    const double corners[] = {0, 0, 4, 0, 4, 4, 0, 4}, asked[] = {3, 3, 99, 99};
    const polyloc_points square = polyloc_points_xy(corners, 4),
                         queries = polyloc_points_xy(asked, 2);
    const polyloc_transform away = {0, 2, -2, 0, 100, 0}, flat = {1, 2, 2, 4, 0, 0};
    const uint32_t all = POLYLOC_ALL_LAYERS;
    polyloc_polygon *polygon;
    polyloc_segments *rails;
    polyloc_item item = POLYLOC_ITEM_INIT;
    polyloc_error error;
    polyloc_hit hits[4];
    uint64_t first, second, stroke;
    size_t counts[2];

    CHECK_OK(polyloc_polygon_create(&square, NULL, NULL, &polygon, NULL));
    CHECK_OK(polyloc_segments_create(&square, NULL, NULL, &rails, NULL));
    REQUIRE(polyloc_scene_create(NULL, &scene, NULL) == POLYLOC_OK);
    item.user = 10;
    CHECK_OK(polyloc_scene_insert(scene, polygon, &item, &first, NULL));
    item.user = 20, item.transform.x = 2, item.layers = 2;
    CHECK_OK(polyloc_scene_insert(scene, polygon, &item, &second, NULL));
    item.user = 30, item.half_width = 0.5;
    CHECK_OK(polyloc_scene_insert_stroke(scene, rails, &item, &stroke, NULL));
    item.transform = flat;
    polyloc_scene_insert(scene, polygon, &item, NULL, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "singular");
    CHECK_EQ(polyloc_scene_insert(scene, NULL, NULL, NULL, NULL), POLYLOC_INVALID_ARGUMENT);
    /* The scene keeps them alive. */
    polyloc_polygon_free(polygon);
    polyloc_segments_free(rails);

    CHECK(top(3, 3, 0, all) == 20 && top(3, 3, 0, 1) == 10 && top(3, 3.5, 0, all) == 30);
    CHECK(top(-3, -4, 5, 1) == 10 && top(-3, -4, 4.99, 1) == 0 && top(NAN, 3, 0, all) == 0);
    CHECK(polyloc_scene_hits(scene, 3, 4, 0, all, hits, 2) == 3 && hits[0].item == stroke &&
          hits[1].item == second);
    CHECK_OK(polyloc_scene_topmost_batch(scene, &queries, 0, all, hits));
    CHECK(hits[0].user == 20 && hits[1].item == 0);
    CHECK_OK(polyloc_scene_hits_batch(scene, &queries, 0, all, hits, 2, counts));
    CHECK(counts[0] == 2 && counts[1] == 0 && hits[1].user == 10);
    CHECK_EQ(polyloc_scene_in_rectangle(scene, INFINITY, 9, 5, 0, all, hits, 4), 2);

    CHECK_OK(polyloc_scene_reorder(scene, first, 1, NULL));
    CHECK_EQ(top(3, 3, 0, all), 10);
    CHECK_OK(polyloc_scene_move(scene, first, &away, NULL));
    CHECK(top(3, 3, 0, all) == 20 && top(92, 8, 0, all) == 10);
    CHECK_EQ(polyloc_scene_move(scene, first, &flat, NULL), POLYLOC_INVALID_ARGUMENT);
    CHECK_EQ(polyloc_scene_move(scene, first, NULL, NULL), POLYLOC_INVALID_ARGUMENT);
    CHECK_OK(polyloc_scene_set_layers(scene, second, 0, NULL));
    CHECK(top(3, 3, 0, all) == 0 && top(92, 8, 0, all) == 10);
    CHECK_OK(polyloc_scene_remove(scene, first, NULL));
    polyloc_scene_remove(scene, first, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "not in the scene");
    CHECK_EQ(polyloc_scene_reorder(scene, 0, 0, NULL), POLYLOC_INVALID_ARGUMENT);
    CHECK(polyloc_scene_count(scene) == 2 && polyloc_scene_memory(scene) > 0);
    polyloc_scene_free(scene);

    scene = NULL;
    CHECK(top(3, 3, 0, all) == 0 && polyloc_scene_count(scene) == 0 &&
          polyloc_scene_memory(scene) == 0);
    CHECK_EQ(polyloc_scene_remove(scene, second, NULL), POLYLOC_INVALID_ARGUMENT);
    polyloc_scene_free(scene);
}

/* Item i is the unit square moved by i / 64 along x, so the items over a point are known. At one
 * end a query has few candidates, and at the other too many to list. */
static void hits_in_stages(void) {
    enum { ITEMS = 400, QUERIES = 100, ROOM = 5 };
    polyloc_polygon *square = square_between(0, 1);
    polyloc_item item = POLYLOC_ITEM_INIT;
    polyloc_hit hits[QUERIES][ROOM];
    size_t counts[QUERIES];
    double points[QUERIES][2];
    REQUIRE(polyloc_scene_create(NULL, &scene, NULL) == POLYLOC_OK);
    for (int i = 0; i < ITEMS; i++) {
        item.transform.x = i / 64.0, item.user = (uint64_t)i;
        CHECK_OK(polyloc_scene_insert(scene, square, &item, NULL, NULL));
    }
    for (int i = 0; i < QUERIES; i++) points[i][0] = i / 64.0, points[i][1] = i == 7 ? NAN : 0.5;
    const polyloc_points queries = polyloc_points_xy(points[0], QUERIES);
    CHECK_OK(polyloc_scene_hits_batch(scene, &queries, 0, 1, hits[0], ROOM, counts));
    for (size_t i = 0; i < QUERIES; i++) {
        CHECK_EQ(counts[i], i == 7 ? 0 : i < 64 ? i + 1 : 65);
        for (size_t j = 0; j < ROOM && j < counts[i]; j++) CHECK_EQ(hits[i][j].user, i - j);
    }
    polyloc_scene_free(scene);
    polyloc_polygon_free(square);
}

int main(void) {
    hits_in_stages();
    edit_and_pick();
    edit_in_bulk_and_in_place();
    select_and_cast();
    return checks_done();
}
