/* Picks among curved, transformed, overlapping shapes, and writes picker.png: each pixel has the
 * colour of the item that a click there hits, or a pale one if it only does within the pick radius.
 */
#include <math.h>
#include <polyloc.h>

#include "picture.h"

enum { WIDTH = 720, HEIGHT = 400, PICK_RADIUS = 7, PAPER = 0xffffff };
enum {
    M = POLYLOC_PATH_MOVE,
    Q = POLYLOC_PATH_QUADRATIC,
    C = POLYLOC_PATH_CUBIC,
    A = POLYLOC_PATH_ARC
};

#define PATH(verbs, values) {verbs, sizeof verbs, values, sizeof values / sizeof(double)}

static const uint8_t PETAL_VERBS[] = {M, C, C}, RING_VERBS[] = {M, A, A, M, A, A},
                     WAVE_VERBS[] = {M, Q, Q};
static const double PETAL[] = {0, 0, .3, .3, 1, .5, 1, 0, 1, -.5, .3, -.3, 0, 0};
static const double RING[] = {1,  0, 1,  1,  0, 0, 1, -1,  0, 1,  1,  0, 0, 1, 1,  0,
                              .6, 0, .6, .6, 0, 0, 1, -.6, 0, .6, .6, 0, 0, 1, .6, 0};
static const double WAVE[] = {0, 0, .25, -.5, .5, 0, .75, .5, 1, 0};

static polyloc_error error;

static void check(polyloc_status status) {
    if (status == POLYLOC_OK) return;
    fprintf(stderr, "%s\n", error.message);
    exit(EXIT_FAILURE);
}

/* Scaled, then turned, then moved. The user id is the colour. */
static polyloc_item placed(double x, double y, double wide, double high, double turn, int32_t z,
                           uint32_t colour) {
    polyloc_item item = POLYLOC_ITEM_INIT;
    const double c = cos(turn), s = sin(turn);
    item.transform = (polyloc_transform){wide * c, wide * s, -high * s, high * c, x, y};
    item.z = z, item.user = colour;
    return item;
}

static polyloc_scene *build_scene(void) {
    const polyloc_path paths[] = {PATH(PETAL_VERBS, PETAL), PATH(RING_VERBS, RING),
                                  PATH(WAVE_VERBS, WAVE)};
    const uint32_t colours[] = {0xe76f51, 0xf4a261, 0xe9c46a, 0xc8553d};
    const double tolerance = 0.0002; /* in the shapes' own units */
    polyloc_options options = POLYLOC_OPTIONS_INIT;
    options.flags = POLYLOC_FLAG_INDEX_CLOSEST;
    polyloc_polygon *petal, *ring;
    polyloc_segments *wave;
    polyloc_scene *scene;
    check(polyloc_polygon_create_from_path(&paths[0], tolerance, &options, &petal, &error));
    check(polyloc_polygon_create_from_path(&paths[1], tolerance, &options, &ring, &error));
    check(polyloc_segments_create_from_path(&paths[2], tolerance, NULL, &wave, &error));
    check(polyloc_scene_create(NULL, &scene, &error));

    for (int i = 0; i < 8; i++) {
        polyloc_item item = placed(200, 200, 170, 170, 0.785 * i, 2 * (i % 2), colours[i % 4]);
        check(polyloc_scene_insert(scene, petal, &item, NULL, &error));
    }
    polyloc_item item = placed(400, 200, 170, 110, -0.5, 1, 0x2a9d8f);
    check(polyloc_scene_insert(scene, ring, &item, NULL, &error));
    item = placed(570, 230, 60, 140, -0.4, 4, 0x457b9d);
    check(polyloc_scene_insert(scene, ring, &item, NULL, &error));
    item = placed(40, 210, 650, 500, 0, 3, 0x264653);
    item.half_width = 4;
    check(polyloc_scene_insert_stroke(scene, wave, &item, NULL, &error));

    /* The scene keeps the shapes alive. */
    polyloc_polygon_free(petal);
    polyloc_polygon_free(ring);
    polyloc_segments_free(wave);
    return scene;
}

int main(void) {
    polyloc_scene *scene = build_scene();
    picture image = picture_new(WIDTH, HEIGHT, PAPER);
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            polyloc_hit hit;
            if (polyloc_scene_topmost(scene, x + 0.5, y + 0.5, 0, POLYLOC_ALL_LAYERS, &hit)) {
                picture_set(&image, x, y, (uint32_t)hit.user);
            } else if (polyloc_scene_topmost(scene, x + 0.5, y + 0.5, PICK_RADIUS,
                                             POLYLOC_ALL_LAYERS, &hit)) {
                picture_set(&image, x, y, 0xc0c0c0 + (hit.user >> 2 & 0x3f3f3f));
            }
        }
    }
    /* The middle of the first ring is a hole, and its rim is not. */
    const uint32_t *row = image.pixels + 160 * WIDTH;
    const bool is_right =
        row[440] == PAPER && row[520] == 0x457b9d && picture_save(&image, "picker.png");
    puts(is_right ? "Wrote picker.png." : "The picture is wrong.");
    picture_free(&image);
    polyloc_scene_free(scene);
    return is_right ? EXIT_SUCCESS : EXIT_FAILURE;
}
