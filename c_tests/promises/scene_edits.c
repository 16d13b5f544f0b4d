/* Whichever allocation of a scene's edit fails, the edit says so and the scene is as it was. */
#include "digest.h"
#include "tally.h"

enum { ITEMS = 600 };

static tally host;
static polyloc_scene *scene;
static polyloc_polygon *polygon;
static uint64_t ids[ITEMS];

static uint64_t contents(void) {
    static polyloc_hit hits[ITEMS];
    uint64_t hash = polyloc_scene_count(scene);
    for (double edge = 0; edge < 4000; edge += 777) {
        size_t count = polyloc_scene_in_rectangle(scene, edge, -INFINITY, INFINITY, edge + 999, 1,
                                                  hits, ITEMS);
        for (size_t i = 0; i < count; i++) hash = mixed(mixed(hash, hits[i].item), hits[i].user);
    }
    return hash;
}

static polyloc_status edit(int kind, size_t i, polyloc_error *error) {
    uint64_t seed = i + ITEMS * (size_t)kind;
    const double x = 4000 * random_unit(&seed), y = 4000 * random_unit(&seed);
    const polyloc_item item = {{1, 0, 0, 1, x, y}, 0, i, 0, 1};
    switch (kind) {
    case 0: return polyloc_scene_insert(scene, polygon, &item, &ids[i], error);
    case 1: return polyloc_scene_move(scene, ids[i], &item.transform, error);
    case 2: return polyloc_scene_reorder(scene, ids[i], (int32_t)x, error);
    case 3: return polyloc_scene_set_layers(scene, ids[i], 3, error);
    case 4: return polyloc_scene_set_clip(scene, ids[i], polygon, error);
    case 5: return polyloc_scene_set_half_width(scene, ids[i], 50, error);
    case 6: return polyloc_scene_set_shape(scene, ids[i], polygon, error);
    default: return polyloc_scene_remove(scene, ids[i], error);
    }
}

/* Returns how many times the insertion failed. */
static size_t insert_batch(size_t first, size_t count) {
    static const polyloc_polygon *polygons[ITEMS];
    static polyloc_item items[ITEMS];
    const uint64_t before = contents();
    for (size_t i = first; i < first + count; i++) {
        const polyloc_item item = {{1, 0, 0, 1, (double)(i * 37 % 4000), 6.0 * i}, 0, i, 0, 1};
        polygons[i] = polygon, items[i] = item;
    }
    for (size_t n = 1;; n++) {
        polyloc_error error;
        host.calls = 0, host.fail_from = n, host.fail_to = SIZE_MAX;
        if (!polyloc_scene_insert_batch(scene, polygons + first, items + first, count, ids + first,
                                        &error))
            return n - 1;
        CHECK_ERROR(error, POLYLOC_OUT_OF_MEMORY, "memory");
        REQUIRE(contents() == before && ids[first] == 0);
    }
}

/* Large batches pack the tree afresh, and small ones go in one by one. */
static void edit_in_batches(void) {
    static polyloc_transform places[ITEMS];
    host.fail_to = 0;
    CHECK_OK(polyloc_scene_create(NULL, &scene, NULL));
    CHECK(insert_batch(0, 100) > 0 && insert_batch(100, 200) > 0);
    size_t failures = 0;
    for (size_t first = 300; first < ITEMS; first += 20) failures += insert_batch(first, 20);
    CHECK(failures > 0);

    /* Moves need no memory. Without it they leave a slower tree, but a right one. */
    host.calls = 0, host.fail_from = 1;
    for (size_t count = ITEMS; count > 0; count /= 30) {
        for (size_t i = 0; i < count; i++) {
            const polyloc_transform place = {1, 0, 0, 1, 10.0 * (i * 7 % ITEMS), -10.0 * count};
            places[i] = place;
        }
        CHECK_OK(polyloc_scene_move_batch(scene, ids, places, count, NULL));
        for (size_t i = 0; i < count; i++) {
            polyloc_hit hit;
            polyloc_scene_topmost(scene, places[i].x, places[i].y, 0, 1, &hit);
            CHECK_EQ(hit.user, i);
        }
    }
    CHECK(host.calls > 0);
    polyloc_scene_free(scene);
}

int main(void) {
    const double corners[] = {0, 0, 9, 0, 0, 9};
    const polyloc_points view = polyloc_points_xy(corners, 3);
    size_t failures = 0;
    install_tally(&host);
    CHECK_OK(polyloc_polygon_create(&view, NULL, NULL, &polygon, NULL));
    CHECK_OK(polyloc_scene_create(NULL, &scene, NULL));
    for (int kind = 0; kind < 8; kind++) {
        for (size_t i = 0; i < ITEMS; i++) {
            const uint64_t before = contents();
            polyloc_error error;
            for (size_t n = 1;; n++, failures++) {
                host.calls = 0, host.fail_from = n, host.fail_to = SIZE_MAX;
                if (edit(kind, i, &error) == POLYLOC_OK) break;
                CHECK_ERROR(error, POLYLOC_OUT_OF_MEMORY, "memory");
                REQUIRE(contents() == before);
            }
        }
        CHECK_EQ(polyloc_scene_count(scene), kind < 7 ? ITEMS : 0);
    }
    CHECK(failures > 5);
    polyloc_scene_free(scene);
    edit_in_batches();
    polyloc_polygon_free(polygon);
    CHECK_EQ(host.live_blocks, 0);
    return checks_done();
}
