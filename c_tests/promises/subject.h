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
    size_t (*save)(const void *, void *, size_t);
    polyloc_status (*open)(const void *, size_t, const polyloc_options *, void **, polyloc_error *);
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
    static size_t save_##name(const void *handle, void *out, size_t capacity) {                    \
        return polyloc_##noun##_save(handle, out, capacity);                                       \
    }                                                                                              \
    static polyloc_status open_##name(const void *bytes, size_t size,                              \
                                      const polyloc_options *options, void **out,                  \
                                      polyloc_error *error) {                                      \
        polyloc_##noun *handle = (polyloc_##noun *)out;                                            \
        polyloc_status status = polyloc_##noun##_open(bytes, size, options, &handle, error);       \
        *out = handle;                                                                             \
        return status;                                                                             \
    }                                                                                              \
    static const handle_calls name##_calls = {                                                     \
        #name, create_##name, ask, memory_##name, release_##name, save_##name, open_##name}

/* A scene is edited, and so is not saved. These let the macro above serve it all the same. */
#define polyloc_scene_save(scene, out, capacity) ((void)(scene), (void)(out), 0 * (capacity))
#define polyloc_scene_open(bytes, size, options, out, error)                                       \
    ((void)(bytes), (void)(size), (void)(options), (void)(out), (void)(error),                     \
     POLYLOC_INVALID_ARGUMENT)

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
