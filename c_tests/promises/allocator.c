/* The host's allocator carries each handle whole, and cannot be swapped once it is in use. */
#include "tally.h"
#include "trials.h"

static tally host, other;

static void memory_is_what_the_host_gave(trial *t) {
    const size_t before = host.live_bytes;
    void *handle = build(t);
    const size_t given = host.live_bytes - before, reported = t->subject->calls->memory(handle);
    CHECK(reported > 0 && reported <= given);
    /* A scene does not count its shapes. */
    if (t->subject->trait != IS_SCENE) CHECK_EQ(reported, given);
    release(t, handle);
    CHECK_EQ(host.live_bytes, before);
}

int main(void) {
    polyloc_error error;
    polyloc_set_allocator(tally_allocate, NULL, &host, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "NULL");
    polyloc_set_allocator(NULL, tally_deallocate, &host, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "NULL");

    /* Until the first allocation, the last choice wins. */
    install_tally(&other);
    CHECK_OK(polyloc_set_allocator(NULL, NULL, NULL, NULL));
    install_tally(&host);
    for_each_trial(ORDINARY, memory_is_what_the_host_gave);

    polyloc_set_allocator(tally_allocate, tally_deallocate, &other, &error);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "too late");
    CHECK_EQ(polyloc_set_allocator(NULL, NULL, NULL, NULL), POLYLOC_INVALID_ARGUMENT);
    for_each_trial(ORDINARY, memory_is_what_the_host_gave);
    CHECK_EQ(other.calls, 0);
    return checks_done();
}
