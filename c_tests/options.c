/* The options struct: its defaults, what it refuses, and callers older or newer than the library.
 */
#include "check.h"

static polyloc_error error;

/* Builds a square that is wound twice, and locates its centre. -1 if the build fails. */
static int centre_under(const void *options) {
    const double twice[] = {0, 0, 2, 0, 2, 2, 0, 2, 0, 0, 2, 0, 2, 2, 0, 2};
    polyloc_points vertices = polyloc_points_xy(twice, 8);
    polyloc_polygon *polygon;
    if (polyloc_polygon_create(&vertices, NULL, options, &polygon, &error)) return -1;
    int location = polyloc_polygon_locate(polygon, 1, 1);
    polyloc_polygon_free(polygon);
    return location;
}

static void zero_is_the_default(void) {
    polyloc_options initial = POLYLOC_OPTIONS_INIT;
    CHECK_EQ(centre_under(NULL), POLYLOC_OUTSIDE);
    CHECK_EQ(centre_under(&initial), POLYLOC_OUTSIDE);
    CHECK_EQ(centre_under(&(polyloc_options){0}), POLYLOC_OUTSIDE);
    CHECK_EQ(centre_under(&(polyloc_options){.fill_rule = POLYLOC_NON_ZERO}), POLYLOC_INSIDE);
}

static void refuses(polyloc_options options, polyloc_status status, const char *text) {
    CHECK_EQ(centre_under(&options), -1);
    CHECK_ERROR(error, status, text);
}

static void refuses_what_it_does_not_know(void) {
    refuses((polyloc_options){.method = 99}, POLYLOC_INVALID_ARGUMENT, "method 99");
    refuses((polyloc_options){.fill_rule = 2}, POLYLOC_INVALID_ARGUMENT, "fill rule 2");
    refuses((polyloc_options){.flags = 1u << 30 | POLYLOC_FLAG_PORTABLE}, POLYLOC_INVALID_ARGUMENT,
            "flags 1073741824");
    refuses((polyloc_options){.size = 7}, POLYLOC_INVALID_ARGUMENT, "size is 7");
    refuses((polyloc_options){.size = 0xcdcdcdcc}, POLYLOC_INVALID_ARGUMENT, "size");

    polyloc_points none = polyloc_points_xy(NULL, 0);
    polyloc_options convex = {.method = POLYLOC_CONVEX};
    polyloc_mesh *mesh;
    polyloc_mesh_create(&none, &(polyloc_faces){0}, &convex, &mesh, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "method 6");
}

static void takes_shorter_and_longer_structs(void) {
    polyloc_options older = {.size = 8, .fill_rule = POLYLOC_NON_ZERO, .flags = ~0u};
    CHECK_EQ(centre_under(&older), POLYLOC_OUTSIDE);

    struct {
        polyloc_options known;
        uint8_t later[8];
    } newer = {POLYLOC_OPTIONS_INIT, {0}};
    newer.known.size = sizeof newer;
    newer.known.fill_rule = POLYLOC_NON_ZERO;
    CHECK_EQ(centre_under(&newer), POLYLOC_INSIDE);
    newer.later[7] = 1;
    CHECK_EQ(centre_under(&newer), -1);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "does not know");
}

static void caps_memory(void) {
    refuses((polyloc_options){.max_bytes = 64}, POLYLOC_LIMIT, "max_bytes");
    CHECK_EQ(centre_under(&(polyloc_options){.max_bytes = 1 << 20}), POLYLOC_OUTSIDE);
}

int main(void) {
    zero_is_the_default();
    refuses_what_it_does_not_know();
    takes_shorter_and_longer_structs();
    caps_memory();
    return checks_done();
}
