/* One thread edits a scene while others query it. No reader sees half an edit, nothing allocates,
 * and neither side starves: each goes flat out until it has seen the other get on, so starvation
 * would be a hang. */
#include "tally.h"
#include "thread.h"

enum { ITEMS = 100, CHANGES_TO_SEE = 200, DONE_LAYER = 2 };

static tally host;
static polyloc_scene *scene;
static uint64_t ids[ITEMS];

typedef struct {
    thread thread;
    uint64_t flag;
    size_t torn;
} reader;

/* The threads signal through the scene, since C99 has no atomics. */
static size_t readers_done(void) {
    return polyloc_scene_hits(scene, -9, -9, 0, DONE_LAYER, NULL, 0);
}

static void read_on(void *argument) {
    reader *r = argument;
    polyloc_hit hits[ITEMS];
    for (size_t changes = 0, last = 0; changes < CHANGES_TO_SEE;) {
        /* Every item is always at one end or the other of this rectangle. */
        r->torn += polyloc_scene_in_rectangle(scene, 0, 0, 9000, 9000, 1, hits, ITEMS) != ITEMS;
        changes += hits[0].user != last;
        last = (size_t)hits[0].user;
        /* And this reaches both ends. */
        r->torn += polyloc_scene_hits(scene, 4000, 0, 5000, 1, NULL, 0) != ITEMS;
    }
    r->torn += polyloc_scene_set_layers(scene, r->flag, DONE_LAYER, NULL) != POLYLOC_OK;
}

static void move_each(int32_t round) {
    for (int32_t i = 0; i < ITEMS; i++) {
        const polyloc_transform place = {1, 0, 0, 1, round % 2 * 8000.0, 10.0 * i};
        CHECK_OK(polyloc_scene_move(scene, ids[i], &place, NULL));
        CHECK_OK(polyloc_scene_reorder(scene, ids[i], round * ITEMS + i, NULL));
    }
}

int main(void) {
    const double corners[] = {0, 0, 5, 0, 0, 5};
    const polyloc_points view = polyloc_points_xy(corners, 3);
    polyloc_polygon *polygon;
    polyloc_item item = POLYLOC_ITEM_INIT;
    reader readers[3];
    install_tally(&host);
    CHECK_OK(polyloc_polygon_create(&view, NULL, NULL, &polygon, NULL));
    CHECK_OK(polyloc_scene_create(NULL, &scene, NULL));
    for (item.layers = 1; item.user < ITEMS; item.user++) {
        CHECK_OK(polyloc_scene_insert(scene, polygon, &item, &ids[item.user], NULL));
    }
    item.layers = 0, item.transform.x = item.transform.y = -10;
    for (size_t i = 0; i < COUNT(readers); i++) {
        readers[i].torn = 0;
        CHECK_OK(polyloc_scene_insert(scene, polygon, &item, &readers[i].flag, NULL));
    }

    /* Items that come and go leave the tree with room for any move. */
    static uint64_t spares[10 * ITEMS];
    for (size_t i = 0; i < COUNT(spares); i++)
        CHECK_OK(polyloc_scene_insert(scene, polygon, NULL, &spares[i], NULL));
    for (size_t i = 0; i < COUNT(spares); i++)
        CHECK_OK(polyloc_scene_remove(scene, spares[i], NULL));
    int32_t round = 0;
    move_each(round++);

    /* With every allocation refused, a lock that parked a thread would abort. */
    const size_t calls_before = host.calls;
    host.fail_to = SIZE_MAX;
    for (size_t i = 0; i < COUNT(readers); i++)
        thread_start(&readers[i].thread, read_on, &readers[i]);
    while (readers_done() < COUNT(readers)) move_each(round++);
    for (size_t i = 0; i < COUNT(readers); i++) {
        thread_join(&readers[i].thread);
        CHECK_EQ(readers[i].torn, 0);
    }
    CHECK_EQ(host.calls, calls_before);
    polyloc_scene_free(scene);
    polyloc_polygon_free(polygon);
    return checks_done();
}
