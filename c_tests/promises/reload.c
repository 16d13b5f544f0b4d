/* Loading the library, using it and unloading it, again and again, leaks nothing. */
#define _GNU_SOURCE
#include "inputs.h"

#if defined(__GLIBC__) && !defined(POLYLOC_SANITIZED)
#include <dlfcn.h>
#include <malloc.h>
#include <unistd.h>

#define FIND(library, name) ((__typeof__(&name))(uintptr_t)dlsym(library, #name))

/* The program may be linked to the library, which then cannot be unloaded, but a copy can. */
static void copy_library(char *path) {
    Dl_info original;
    char block[4096];
    REQUIRE(polyloc_version() > 0 && dladdr(dlsym(RTLD_DEFAULT, "polyloc_version"), &original));
    FILE *from = fopen(original.dli_fname, "rb"), *to = fdopen(mkstemp(path), "wb");
    REQUIRE(from && to);
    for (size_t size; (size = fread(block, 1, sizeof block, from)) > 0;) {
        REQUIRE(fwrite(block, 1, size, to) == size);
    }
    REQUIRE(fclose(from) == 0 && fclose(to) == 0);
}

static void use(void *library) {
    static shape s;
    /* A cap makes the build use the library's thread-local. */
    const polyloc_options options = {sizeof options, 0, 0, POLYLOC_FLAG_INDEX_CLOSEST, 1 << 30};
    polyloc_polygon *polygon;
    make_shape(&s, SPIKES, 1);
    CHECK_OK(FIND(library, polyloc_polygon_create)(&s.points, NULL, &options, &polygon, NULL));
    CHECK(FIND(library, polyloc_polygon_contains)(polygon, 0, 0));
    FIND(library, polyloc_polygon_free)(polygon);
}

/* malloc counts the small blocks in its thread cache as in use, so this first fills that cache. */
static size_t heap_in_use(void) {
    for (size_t size = 8; size < 1100; size += 16) {
        void *volatile blocks[16];
        for (size_t i = 0; i < COUNT(blocks); i++) blocks[i] = malloc(size);
        for (size_t i = 0; i < COUNT(blocks); i++) free(blocks[i]);
    }
    return mallinfo2().uordblks + mallinfo2().hblkhd;
}

int main(void) {
    char path[] = "./polyloc-copy-XXXXXX";
    size_t settled = 0;
    copy_library(path);
    for (int round = 0; round < 60; round++) {
        /* By now the loader's own caches have filled. */
        if (round == 30) settled = heap_in_use();
        void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
        if (!CHECK(library != NULL)) break;
        use(library);
        CHECK_EQ(dlclose(library), 0);
        CHECK(dlopen(path, RTLD_NOW | RTLD_NOLOAD) == NULL);
    }
    CHECK(heap_in_use() <= settled);
    unlink(path);
    return checks_done();
}
#else
int main(void) { return SKIPPED; }
#endif
