/* Runs a test over every handle, shape, method and choice of flags in subjects.h. */
#ifndef TRIALS_H
#define TRIALS_H

#include "subjects.h"

/* Ordinary, and two at which only integer arithmetic is exact. */
#define ORDINARY 1.0
#define TINY 0x1p-1060
#define HUGE_SCALE 0x1p+990

typedef struct {
    const subject *subject;
    polyloc_options options;
    double scale;
    shape shape;
    query_set queries;
} trial;

/* NULL if the handle refuses the trial's scale, which only an extreme one excuses. */
static inline void *build(const trial *t) {
    void *handle;
    polyloc_error error;
    polyloc_status status = t->subject->calls->create(&t->shape, &t->options, &handle, &error);
    const polyloc_status excused =
        t->subject->trait == IS_SCENE ? POLYLOC_LIMIT : POLYLOC_INVALID_GEOMETRY;
    if (t->scale == ORDINARY || status != excused) {
        CHECK_ERROR(error, POLYLOC_OK, "");
    }
    return handle;
}

static inline digest ask(const trial *t, const void *handle) {
    digest answers = {0, 0, 0, calloc(1, ROOM_BYTES)};
    if (!answers.room) abort();
    t->subject->calls->ask(handle, &t->queries, &answers);
    free(answers.room);
    answers.room = NULL;
    return answers;
}

static inline void release(const trial *t, void *handle) { t->subject->calls->release(handle); }

/* Builds, asks and frees. */
static inline digest answers_of(const trial *t) {
    void *handle = build(t);
    digest answers = ask(t, handle);
    release(t, handle);
    return answers;
}

static inline bool same(digest a, digest b) {
    return a.exact == b.exact && a.rounded == b.rounded && a.refusals == b.refusals;
}

static inline void for_each_trial(double scale, void (*test)(trial *)) {
    const uint32_t indexes = POLYLOC_FLAG_INDEX_CLOSEST | POLYLOC_FLAG_INDEX_RAYS |
                             POLYLOC_FLAG_INDEX_ALL_FACES | POLYLOC_FLAG_INDEX_CASTS |
                             POLYLOC_FLAG_INDEX_SMALL;
    const uint32_t flags[] = {0, indexes | POLYLOC_FLAG_SIMPLE_POLYGON, POLYLOC_FLAG_PORTABLE};
    /* POLYLOC_SUBJECTS=polygon,mesh narrows a run to the subjects with those names. */
    const char *only = getenv("POLYLOC_SUBJECTS");
    static trial t;
    for (const subject *s = SUBJECTS; s < SUBJECTS + COUNT(SUBJECTS); s++) {
        if (only && !strstr(only, s->calls->name)) continue;
        for (uint32_t method = 0; s->methods >> method; method++) {
            for (size_t i = 0; s->methods >> method & 1 && i < COUNT(flags); i++) {
                if (flags[i] == POLYLOC_FLAG_PORTABLE && method != POLYLOC_AUTO) continue;
                const polyloc_options options = {sizeof options, method, 0, flags[i], 0};
                const unsigned long failed_before = checks_failed;
                t.subject = s, t.options = options, t.scale = scale;
                make_shape(&t.shape, s->shape, scale);
                make_queries(&t.queries, &t.shape, scale);
                const polyloc_points some = polyloc_points_xyz(t.queries.xyz[0], 9);
                t.queries.lasso = NULL;
                if (s->calls == &range_calls || s->trait == IS_SCENE) {
                    CHECK_OK(polyloc_polygon_create(&some, NULL, &options, &t.queries.lasso, NULL));
                }
                test(&t);
                polyloc_polygon_free(t.queries.lasso);
                if (checks_failed > failed_before) {
                    fprintf(stderr, "  in %s, shape %d, method %u, flags %u, scale %g\n",
                            s->calls->name, (int)s->shape, (unsigned)method, (unsigned)flags[i],
                            scale);
                }
            }
        }
    }
}

static inline void for_each_trial_and_scale(void (*test)(trial *)) {
    for_each_trial(ORDINARY, test);
    for_each_trial(TINY, test);
    for_each_trial(HUGE_SCALE, test);
}

/* Whether Valgrind or a sanitizer has taken over the address space, malloc and the stack. */
static inline bool under_checker(void) { return getenv("POLYLOC_CHECKER") != NULL; }

#endif
