/* A build never holds more than max_bytes, and says LIMIT when it would have to. */
#include "tally.h"
#include "trials.h"

static tally host;

/* The handles that a subject builds first, each under a cap of its own. */
static size_t other_handles(const subject *s) {
    return s->trait == IS_SCENE ? 2 : s->calls == &outline_calls;
}

static void keep_to_each_cap(trial *t) {
    const size_t before = host.live_bytes;
    host.peak_bytes = 0;
    const digest uncapped = answers_of(t);
    const size_t peak = host.peak_bytes;
    for (size_t cap = 1; cap < 2 * peak; cap += 1 + cap / 2) {
        void *handle;
        polyloc_error error;
        t->options.max_bytes = cap, host.peak_bytes = 0;
        if (t->subject->calls->create(&t->shape, &t->options, &handle, &error) != POLYLOC_OK) {
            CHECK_ERROR(error, POLYLOC_LIMIT, "max_bytes");
            CHECK(handle == NULL);
        } else {
            CHECK(t->subject->calls->memory(handle) <= cap);
        }
        /* A block that grows counts once, though the host sees both sizes while it is copied. */
        CHECK(host.peak_bytes <= before + (2 + other_handles(t->subject)) * cap);
        release(t, handle);
        CHECK_EQ(host.live_bytes, before);
    }
    t->options.max_bytes = 2 * peak;
    CHECK(same(answers_of(t), uncapped));
}

int main(void) {
    install_tally(&host);
    for_each_trial(ORDINARY, keep_to_each_cap);
    return checks_done();
}
