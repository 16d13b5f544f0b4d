/* Every immutable handle saves to the same bytes on every platform, and opens again in each way.
 * Bad bytes and failing memory get an error that names the cause, and leak nothing. */
#define _GNU_SOURCE
#include "tally.h"
#include "trials.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

/* Of all the saved bytes. When it changes, an index has changed, and so must its part's version. */
#define PINNED UINT64_C(0x0cea0eb3ce5fcd0a)

enum { MOST_BYTES = 1 << 22, BORROW = POLYLOC_FLAG_BORROW, TRUSTED = POLYLOC_FLAG_TRUSTED };

static tally host;
static uint64_t hash;
/* Each starts a page. */
static unsigned char *saved, *scratch;

static void protect_saved(bool is_read_only) {
#ifdef __linux__
    REQUIRE(mprotect(saved, MOST_BYTES, is_read_only ? PROT_READ : PROT_READ | PROT_WRITE) == 0);
#else
    (void)is_read_only;
#endif
}

static void *reopen(const trial *t, const void *bytes, size_t size, uint32_t flags,
                    polyloc_error *error) {
    const polyloc_options options = {sizeof options, 0, 0, flags, 0};
    void *handle;
    const polyloc_status status = t->subject->calls->open(bytes, size, &options, &handle, error);
    CHECK_EQ(status == POLYLOC_OK, handle != NULL);
    return handle;
}

static void check_round_trips(const trial *t, size_t size, digest expected) {
    const uint32_t ways[] = {POLYLOC_FLAG_PORTABLE, TRUSTED, BORROW, BORROW | TRUSTED};
    for (size_t i = 0; i < COUNT(ways); i++) {
        const size_t before = host.live_bytes;
        /* Copied bytes need no alignment, and may be overwritten at once. */
        memcpy(scratch + 1, saved, size);
        void *handle = reopen(t, ways[i] & BORROW ? saved : scratch + 1, size, ways[i], NULL);
        memset(scratch, 0xee, size + 1);
        REQUIRE(handle != NULL);
        CHECK_EQ(t->subject->calls->memory(handle), host.live_bytes - before);
        CHECK(!(ways[i] & BORROW) || host.live_bytes - before <= 4096);
        if (i % 3 == 0) CHECK(same(ask(t, handle), expected));
        CHECK_EQ(t->subject->calls->save(handle, scratch + 1, size), size);
        CHECK(memcmp(scratch + 1, saved, size) == 0);
        release(t, handle);
    }
}

static void expect_refusal(const trial *t, const void *bytes, size_t size, uint32_t flags,
                           polyloc_status status, const char *cause) {
    polyloc_error error;
    release(t, reopen(t, bytes, size, flags, &error));
    CHECK_ERROR(error, status, cause);
}

static void check_refusals(const trial *t, size_t size) {
    const struct {
        size_t at;
        unsigned char value;
        const char *cause;
    } edits[] = {{0, 'p', "not a saved handle"},
                 {8, 2, "newer release"},
                 {12, (unsigned char)(saved[12] % 9 + 1), "wrong kind"},
                 {12, 77, "kind 77"},
                 {30, 1, "truncated"},
                 {32, 99, ""},
                 {40, 1, "header"}};
    for (uint32_t flags = 0; flags <= (BORROW | TRUSTED); flags += BORROW) {
        memcpy(scratch, saved, size);
        for (size_t i = 0; i < COUNT(edits); i++) {
            scratch[edits[i].at] = edits[i].value;
            expect_refusal(t, scratch, size, flags, POLYLOC_INVALID_DATA, edits[i].cause);
            scratch[edits[i].at] = saved[edits[i].at];
        }
        expect_refusal(t, NULL, 0, flags, POLYLOC_INVALID_DATA, "empty");
        expect_refusal(t, NULL, size, flags, POLYLOC_INVALID_ARGUMENT, "NULL");
        expect_refusal(t, saved, 20, flags, POLYLOC_INVALID_DATA, "truncated");
        expect_refusal(t, saved, size - 1, flags, POLYLOC_INVALID_DATA, "truncated");
        expect_refusal(t, saved, size + 64, flags, POLYLOC_INVALID_DATA, "size");
    }
    for (size_t at = 48; at < size; at += 1 + size / 9) {
        scratch[at] ^= 4;
        expect_refusal(t, scratch, size, BORROW, POLYLOC_INVALID_DATA, "checksum");
        scratch[at] ^= 4;
    }
    memcpy(scratch + 32, saved, size);
    expect_refusal(t, scratch + 32, size, BORROW, POLYLOC_INVALID_ARGUMENT, "aligned");
}

/* Fails each allocation of an open in turn, and returns the handle from the first that is left
 * alone.
 */
static void *open_under_failures(const trial *t, const void *bytes, size_t size, uint32_t flags) {
    const size_t blocks = host.live_blocks;
    for (size_t n = 1;; n += under_checker() ? n : 1) {
        polyloc_error error;
        host.calls = 0, host.fail_from = host.fail_to = n;
        void *handle = reopen(t, bytes, size, flags, &error);
        host.fail_to = 0;
        CHECK_ERROR(error, host.calls < n ? POLYLOC_OK : POLYLOC_OUT_OF_MEMORY, "");
        if (host.calls < n) return handle;
        REQUIRE(host.live_blocks == blocks);
    }
}

/* Gives every index a version that no release has. Trusting the bytes spares mending the checksum.
 */
static void check_rebuilding(const trial *t, size_t size, digest expected) {
    uint32_t parts, length;
    polyloc_saved_info info;
    CHECK_OK(polyloc_saved_inspect(saved, MOST_BYTES, &info, NULL));
    CHECK(info.bytes == size && info.kind == saved[12] && !info.needs_rebuild);
    memcpy(scratch, saved, size);
    memcpy(&parts, saved + 36, 4);
    for (size_t part = 0, at = 48; part < parts; part++, at += 12 + length) {
        memcpy(&length, saved + at + 8, 4);
        if (part > 0) scratch[at + 7] = 0x7f;
    }
    CHECK_OK(polyloc_saved_inspect(scratch, size, &info, NULL));
    CHECK_EQ(info.needs_rebuild, 1);
    void *handle = open_under_failures(t, scratch, size, BORROW | TRUSTED);
    CHECK(ask(t, handle).exact == expected.exact);
    release(t, handle);
}

static void save_and_open(trial *t) {
    if (t->subject->trait == IS_SCENE) return;
    const size_t blocks = host.live_blocks;
    void *handle = build(t);
    const digest expected = ask(t, handle);
    const size_t size = t->subject->calls->save(handle, NULL, 0);
    REQUIRE(size > 0 && size % 64 == 0 && size + 64 < MOST_BYTES);
    memset(saved, 0xee, size + 1);
    host.calls = 0;
    CHECK(t->subject->calls->save(handle, saved, size - 1) == size && saved[0] == 0xee);
    CHECK(t->subject->calls->save(handle, saved, MOST_BYTES) == size && saved[size] == 0xee);
    CHECK(t->subject->calls->save(NULL, saved, MOST_BYTES) == 0 && host.calls == 0);
    release(t, handle);
    uint64_t checksum;
    memcpy(&checksum, saved + 16, 8);
    hash = mixed(hash, checksum);
    if (getenv("POLYLOC_SHOW_CHECKSUMS")) {
        printf("%s %u %u %08lx\n", t->subject->calls->name, (unsigned)t->options.method,
               (unsigned)t->options.flags, (unsigned long)(checksum & UINT32_MAX));
    }

    protect_saved(true);
    check_round_trips(t, size, expected);
    check_refusals(t, size);
    release(t, open_under_failures(t, saved, size, 0));
    check_rebuilding(t, size, expected);
    const polyloc_options capped = {sizeof capped, 0, 0, 0, 16};
    CHECK_EQ(t->subject->calls->open(saved, size, &capped, &handle, NULL), POLYLOC_LIMIT);
    protect_saved(false);
    CHECK_EQ(host.live_blocks, blocks);
}

int main(void) {
    enum { PAGE = 1 << 16 };
    static unsigned char room[2 * MOST_BYTES + PAGE];
    saved = room + (PAGE - (uintptr_t)room % PAGE) % PAGE, scratch = saved + MOST_BYTES;
    install_tally(&host);
    for_each_trial(ORDINARY, save_and_open);
    printf("The hash is 0x%08lx%08lx.\n", (unsigned long)(hash >> 32),
           (unsigned long)(hash & UINT32_MAX));
    CHECK(hash == PINNED || getenv("POLYLOC_SUBJECTS"));
    return checks_done();
}
