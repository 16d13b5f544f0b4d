/* What every C test shares. A failed check is printed and counted, and the test goes on;
 * main ends with `return checks_done();`. Checks are for one thread at a time. */
#ifndef CHECK_H
#define CHECK_H

#include <polyloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The exit code of a test that does not apply to this platform. */
#define SKIPPED 77

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define CHECK(condition) check_that((condition), #condition, __FILE__, __LINE__)

/* For integers; prints both. */
#define CHECK_EQ(actual, expected)                                                                 \
    check_equal((long long)(actual), (long long)(expected), #actual, __FILE__, __LINE__)

#define CHECK_OK(status) CHECK_EQ(status, POLYLOC_OK)

/* The polyloc_error `error` has this status, and `text` somewhere in its message. */
#define CHECK_ERROR(error, status, text) check_error(&(error), status, text, __FILE__, __LINE__)

/* Stops the test, for a condition that the rest depends on. */
#define REQUIRE(condition) (CHECK(condition) ? (void)0 : exit(EXIT_FAILURE))

static unsigned long checks_run, checks_failed;

static inline bool check_that(bool holds, const char *text, const char *file, int line) {
    checks_run++;
    if (!holds && ++checks_failed <= 50) {
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, text);
    }
    return holds;
}

static inline bool check_equal(long long actual, long long expected, const char *text,
                               const char *file, int line) {
    char report[300];
    if (actual != expected) {
        snprintf(report, sizeof report, "%.200s is %lld, not %lld", text, actual, expected);
        text = report;
    }
    return check_that(actual == expected, text, file, line);
}

static inline bool check_error(const polyloc_error *error, polyloc_status status, const char *text,
                               const char *file, int line) {
    char report[500];
    snprintf(report, sizeof report, "status %u, \"%.220s\"; expected %u, with \"%.200s\"",
             (unsigned)error->status, error->message, (unsigned)status, text);
    return check_that(error->status == status && strstr(error->message, text), report, file, line);
}

/* The exit code. A test that checked nothing has failed. */
static inline int checks_done(void) {
    printf("%lu checks, %lu failed\n", checks_run, checks_failed);
    return checks_run > 0 && checks_failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* Uniform in [0, 1), and the same on every platform (SplitMix64). */
static inline double random_unit(uint64_t *state) {
    uint64_t bits = *state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return (double)((bits ^ bits >> 31) >> 11) / 9007199254740992.0;
}

#endif
