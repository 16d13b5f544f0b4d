/* Folds a run of answers into one value, so that two runs can be compared. */
#ifndef DIGEST_H
#define DIGEST_H

#include "inputs.h"

enum { ROOM_BYTES = 64 * QUERY_COUNT };

typedef struct {
    /* Indices, locations and counts; distances and weights; calls that did not return OK. */
    uint64_t exact, rounded, refusals;
    /* Room for any call's results, which keeps them out of the stack that stack.c measures. */
    void *room;
} digest;

static inline uint64_t mixed(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * UINT64_C(0x9e3779b97f4a7c15) + 1;
    return hash ^ hash >> 29;
}

static inline void note(digest *d, uint64_t answer) { d->exact = mixed(d->exact, answer); }

static inline void note_rounded(digest *d, double answer) {
    uint64_t bits;
    memcpy(&bits, &answer, sizeof bits);
    d->rounded = mixed(d->rounded, bits);
}

static inline bool note_status(digest *d, polyloc_status status) {
    d->refusals += status != POLYLOC_OK;
    return status == POLYLOC_OK;
}

/* Runs the statement that follows with `p` at the coordinates of each query of the view. */
#define EACH_QUERY(q, view, p)                                                                     \
    for (const double *p = (q)->xyz[0]; p; p = next_query(q, (view).count, p))

static inline const double *next_query(const query_set *q, size_t count, const double *p) {
    size_t next = (size_t)((const double (*)[3])p - q->xyz) + 1;
    return next < count ? q->xyz[next] : NULL;
}

/* Notes each result of `call`, which writes one to `out` for each query of the view. */
#define NOTE_BATCH(d, view, noting, type, call)                                                    \
    do {                                                                                           \
        type *out = (d)->room;                                                                     \
        if (note_status(d, call)) {                                                                \
            for (size_t i = 0; i < (view).count; i++) noting(d, out[i]);                           \
        }                                                                                          \
    } while (0)

/* Asks `call` of each query of the view, then its batch twin of them all. */
#define NOTE_TWINS(d, view, noting, type, call, handle, q)                                         \
    do {                                                                                           \
        EACH_QUERY(q, view, p) noting(d, call(handle, p[0], p[1]));                                \
        NOTE_BATCH(d, view, noting, type, call##_batch(handle, &(view), out));                     \
    } while (0)

#endif
