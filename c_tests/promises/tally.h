/* A host allocator that counts, checks what it is given back, and fails on request. One thread may
 * use it at a time. */
#ifndef TALLY_H
#define TALLY_H

#include "check.h"

typedef struct {
    size_t calls, live_blocks, live_bytes, peak_bytes;
    /* Allocations fail while `calls` is in this range, ends included. */
    size_t fail_from, fail_to;
} tally;

typedef struct {
    void *start;
    size_t size, alignment;
} block_header;

/* Gives no more alignment than was asked for. */
static inline void *tally_allocate(void *user, size_t size, size_t alignment) {
    tally *t = user;
    t->calls++;
    if (t->fail_from <= t->calls && t->calls <= t->fail_to) return NULL;
    REQUIRE(size > 0 && alignment > 0 && (alignment & (alignment - 1)) == 0);
    block_header header = {malloc(sizeof header + 2 * alignment + size), size, alignment};
    REQUIRE(header.start != NULL);
    char *block = (char *)header.start + sizeof header;
    block += (alignment - (uintptr_t)block) & (2 * alignment - 1);
    memcpy(block - sizeof header, &header, sizeof header);
    t->live_blocks++, t->live_bytes += size;
    if (t->live_bytes > t->peak_bytes) t->peak_bytes = t->live_bytes;
    return block;
}

static inline void tally_deallocate(void *user, void *block, size_t size, size_t alignment) {
    tally *t = user;
    block_header header;
    memcpy(&header, (char *)block - sizeof header, sizeof header);
    REQUIRE(header.size == size && header.alignment == alignment);
    t->live_blocks--, t->live_bytes -= size;
    free(header.start);
}

static inline void install_tally(tally *t) {
    REQUIRE(polyloc_set_allocator(tally_allocate, tally_deallocate, t, NULL) == POLYLOC_OK);
}

#endif
