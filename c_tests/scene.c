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

int main(void) {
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
    return checks_done();
}
