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
    default: return polyloc_scene_remove(scene, ids[i], error);
    }
}

int main(void) {
    const double corners[] = {0, 0, 9, 0, 0, 9};
    const polyloc_points view = polyloc_points_xy(corners, 3);
    size_t failures = 0;
    install_tally(&host);
    CHECK_OK(polyloc_polygon_create(&view, NULL, NULL, &polygon, NULL));
    CHECK_OK(polyloc_scene_create(NULL, &scene, NULL));
    for (int kind = 0; kind < 5; kind++) {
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
        CHECK_EQ(polyloc_scene_count(scene), kind < 4 ? ITEMS : 0);
    }
    CHECK(failures > 5);
    polyloc_scene_free(scene);
    polyloc_polygon_free(polygon);
    CHECK_EQ(host.live_blocks, 0);
    return checks_done();
}
