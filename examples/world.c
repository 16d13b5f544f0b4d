/* Which country is this point in? Every country is one face of a mesh, islands and holes included.
 *
 *     world [LONGITUDE LATITUDE]
 */
#include <polyloc.h>
#include <time.h>

#include "countries.h"
#include "picture.h"

enum { WIDTH = 1440, HEIGHT = 720, PIXELS = WIDTH * HEIGHT };

static countries world;
static double queries[2 * PIXELS];
static uint32_t answers[PIXELS], second_answers[PIXELS];

static void fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

static polyloc_mesh *build_map(uint32_t method) {
    polyloc_points vertices = polyloc_points_xy(world.lon_lat, world.vertex_count);
    polyloc_faces faces = {
        .ring_sizes = polyloc_indices_u32(world.ring_sizes, world.ring_count),
        .ring_faces = polyloc_indices_u32(world.ring_countries, world.ring_count),
    };
    polyloc_options options = POLYLOC_OPTIONS_INIT;
    options.method = method;
    polyloc_mesh *map;
    polyloc_error error;
    if (polyloc_mesh_create(&vertices, &faces, &options, &map, &error)) fail(error.message);
    return map;
}

static uint32_t name_the_country(const polyloc_mesh *map, const char *place, double lon,
                                 double lat) {
    uint32_t country = polyloc_mesh_locate(map, lon, lat);
    printf("%-14s %8.2f %7.2f  %s\n", place, lon, lat,
           country == POLYLOC_NONE ? "no country" : world.names[country]);
    return country;
}

static void report_extreme_points(uint32_t country) {
    static const struct {
        const char *name;
        double dx, dy;
    } directions[] = {{"north", 0, 1}, {"east", 1, 0}, {"south", 0, -1}, {"west", -1, 0}};
    const double *lon_lat = world.lon_lat + 2 * world.first_vertex[country];
    size_t count = world.first_vertex[country + 1] - world.first_vertex[country];

    /* Longitudes within 180 degrees of the first, so that Russia and Fiji are in one piece. */
    static double xy[2 * MAX_VERTICES];
    for (size_t i = 0; i < 2 * count; i += 2) {
        xy[i] = lon_lat[i] + 360 * (int)((lon_lat[0] - lon_lat[i]) / 180);
        xy[i + 1] = lon_lat[i + 1];
    }
    polyloc_points points = polyloc_points_xy(xy, count);
    polyloc_hull *hull;
    polyloc_error error;
    if (polyloc_hull_create(&points, NULL, &hull, &error)) fail(error.message);
    printf("\nThe extreme points of %s:\n", world.names[country]);
    for (size_t i = 0; i < 4; i++) {
        uint32_t vertex = polyloc_hull_extreme(hull, directions[i].dx, directions[i].dy);
        printf("%-14s %8.2f %7.2f\n", directions[i].name, lon_lat[2 * vertex],
               lon_lat[2 * vertex + 1]);
    }
    polyloc_hull_free(hull);
}

static void time_queries(const char *method, const polyloc_mesh *map, uint32_t *out) {
    polyloc_points batch = polyloc_points_xy(queries, PIXELS);
    clock_t start = clock();
    double rounds = 0;
    for (; clock() - start < CLOCKS_PER_SEC / 10; rounds++) {
        if (polyloc_mesh_locate_batch(map, &batch, out)) fail("the batch failed");
    }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    printf("%-14s %8.1f million queries a second, %u KiB\n", method,
           rounds * PIXELS / seconds / 1e6, (unsigned)(polyloc_mesh_memory(map) / 1024));
}

/* On every vertex, where borders meet, and on random points. */
static void compare_methods(const polyloc_mesh *map) {
    for (size_t i = 0; i < 2 * PIXELS; i++) {
        double random = (i % 2 ? 180 : 360) * ((double)rand() / RAND_MAX - 0.5);
        queries[i] = i < 2 * world.vertex_count ? world.lon_lat[i] : random;
    }
    polyloc_mesh *hierarchy = build_map(POLYLOC_HIERARCHY);
    putchar('\n');
    time_queries("AUTO", map, answers);
    time_queries("HIERARCHY", hierarchy, second_answers);
    polyloc_mesh_free(hierarchy);
    if (memcmp(answers, second_answers, sizeof answers) != 0) fail("the methods disagree");
    printf("They agree on all %d points.\n", PIXELS);
}

static void draw(const polyloc_mesh *map, const char *path) {
    static const uint32_t land[] = {0xe9c46a, 0xa7c98f, 0xf0a878, 0xd9a5b3, 0x8fbfb0,
                                    0xc9b7e0, 0xe6dcaa, 0xd8b48a, 0xb5d0e6};
    const uint32_t sea = 0x1f3a54;
    double step = 360.0 / WIDTH;
    polyloc_raster centres = {-180 + step / 2, 90 - step / 2, step, -step, WIDTH, HEIGHT, 0};
    if (polyloc_mesh_locate_raster(map, &centres, answers)) fail("the raster failed");
    picture image = picture_new(WIDTH, HEIGHT, sea);
    for (size_t i = 0; i < PIXELS; i++) {
        uint32_t country = answers[i];
        if (country == POLYLOC_NONE) continue;
        bool is_border = i >= WIDTH && (answers[i - 1] != country || answers[i - WIDTH] != country);
        uint32_t colour = land[country % (sizeof land / sizeof *land)];
        image.pixels[i] = is_border ? colour >> 1 & 0x7f7f7f : colour;
    }
    if (!picture_save(&image, path)) exit(EXIT_FAILURE);
    picture_free(&image);
    printf("\nLocated every pixel of %s.\n", path);
}

static double read_degrees(const char *text, double limit) {
    char *end;
    double degrees = strtod(text, &end);
    if (end == text || *end || !(degrees >= -limit && degrees <= limit)) {
        fprintf(stderr, "\"%s\" is not a number of degrees from %g to %g\n", text, -limit, limit);
        exit(EXIT_FAILURE);
    }
    return degrees;
}

int main(int argc, char **argv) {
    if (argc != 1 && argc != 3) fail("give no arguments, or a longitude and a latitude");
    if (!read_countries(EXAMPLES_DIR "/countries.txt", &world)) fail("cannot read countries.txt");
    polyloc_mesh *map = build_map(POLYLOC_AUTO);

    uint32_t country;
    if (argc == 3) {
        double lon = read_degrees(argv[1], 180), lat = read_degrees(argv[2], 90);
        country = name_the_country(map, "Your point", lon, lat);
    } else {
        name_the_country(map, "Kyoto", 135.77, 35.01);
        name_the_country(map, "Mokhotlong", 29.07, -29.29); /* in the hole in South Africa */
        name_the_country(map, "Amguema", -178.86, 67.04);   /* past the antimeridian */
        name_the_country(map, "Point Nemo", -123.39, -48.88);
        country = name_the_country(map, "Manaus", -60.02, -3.10);
    }
    if (country != POLYLOC_NONE) report_extreme_points(country);
    compare_methods(map);
    draw(map, "world.png");
    polyloc_mesh_free(map);
    return EXIT_SUCCESS;
}
