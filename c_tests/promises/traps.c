/* Debug builds of engines trap invalid operations, divisions by zero and overflows. On finite input
 * of ordinary magnitude, no call raises any of the three. Set POLYLOC_TRAP to stop at the
 * instruction that does, for a debugger. */
#define _GNU_SOURCE
#include "trials.h"
#include <fenv.h>

#define TRAPPED (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)

static void build_and_ask(trial *t) {
    feclearexcept(FE_ALL_EXCEPT);
#ifdef __GLIBC__
    if (getenv("POLYLOC_TRAP")) feenableexcept(TRAPPED);
#endif
    void *handle = build(t);
    const int raised_by_the_build = fetestexcept(TRAPPED);
    feclearexcept(FE_ALL_EXCEPT);
    ask(t, handle);
    const int raised_by_queries = fetestexcept(TRAPPED);
    release(t, handle);
    CHECK_EQ(raised_by_the_build, 0);
    CHECK_EQ(raised_by_queries, 0);
}

/* Zeros are where a division is most likely to go wrong: as a direction, a radius or a length. */
static void add_zeros(trial *t) {
    for (size_t i = 0; i < QUERY_COUNT; i += 4) {
        for (size_t axis = 0; axis < 3; axis++) {
            if (i / 4 % 8 >> axis & 1 || i % 3 == 0) t->queries.xyz[i][axis] = 0;
        }
    }
}

static void raises_nothing(trial *t) {
    build_and_ask(t);
    add_zeros(t);
    build_and_ask(t);
    t->queries.radius = 0;
    build_and_ask(t);
}

/* The same for the shape with repeated vertices, then squashed flat, and then into one point. */
static void raises_nothing_when_degenerate(trial *t) {
    shape *s = &t->shape;
    for (int step = 0; step < 3; step++) {
        for (size_t i = 1; i < s->points.count; i++) {
            if (step == 0 && i % 3 == 0) memcpy(s->xyz[i], s->xyz[i - 1], sizeof s->xyz[i]);
            if (step > 0) s->xyz[i][step - 1] = s->xyz[0][step - 1];
        }
        void *handle;
        feclearexcept(FE_ALL_EXCEPT);
        /* A method may refuse such a shape. */
        if (t->subject->calls->create(s, &t->options, &handle, NULL) == POLYLOC_OK) ask(t, handle);
        const int raised_when_degenerate = fetestexcept(TRAPPED);
        CHECK_EQ(raised_when_degenerate, 0);
        release(t, handle);
    }
}

int main(void) {
    /* Valgrind and some emulators keep no flags. */
    volatile double zero = 0, quotient = 1 / zero;
    if (quotient == 0 || !fetestexcept(FE_DIVBYZERO)) return SKIPPED;
    const double ordinary[] = {ORDINARY, 0.001, 0x1p-40, 0x1p+20};
    for (size_t i = 0; i < COUNT(ordinary); i++) for_each_trial(ordinary[i], raises_nothing);
    for_each_trial(ORDINARY, raises_nothing_when_degenerate);
    return checks_done();
}
