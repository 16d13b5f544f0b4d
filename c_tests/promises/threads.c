/* Threads that share a handle, while they build and free others, all get the same answers. */
#include "thread.h"
#include "trials.h"

typedef struct {
    thread thread;
    const trial *trial;
    const void *shared;
    polyloc_options options;
    polyloc_status status;
    digest of_shared;
} worker;

static void work(void *argument) {
    worker *w = argument;
    void *own;
    w->status = w->trial->subject->calls->create(&w->trial->shape, &w->options, &own, NULL);
    w->of_shared = ask(w->trial, w->shared);
    release(w->trial, own);
}

static void share(trial *t) {
    worker workers[3];
    void *shared = build(t);
    make_queries_wild(&t->queries);
    for (size_t i = 0; i < COUNT(workers); i++) {
        worker *w = &workers[i];
        w->trial = t, w->shared = shared, w->options = t->options;
        /* One thread's cap must not reach another's build. */
        w->options.max_bytes = i == 0;
        thread_start(&w->thread, work, w);
    }
    const digest expected = ask(t, shared);
    for (size_t i = 0; i < COUNT(workers); i++) {
        thread_join(&workers[i].thread);
        CHECK_EQ(workers[i].status, i == 0 ? POLYLOC_LIMIT : POLYLOC_OK);
        CHECK(same(workers[i].of_shared, expected));
    }
    release(t, shared);
}

int main(void) {
    for_each_trial(ORDINARY, share);
    return checks_done();
}
