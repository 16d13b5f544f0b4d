/* Input past the limits gets LIMIT before it is read or copied, and input within them that the
 * process has no room for gets OUT_OF_MEMORY. On Linux this runs as under `ulimit -v` and a
 * timeout. */
#define _GNU_SOURCE
#include "trials.h"

#ifdef __linux__
#include <sys/mman.h>
#include <sys/resource.h>
#endif

/* A whole number of triangles, whose points in space a 32-bit process could still address. */
enum { MANY = 84 * 1000 * 1000 };

static void expect(const trial *t, polyloc_status status) {
    void *handle;
    polyloc_error error;
    t->subject->calls->create(&t->shape, &t->options, &handle, &error);
    CHECK_ERROR(error, status, "");
    CHECK(handle == NULL && error.message[0]);
}

/* The buffers are far shorter than these counts, so reading them would crash. */
static void refuse_counts(trial *t) {
    if (t->subject->trait == IS_PATH) return;
    const shape sound = t->shape;
    const size_t counts[] = {(size_t)POLYLOC_MAX_COUNT + 1, UINT32_MAX, SIZE_MAX / 24 + 2,
                             SIZE_MAX};
    for (size_t i = 0; i < COUNT(counts); i++) {
        t->shape.points.count = counts[i];
        expect(t, POLYLOC_LIMIT);
    }
    t->shape.points = sound.points;
    t->shape.points.stride = SIZE_MAX / 2;
    expect(t, POLYLOC_LIMIT);
    t->shape.points = sound.points;
    if (t->subject->calls == &mesh_calls) {
        t->shape.faces.indices.count = (size_t)POLYLOC_MAX_CORNERS + 1;
        expect(t, POLYLOC_LIMIT);
        t->shape.faces = sound.faces;
    }
    if (t->subject->calls == &mesh_calls || t->subject->calls == &polygon_calls) {
        t->shape.faces.ring_sizes.count = (size_t)POLYLOC_MAX_COUNT + 1;
        expect(t, POLYLOC_LIMIT);
    }
}

#ifdef __linux__
static const char *zeros;

static void run_out_of_room(trial *t) {
    if (t->subject->trait == IS_PATH) return;
    const polyloc_points many = {zeros, zeros, zeros, MANY, 1, POLYLOC_I32};
    t->shape.points = many;
    memset(&t->shape.faces, 0, sizeof t->shape.faces);
    expect(t, POLYLOC_OUT_OF_MEMORY);
    t->options.max_bytes = 1 << 20;
    expect(t, POLYLOC_LIMIT);
}

/* Whether the limit took: an emulator may ignore it. */
static bool limit_address_space(void) {
    const struct rlimit limit = {512 << 20, 512 << 20};
    if (under_checker() || setrlimit(RLIMIT_AS, &limit) != 0) return false;
    return mmap(NULL, 1 << 30, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED;
}
#endif

int main(void) {
    CHECK(POLYLOC_MAX_COUNT >= MANY);
#ifdef __linux__
    if (limit_address_space()) {
        const struct rlimit seconds = {10, 10};
        zeros = mmap(NULL, MANY + 4, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        REQUIRE(zeros != MAP_FAILED && setrlimit(RLIMIT_CPU, &seconds) == 0);
        for_each_trial(ORDINARY, run_out_of_room);
    }
#endif
    for_each_trial(ORDINARY, refuse_counts);
    return checks_done();
}
