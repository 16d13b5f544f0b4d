/* Every method, with or without SIMD and indexes, on every platform, gives the same answers. */
#include "trials.h"

#define PINNED UINT64_C(0x0f2f08d929062f1d)

/* Of the basic subjects, and of the topics. */
static uint64_t hash, topics_hash;

static void fold(trial *t) {
    static const subject *previous;
    static uint64_t first;
    make_queries_wild(&t->queries);
    void *handle = build(t);
    if (!handle) return;
    const uint64_t answers = ask(t, handle).exact;
    release(t, handle);
    uint64_t *sum = t->subject < SUBJECTS + BASIC_SUBJECTS ? &hash : &topics_hash;
    if (t->subject != previous) previous = t->subject, first = answers, *sum = mixed(*sum, answers);
    CHECK(answers == first);
}

int main(void) {
    for_each_trial_and_scale(fold);
    printf("The hash is 0x%08lx%08lx.\n", (unsigned long)(hash >> 32),
           (unsigned long)(hash & UINT32_MAX));
    CHECK(hash == PINNED);
    return checks_done();
}
