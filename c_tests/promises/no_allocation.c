/* Queries allocate nothing: not a handle's first, not on a fresh thread, not in the exact fallback.
 */
#include "tally.h"
#include "thread.h"
#include "trials.h"

static tally host;
static void *handle;

static void ask_all(void *t) { ask(t, handle); }

static void ask_on_a_fresh_thread(trial *t) {
    thread fresh;
    if (!(handle = build(t))) return;
    make_queries_wild(&t->queries);
    const tally before = host;
    thread_start(&fresh, ask_all, t);
    thread_join(&fresh);
    CHECK(before.calls > 0);
    CHECK_EQ(host.calls, before.calls);
    CHECK_EQ(host.live_blocks, before.live_blocks);
    release(t, handle);
}

int main(void) {
    install_tally(&host);
    for_each_trial_and_scale(ask_on_a_fresh_thread);
    return checks_done();
}
