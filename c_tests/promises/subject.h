/* A subject is one way to create a handle, with a shape and the methods to try it on. */
#ifndef SUBJECT_H
#define SUBJECT_H

#include "questions.h"

typedef struct {
    const char *name;
    polyloc_status (*create)(const shape *, const polyloc_options *, void **, polyloc_error *);
    void (*ask)(const void *, const query_set *, digest *);
    size_t (*memory)(const void *);
    void (*release)(void *);
} handle_calls;

/* Defines NAME_calls, whose create is `make(inputs, options, out, error)` on a shape `s`. */
#define HANDLE(name, noun, make, ...) HANDLE_ASKING(name, noun, ask_##noun, make, __VA_ARGS__)

/* The same, with other questions than the handle's basic ones. */
#define HANDLE_ASKING(name, noun, ask, make, ...)                                                  \
    static polyloc_status create_##name(const shape *s, const polyloc_options *options,            \
                                        void **out, polyloc_error *error) {                        \
        polyloc_##noun *handle = (polyloc_##noun *)out; /* not NULL, so a failure must clear it */ \
        polyloc_status status = make(__VA_ARGS__, options, &handle, error);                        \
        *out = handle;                                                                             \
        return status;                                                                             \
    }                                                                                              \
    static size_t memory_##name(const void *handle) { return polyloc_##noun##_memory(handle); }    \
    static void release_##name(void *handle) { polyloc_##noun##_free(handle); }                    \
    static const handle_calls name##_calls = {#name, create_##name, ask, memory_##name,            \
                                              release_##name}

typedef struct {
    const handle_calls *calls;
    shape_kind shape;
    /* A bit for each method that takes the shape. */
    uint32_t methods;
    /* A scene has a lock, and is several handles. A path reads no view of the vertices. */
    enum { PLAIN, READS_Z, IS_SCENE, IS_PATH } trait;
} subject;

enum {
    AUTO = 1 << POLYLOC_AUTO,
    DIRTY = AUTO | 1 << POLYLOC_SCAN,
    PLANAR = DIRTY | 1 << POLYLOC_HIERARCHY | 1 << POLYLOC_SLABS | 1 << POLYLOC_CHAINS |
        1 << POLYLOC_TRAPEZOIDS
};

#endif
