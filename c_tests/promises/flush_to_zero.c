/* With flush-to-zero and denormals-are-zero set, as engines set them, answers on ordinary
 * magnitudes are unchanged, and on any magnitudes every call returns. CTest's timeout catches a
 * hang. */
#include "trials.h"

#if defined(__SSE2_MATH__) || defined(_M_X64)
#include <xmmintrin.h>
static void set_flushing(bool on) { _mm_setcsr((_mm_getcsr() & ~0x8040u) | (on ? 0x8040u : 0)); }
#elif defined(__aarch64__) && defined(__GNUC__)
static void set_flushing(bool on) {
    uint64_t control;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"((control & ~(UINT64_C(1) << 24)) | (uint64_t)on << 24));
}
#else
static void set_flushing(bool on) { (void)on; }
#endif

static bool is_flushing(void) {
    volatile double least = DBL_MIN, half = least / 2;
    return half == 0;
}

/* A loader thread and a game thread need not have the same mode. */
static void answers_are_unchanged(trial *t) {
    const digest expected = answers_of(t);
    for (int modes = 1; modes < 4; modes++) {
        set_flushing(modes & 1);
        void *handle = build(t);
        set_flushing(modes & 2);
        const digest answers = ask(t, handle);
        CHECK_EQ(is_flushing(), modes >> 1);
        set_flushing(false);
        CHECK(answers.exact == expected.exact && answers.refusals == expected.refusals);
        release(t, handle);
    }
}

static void every_call_returns(trial *t) {
    make_queries_wild(&t->queries);
    for (int flush_build = 0; flush_build < 2; flush_build++) {
        void *handle;
        set_flushing(flush_build);
        polyloc_status status = t->subject->calls->create(&t->shape, &t->options, &handle, NULL);
        set_flushing(true);
        ask(t, handle);
        set_flushing(false);
        CHECK_EQ(status == POLYLOC_OK, handle != NULL);
        release(t, handle);
    }
}

int main(void) {
    set_flushing(true);
    if (!is_flushing()) return SKIPPED;
    set_flushing(false);
    const double ordinary[] = {ORDINARY, 0.001, 0x1p-70, 0x1p+60};
    for (size_t i = 0; i < COUNT(ordinary); i++) for_each_trial(ordinary[i], answers_are_unchanged);
    /* At the second scale differences underflow, and at the third products do. */
    const double extreme[] = {TINY, 0x1p-1030, 0x1p-530, ORDINARY};
    for (size_t i = 0; i < COUNT(extreme); i++) for_each_trial(extreme[i], every_call_returns);
    return checks_done();
}
