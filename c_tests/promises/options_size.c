/* Options from a program built against an older, smaller layout, or a newer, larger one. */
#include "trials.h"

/* Builds with the trial's options cut or padded to `size` bytes, which `tail` follows. */
static void *build_sized(trial *t, uint32_t size, int tail, polyloc_error *error) {
    uint64_t room[8];
    void *handle;
    memset(room, tail, sizeof room);
    memcpy(room, &t->options, size < sizeof t->options ? size : sizeof t->options);
    memcpy(room, &size, sizeof size);
    t->subject->calls->create(&t->shape, (const polyloc_options *)room, &handle, error);
    return handle;
}

static void try_each_size(trial *t) {
    polyloc_error error;
    const polyloc_options full = t->options;
    const uint32_t sizes[] = {4, 8, 12, 16, 32};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        t->options = full;
        /* Past a short struct lies what would be refused or capped if it were read. */
        void *handle = build_sized(t, sizes[i], sizes[i] < sizeof full ? 0x7f : 0, &error);
        CHECK_ERROR(error, POLYLOC_OK, "");
        if (sizes[i] <= offsetof(polyloc_options, method)) t->options.method = 0;
        if (sizes[i] <= offsetof(polyloc_options, flags)) t->options.flags = 0;
        void *reference = build(t);
        CHECK_EQ(t->subject->calls->memory(handle), t->subject->calls->memory(reference));
        if (sizes[i] == 12) CHECK(same(ask(t, handle), ask(t, reference)));
        release(t, handle), release(t, reference);
    }
    CHECK(build_sized(t, 32, 1, &error) == NULL);
    CHECK_ERROR(error, POLYLOC_INVALID_ARGUMENT, "does not know");
}

int main(void) {
    for_each_trial(ORDINARY, try_each_size);
    return checks_done();
}
