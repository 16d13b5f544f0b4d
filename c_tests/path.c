/* SVG path data, conics, bulges and strokes. */
#include "promises/tally.h"

static tally host;

static polyloc_path *parse(const char *text) {
    polyloc_path *path;
    REQUIRE(polyloc_path_create_from_svg(text, strlen(text), &path, NULL) == POLYLOC_OK);
    return path;
}

static bool paints(const char *text, polyloc_stroke stroke, double x, double y) {
    polyloc_path *path = parse(text);
    polyloc_polygon *polygon;
    CHECK_OK(polyloc_polygon_create_from_stroke(path, &stroke, 0.01, NULL, &polygon, NULL));
    polyloc_path_free(path);
    const bool is_hit = polyloc_polygon_contains(polygon, x, y);
    polyloc_polygon_free(polygon);
    return is_hit;
}

static void path_data(void) {
    polyloc_path *path;
    polyloc_error error;
    /* Only the stated length is read. */
    CHECK_OK(polyloc_path_create_from_svg("m1 2h3999", 6, &path, NULL));
    REQUIRE(path->verb_count == 2 && path->value_count == 4);
    CHECK(path->verbs[1] == POLYLOC_PATH_LINE && path->values[2] == 4 && path->values[3] == 2);
    polyloc_path_free(path);
    CHECK_OK(polyloc_path_create_from_svg(NULL, 0, &path, NULL));
    CHECK_EQ(path->verb_count, 0);
    polyloc_path_free(path);
    polyloc_path_free(NULL);

    polyloc_path_create_from_svg("M1 2 L3 x", 9, &path, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_DATA, "expected a number at offset 8");
    CHECK(!path && error.element_kind == POLYLOC_ELEMENT_OFFSET && error.element[0] == 8);
    polyloc_path_create_from_svg("M", (size_t)-1, &path, &error);
    CHECK_ERROR(error, POLYLOC_LIMIT, "limit of 268435456");
    CHECK_EQ(polyloc_path_create_from_svg(NULL, 1, &path, NULL), POLYLOC_INVALID_ARGUMENT);
    CHECK_EQ(polyloc_path_create_from_svg("", 0, NULL, NULL), POLYLOC_INVALID_ARGUMENT);
}

/* Whichever allocation of the parser fails, the call says so and leaks nothing. */
static void parsing_without_memory(void) {
    static char text[4000] = "M0 0";
    polyloc_path *path;
    polyloc_error error;
    /* The verbs and the values both have to grow several times. */
    for (int i = 0; i < 100; i++) strcat(text, "l1 2c1 2 3 4 5 6a1 1 0 0 1 2 0z");
    const size_t blocks_before = host.live_blocks;
    host.calls = 0;
    polyloc_path_free(parse(text));
    const size_t needed = host.calls;
    CHECK(needed > 6 && needed < 40);
    for (size_t n = 1; n <= needed; n++) {
        /* A lone failure shows a swallowed error; a lasting one, an error path that allocates. */
        for (int lasting = 0; lasting < 2; lasting++) {
            host.calls = 0, host.fail_from = n, host.fail_to = lasting ? SIZE_MAX : n;
            polyloc_path_create_from_svg(text, strlen(text), &path, &error);
            CHECK_ERROR(error, POLYLOC_OUT_OF_MEMORY, "memory");
            CHECK(path == NULL && host.live_blocks == blocks_before);
        }
    }
    /* Nor does a syntax error keep what came before it. */
    host.fail_to = 0;
    polyloc_path_create_from_svg(text, strlen(text) - 3, &path, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_DATA, "middle of a command");
    CHECK(path == NULL && host.live_blocks == blocks_before);
}

static void conics_and_bulges(void) {
    const uint8_t verbs[] = {POLYLOC_PATH_MOVE, POLYLOC_PATH_CONIC, POLYLOC_PATH_BULGE};
    const double values[] = {0, 0, /* conic */ 50, 100, 100, 0, 2, /* bulge */ -1, 0, 0};
    const polyloc_path path = {verbs, COUNT(verbs), values, COUNT(values)};
    polyloc_polygon *egg;
    CHECK_OK(polyloc_polygon_create_from_path(&path, 0.01, NULL, &egg, NULL));
    CHECK(polyloc_polygon_contains(egg, 50, 60) && !polyloc_polygon_contains(egg, 50, 67));
    CHECK(polyloc_polygon_contains(egg, 50, -49.9) && !polyloc_polygon_contains(egg, 50, -50.1));
    polyloc_polygon_free(egg);
}

static void styles(void) {
    const char *corner = "M0 0 L100 0 L100 100";
    const double dashes[] = {10, 10};
    polyloc_stroke stroke = {0};
    stroke.width = 20;
    CHECK(!paints(corner, stroke, -5, 0) && paints(corner, stroke, 109, -9));
    /* The default fill rule is even-odd, and a stroke that crosses itself ignores it. */
    CHECK(paints("M-50 0H50 M0-50V50", stroke, 0, 0));
    stroke.cap = POLYLOC_CAP_SQUARE, stroke.join = POLYLOC_JOIN_BEVEL;
    CHECK(paints(corner, stroke, -9, 9) && !paints(corner, stroke, 106, -6));
    stroke.cap = POLYLOC_CAP_BUTT, stroke.dashes = dashes, stroke.dash_count = 2;
    CHECK(paints(corner, stroke, 5, 0) && !paints(corner, stroke, 15, 0));
    stroke.dash_offset = -10;
    CHECK(!paints(corner, stroke, 5, 0) && paints(corner, stroke, 15, 0));
}

static void width_follows_the_transform(void) {
    polyloc_path *square = parse("M0 0h10v10H0z");
    polyloc_stroke stroke = POLYLOC_STROKE_INIT;
    stroke.width = 2;
    polyloc_polygon *frame;
    polyloc_scene *scene;
    polyloc_item item = POLYLOC_ITEM_INIT;
    const polyloc_transform stretch = {8, 0, 0, 1, 0, 0};
    item.transform = stretch;
    CHECK_OK(polyloc_polygon_create_from_stroke(square, &stroke, 0.01, NULL, &frame, NULL));
    CHECK_OK(polyloc_scene_create(NULL, &scene, NULL));
    CHECK_OK(polyloc_scene_insert(scene, frame, &item, NULL, NULL));
    polyloc_hit hit;
    CHECK(polyloc_scene_topmost(scene, -6, 5, 0, POLYLOC_ALL_LAYERS, &hit));
    CHECK(!polyloc_scene_topmost(scene, 40, -2, 0, POLYLOC_ALL_LAYERS, &hit));
    polyloc_scene_free(scene);
    polyloc_polygon_free(frame);
    polyloc_path_free(square);
}

static void check_refused(const polyloc_stroke *stroke, polyloc_status status, const char *cause) {
    polyloc_path *line = parse("M0 0H100");
    polyloc_polygon *polygon;
    polyloc_error error;
    polyloc_polygon_create_from_stroke(line, stroke, 0.01, NULL, &polygon, &error);
    CHECK_ERROR(error, status, cause);
    CHECK(polygon == NULL);
    polyloc_path_free(line);
}

static void bad_strokes(void) {
    const double tiny = 1e-9;
    check_refused(NULL, POLYLOC_INVALID_ARGUMENT, "stroke is NULL");
    check_refused(&(polyloc_stroke){.size = 8}, POLYLOC_INVALID_ARGUMENT, "POLYLOC_STROKE_INIT");
    check_refused(&(polyloc_stroke){.cap = 3}, POLYLOC_INVALID_ARGUMENT, "unknown cap 3");
    check_refused(&(polyloc_stroke){.join = 3}, POLYLOC_INVALID_ARGUMENT, "unknown join 3");
    check_refused(&(polyloc_stroke){.reserved = 1}, POLYLOC_INVALID_ARGUMENT, "reserved");
    check_refused(&(polyloc_stroke){.miter_limit = 0.5}, POLYLOC_INVALID_ARGUMENT, "miter_limit");
    check_refused(&(polyloc_stroke){.dash_count = 1}, POLYLOC_INVALID_ARGUMENT, "dashes are NULL");
    check_refused(&(polyloc_stroke){.width = 1, .dashes = &tiny, .dash_count = 1}, POLYLOC_LIMIT,
                  "dashes");
    /* A later, longer struct is taken as long as its new fields are 0. */
    struct {
        polyloc_stroke stroke;
        double added;
    } later = {POLYLOC_STROKE_INIT, 1};
    later.stroke.size = sizeof later, later.stroke.cap = 3;
    check_refused(&later.stroke, POLYLOC_INVALID_ARGUMENT, "later version");
    later.added = 0;
    check_refused(&later.stroke, POLYLOC_INVALID_ARGUMENT, "unknown cap");
}

int main(void) {
    install_tally(&host);
    path_data();
    parsing_without_memory();
    conics_and_bulges();
    styles();
    width_follows_the_transform();
    bad_strokes();
    return checks_done();
}
