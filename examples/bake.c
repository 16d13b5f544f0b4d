/* Bakes the world map into a file, as an asset pipeline would, and then maps the file and queries
 * it where it lies, as a game would at load time. */
#define _POSIX_C_SOURCE 200809L
#include <polyloc.h>
#include <stdlib.h>

#include "countries.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

static countries world;

static void fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

static void bake(const char *path) {
    polyloc_points vertices = polyloc_points_xy(world.lon_lat, world.vertex_count);
    polyloc_faces faces = {
        .ring_sizes = polyloc_indices_u32(world.ring_sizes, world.ring_count),
        .ring_faces = polyloc_indices_u32(world.ring_countries, world.ring_count),
    };
    polyloc_mesh *map;
    polyloc_error error;
    if (polyloc_mesh_create(&vertices, &faces, NULL, &map, &error)) fail(error.message);

    /* The first call only asks for the size. */
    const size_t size = polyloc_mesh_save(map, NULL, 0);
    void *bytes = malloc(size);
    FILE *file = fopen(path, "wb");
    if (!bytes || !file) fail("cannot write the baked map");
    polyloc_mesh_save(map, bytes, size);
    if (fwrite(bytes, 1, size, file) != size || fclose(file)) fail("cannot write the baked map");
    free(bytes);
    polyloc_mesh_free(map);
}

/* Maps a file read-only until the program ends, or gives NULL. A mapping starts a page, and so is
 * aligned as borrowing needs. */
static const void *map_file(const char *path, size_t *size) {
#ifdef _WIN32
    HANDLE file = CreateFileA(path, GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
    if (file == INVALID_HANDLE_VALUE) return NULL;
    *size = GetFileSize(file, NULL);
    HANDLE mapping = CreateFileMappingA(file, NULL, PAGE_READONLY, 0, 0, NULL);
    CloseHandle(file);
    return mapping ? MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, 0) : NULL;
#else
    struct stat facts;
    const int file = open(path, O_RDONLY);
    if (file < 0 || fstat(file, &facts)) return NULL;
    *size = (size_t)facts.st_size;
    const void *bytes = mmap(NULL, *size, PROT_READ, MAP_SHARED, file, 0);
    close(file);
    return bytes == MAP_FAILED ? NULL : bytes;
#endif
}

int main(void) {
    if (!read_countries(EXAMPLES_DIR "/countries.txt", &world)) fail("cannot read countries.txt");
    bake("world.polyloc");

    size_t size = 0;
    const void *bytes = map_file("world.polyloc", &size);
    if (!bytes) fail("cannot map the baked map");
    polyloc_saved_info info;
    polyloc_error error;
    if (polyloc_saved_inspect(bytes, size, &info, &error)) fail(error.message);
    if (info.needs_rebuild) puts("Another release baked this file. Bake it again to load faster.");

    polyloc_options options = POLYLOC_OPTIONS_INIT;
    options.flags = POLYLOC_FLAG_BORROW;
    polyloc_mesh *map;
    if (polyloc_mesh_open(bytes, size, &options, &map, &error)) fail(error.message);
    const uint32_t country = polyloc_mesh_locate(map, 2.35, 48.86);
    if (country == POLYLOC_NONE) fail("Paris is in no country");
    printf("The file has %lu bytes, and the handle holds %lu. Paris is in %s.\n",
           (unsigned long)size, (unsigned long)polyloc_mesh_memory(map), world.names[country]);
    polyloc_mesh_free(map);
    return strcmp(world.names[country], "France") == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
