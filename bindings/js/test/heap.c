/* Gives a C test its heap from polyloc's module, whose memory it shares. */
#include <stddef.h>
#include <string.h>

void *allocate(size_t size);
void deallocate(void *block, size_t size);

/* Each block starts with its size. */
enum { PREFIX = 8 };

void *malloc(size_t size) {
    size_t *block = allocate(PREFIX + size);
    if (!block) return NULL;
    *block = PREFIX + size;
    return (char *)block + PREFIX;
}

void *calloc(size_t count, size_t size) {
    void *block = malloc(count * size);
    return block ? memset(block, 0, count * size) : NULL;
}

void free(void *block) {
    if (!block) return;
    size_t *start = (size_t *)((char *)block - PREFIX);
    deallocate(start, *start);
}

/* There is no environment. */
char *getenv(const char *name) {
    (void)name;
    return NULL;
}
