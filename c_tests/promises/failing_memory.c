/* Whichever allocation of a create call fails, the call says so and leaks nothing. */
#include "tally.h"
#include "trials.h"

static tally host;

static void fail_each_allocation(trial *t) {
    const size_t blocks_before = host.live_blocks;
    host.calls = 0;
    release(t, build(t));
    const size_t needed = host.calls, step = under_checker() ? 1 + needed / 12 : 1;
    /* A build that allocates for each element would be hard on the host's heap. */
    if (!CHECK(needed > 0 && needed < 400)) return;
    for (size_t n = 1; n <= needed; n += step) {
        /* A lone failure shows a swallowed error, and a lasting one an error path that allocates.
         */
        for (int lasting = 0; lasting < 2; lasting++) {
            void *handle;
            polyloc_error error;
            host.calls = 0, host.fail_from = n, host.fail_to = lasting ? SIZE_MAX : n;
            t->subject->calls->create(&t->shape, &t->options, &handle, &error);
            host.fail_to = 0;
            if (!CHECK_ERROR(error, POLYLOC_OUT_OF_MEMORY, "memory") || !CHECK(handle == NULL)) {
                fprintf(stderr, "  at allocation %lu of %lu\n", (unsigned long)n,
                        (unsigned long)needed);
                release(t, handle);
                return;
            }
            REQUIRE(host.live_blocks == blocks_before);
            /* Nothing was asked for after the failure, so a lasting one would go the same way. */
            if (host.calls == n) break;
        }
    }
}

static void fail_the_offline_sweep(void) {
    static shape s;
    static polyloc_swept out[MOST_VERTICES];
    polyloc_error error;
    make_shape(&s, TILES, ORDINARY);
    for (size_t n = 1;; n++) {
        host.calls = 0, host.fail_from = host.fail_to = n;
        polyloc_sweep_locate(&s.points, &s.faces, &s.points, NULL, out, &error);
        CHECK_ERROR(error, host.calls < n ? POLYLOC_OK : POLYLOC_OUT_OF_MEMORY, "");
        CHECK_EQ(host.live_blocks, 0);
        if (host.calls < n) return;
    }
}

int main(void) {
    install_tally(&host);
    for_each_trial(ORDINARY, fail_each_allocation);
    fail_the_offline_sweep();
    return checks_done();
}
