/* Prints a hash of the saved bytes of every handle, method and choice of flags that the promise
 * suites try, so that two platforms can be compared line by line. */
#include "promises/trials.h"

static void print_hash(trial *t) {
    if (t->subject->trait == IS_SCENE) return;
    void *handle = build(t);
    if (!handle) return;
    const size_t size = t->subject->calls->save(handle, NULL, 0);
    unsigned char *bytes = malloc(size);
    REQUIRE(bytes && t->subject->calls->save(handle, bytes, size) == size);
    uint64_t hash = 0;
    for (size_t i = 0; i < size; i++) hash = mixed(hash, bytes[i]);
    printf("%s, shape %d, method %u, flags %u, scale %g: %zu bytes, %016llx\n",
           t->subject->calls->name, (int)t->subject->shape, (unsigned)t->options.method,
           (unsigned)t->options.flags, t->scale, size, (unsigned long long)hash);
    free(bytes);
    release(t, handle);
}

int main(void) {
    for_each_trial_and_scale(print_hash);
    return checks_done();
}
