/* Queries need at most 16 KiB of stack. Each runs on a painted stack, which shows how deep it went.
 */
#define _POSIX_C_SOURCE 200112L
#include "trials.h"

#ifndef _WIN32
#include <pthread.h>

enum { STACK_BYTES = 512 << 10, BUDGET = 16 << 10, PAINT = 0xa5 };

static unsigned char *stack;
static uintptr_t top;
static size_t deepest;
static void *handle;

static void *ask_from_here(void *t) {
    char here;
    top = (uintptr_t)&here;
    ask(t, handle);
    return NULL;
}

/* The depth includes the test's own small frames, so it errs on the safe side. */
static void measure(trial *t) {
    pthread_attr_t attributes;
    pthread_t thread;
    if (!(handle = build(t))) return;
    make_queries_wild(&t->queries);
    /* The dynamic linker's own stack use comes at each function's first call. */
    ask(t, handle);
    memset(stack, PAINT, STACK_BYTES);
    REQUIRE(!pthread_attr_init(&attributes) &&
            !pthread_attr_setstack(&attributes, stack, STACK_BYTES));
    REQUIRE(!pthread_create(&thread, &attributes, ask_from_here, t) && !pthread_join(thread, NULL));
    pthread_attr_destroy(&attributes);
    const unsigned char *lowest = stack;
    while (*lowest == PAINT) lowest++;
    const size_t depth = top - (uintptr_t)lowest;
    if (!CHECK(depth > 0 && depth <= BUDGET)) fprintf(stderr, "  %zu bytes deep\n", depth);
    if (depth > deepest) deepest = depth;
    release(t, handle);
}

int main(void) {
    void *memory;
    if (under_checker()) return SKIPPED;
    REQUIRE(posix_memalign(&memory, 1 << 16, STACK_BYTES) == 0);
    stack = memory;
    for_each_trial_and_scale(measure);
    printf("The deepest query used %zu bytes of stack.\n", deepest);
    free(memory);
    return checks_done();
}
#else
int main(void) { return SKIPPED; }
#endif
