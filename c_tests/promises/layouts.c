/* Unaligned and oddly strided buffers of every type give the answers that packed doubles give.
 * Each buffer ends with its last element, so that a checker sees any read past it. */
#include "trials.h"

typedef struct {
    uint32_t scalar, index;
    size_t offset, padding;
} layout;

static const layout LAYOUTS[] = {
    {POLYLOC_F64, POLYLOC_INDEX_U64, 1, 0}, {POLYLOC_F64, POLYLOC_INDEX_U32, 3, 5},
    {POLYLOC_F64, POLYLOC_INDEX_U16, 0, 0}, {POLYLOC_F32, POLYLOC_INDEX_I32, 1, 1},
    {POLYLOC_F32, POLYLOC_INDEX_U32, 2, 0}, {POLYLOC_I32, POLYLOC_INDEX_I64, 7, 3},
};

/* Freed after each layout. */
static void *buffers[8];
static size_t buffer_count;

static char *buffer(layout l, size_t count, size_t size) {
    char *start = malloc(l.offset + count * (size + l.padding) - l.padding);
    REQUIRE(start && buffer_count < COUNT(buffers));
    buffers[buffer_count++] = start;
    return start + l.offset;
}

static polyloc_points lay_points(layout l, const double *xyz, size_t count, size_t axes) {
    const size_t size = l.scalar == POLYLOC_F64 ? 8 : 4, stride = axes * size + l.padding;
    char *data = buffer(l, count, axes * size);
    for (size_t i = 0; i < count * axes; i++) {
        const double f64 = xyz[i / axes * 3 + i % axes];
        const float f32 = (float)f64;
        const int32_t i32 = (int32_t)f64;
        const void *values[] = {&f64, &f32, &i32};
        memcpy(data + i / axes * stride + i % axes * size, values[l.scalar], size);
    }
    const polyloc_points view = {data,  data + size, axes == 3 ? data + 2 * size : NULL,
                                 count, stride,      l.scalar};
    return view;
}

static polyloc_indices lay_indices(layout l, const uint32_t *numbers, size_t count) {
    const size_t sizes[] = {0, 2, 4, 8, 4, 8}, size = sizes[l.index];
    char *data = buffer(l, count, size);
    for (size_t i = 0; i < count; i++) {
        const uint16_t narrow = (uint16_t)numbers[i];
        const uint64_t wide = numbers[i];
        const void *values[] = {&narrow, &numbers[i], &wide};
        memcpy(data + i * (size + l.padding), values[size / 4], size);
    }
    const polyloc_indices view = {data, count, size + l.padding, l.index};
    return view;
}

static void try_each_layout(trial *t) {
    const digest expected = answers_of(t);
    const size_t axes = t->subject->trait == READS_Z ? 3 : 2;
    shape *s = &t->shape;
    CHECK_EQ(expected.refusals, 0);
    for (const layout *l = LAYOUTS; l < LAYOUTS + COUNT(LAYOUTS); l++) {
        s->points = lay_points(*l, s->xyz[0], s->points.count, axes);
        s->faces.indices = lay_indices(*l, s->corners, s->faces.indices.count);
        s->faces.ring_sizes = lay_indices(*l, s->sizes, s->faces.ring_sizes.count);
        void *handle = build(t);
        /* The handle has its own copy. */
        while (buffer_count) free(buffers[--buffer_count]);
        t->queries.view = lay_points(*l, t->queries.xyz[0], QUERY_COUNT, axes);
        CHECK(same(ask(t, handle), expected));
        release(t, handle);
        free(buffers[--buffer_count]);
    }
}

int main(void) {
    for_each_trial(ORDINARY, try_each_layout);
    return checks_done();
}
