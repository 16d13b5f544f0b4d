/* Every method, with or without SIMD and indexes, on every platform, gives the same answers. */
#include "trials.h"

#define PINNED UINT64_C(0xe65c94ca9ee831cc)

static uint64_t hash;

static void fold(trial *t) {
    static const subject *previous;
    static uint64_t first;
    make_queries_wild(&t->queries);
    void *handle = build(t);
    if (!handle) return;
    const uint64_t answers = ask(t, handle).exact;
    release(t, handle);
    if (t->subject != previous) previous = t->subject, first = answers, hash = mixed(hash, answers);
    CHECK(answers == first);
}

int main(void) {
    for_each_trial_and_scale(fold);
    printf("The hash is 0x%08lx%08lx.\n", (unsigned long)(hash >> 32),
           (unsigned long)(hash & UINT32_MAX));
    CHECK(hash == PINNED);
    return checks_done();
}
