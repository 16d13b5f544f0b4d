/* Queries write no shared memory, initialise nothing lazily and use no thread-local: they run with
 * the handle and the library's own data write-protected, and with thread-local look-ups counted. */
#define _GNU_SOURCE
#include "trials.h"

#if defined(__GLIBC__) && defined(__x86_64__) && !defined(POLYLOC_SANITIZED)
#include <dlfcn.h>
#include <link.h>
#include <sys/mman.h>

enum { ARENA_BYTES = 256 << 20, PAGE = 4096 };

static char *arena;
static size_t arena_used, arena_blocks;
static volatile size_t thread_local_uses;

static void *arena_allocate(void *user, size_t size, size_t alignment) {
    size_t start = (arena_used + alignment - 1) / alignment * alignment;
    arena_used = start + size, arena_blocks++;
    return arena_used <= ARENA_BYTES ? (char *)user + start : NULL;
}

static void arena_deallocate(void *user, void *block, size_t size, size_t alignment) {
    (void)user, (void)block, (void)size, (void)alignment;
    if (--arena_blocks == 0) arena_used = 0;
}

/* A shared library finds its thread-locals through this function, so the program's copy wins. */
static void *(*real_tls_get_addr)(void *);
__attribute__((force_align_arg_pointer)) void *__tls_get_addr(void *index) {
    thread_local_uses++;
    return real_tls_get_addr(index);
}

static int protect_library(struct dl_phdr_info *library, size_t size, void *access) {
    uintptr_t start = 0, end = 0;
    (void)size;
    if (!strstr(library->dlpi_name, "libpolyloc")) return 0;
    for (int i = 0; i < library->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &library->dlpi_phdr[i];
        if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_W)) continue;
        start = (library->dlpi_addr + segment->p_vaddr) / PAGE * PAGE;
        end = library->dlpi_addr + segment->p_vaddr + segment->p_memsz;
        REQUIRE(mprotect((void *)start, end - start, *(int *)access) == 0);
    }
    return end > start;
}

static void protect(const trial *t, int access) {
    REQUIRE(dl_iterate_phdr(protect_library, &access) == 1);
    if (t->subject->trait != IS_SCENE) REQUIRE(mprotect(arena, ARENA_BYTES, access) == 0);
}

static void ask_under_protection(trial *t) {
    void *handle = build(t);
    make_queries_wild(&t->queries);
    protect(t, PROT_READ);
    thread_local_uses = 0;
    ask(t, handle);
    CHECK_EQ(thread_local_uses, 0);
    protect(t, PROT_READ | PROT_WRITE);
    release(t, handle);
}

/* A cap on memory is thread-local, which shows that the count can see one. */
static void see_a_thread_local(trial *t) {
    thread_local_uses = 0;
    t->options.max_bytes = ARENA_BYTES;
    release(t, build(t));
    CHECK(thread_local_uses > 0);
}

int main(void) {
    *(void **)&real_tls_get_addr = dlsym(RTLD_NEXT, "__tls_get_addr");
    if (under_checker()) return SKIPPED;
    arena = mmap(NULL, ARENA_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    REQUIRE(real_tls_get_addr && arena != MAP_FAILED);
    CHECK_OK(polyloc_set_allocator(arena_allocate, arena_deallocate, arena, NULL));
    for_each_trial_and_scale(ask_under_protection);
    for_each_trial(ORDINARY, see_a_thread_local);
    return checks_done();
}
#else
int main(void) { return SKIPPED; }
#endif
