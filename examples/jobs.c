/* Splits one batch across the host's threads. polyloc starts no thread and a query writes only its
 * own results, so a job needs no lock: just its slice of the queries and of the output. */
#include <polyloc.h>
#include <stdio.h>
#include <stdlib.h>

enum { UNITS = 200003, JOBS = 4 };

typedef struct {
    float x, y, z, health;
} unit;

typedef struct {
    const polyloc_polygon *zone;
    polyloc_points queries;
    bool *out;
    polyloc_status status;
} job;

static polyloc_points slice(polyloc_points all, size_t begin, size_t end) {
    all.x = (const char *)all.x + begin * all.stride;
    all.y = (const char *)all.y + begin * all.stride;
    all.count = end - begin;
    return all;
}

static void run_job(job *work) {
    work->status = polyloc_polygon_contains_batch(work->zone, &work->queries, work->out);
}

/* Stands in for an engine's parallel-for. A job that gets no thread runs on the caller's. */
#ifdef _WIN32
#include <windows.h>

static DWORD WINAPI worker(void *work) {
    run_job(work);
    return 0;
}

static void run_all(job *jobs, size_t count) {
    if (count == 0) return;
    HANDLE thread = CreateThread(NULL, 0, worker, jobs, 0, NULL);
    run_all(jobs + 1, count - 1);
    if (thread) {
        WaitForSingleObject(thread, INFINITE);
        CloseHandle(thread);
    } else {
        run_job(jobs);
    }
}
#else
#include <pthread.h>

static void *worker(void *work) {
    run_job(work);
    return NULL;
}

static void run_all(job *jobs, size_t count) {
    if (count == 0) return;
    pthread_t thread;
    bool started = pthread_create(&thread, NULL, worker, jobs) == 0;
    run_all(jobs + 1, count - 1);
    if (started) {
        pthread_join(thread, NULL);
    } else {
        run_job(jobs);
    }
}
#endif

int main(void) {
    static const float corners[] = {10, 10, 90, 20, 50, 50, 80, 90, 20, 70};
    static unit units[UNITS];
    static bool in_zone[UNITS];
    for (size_t i = 0; i < UNITS; i++) {
        units[i] = (unit){.x = rand() % 1000 / 10.0f, .z = rand() % 1000 / 10.0f};
    }

    polyloc_points outline = polyloc_points_xy_f32(corners, 5);
    polyloc_polygon *zone;
    polyloc_error error;
    if (polyloc_polygon_create(&outline, NULL, NULL, &zone, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }

    /* The units' x and z, read where they lie. */
    polyloc_points ground = {&units[0].x, &units[0].z, NULL, UNITS, sizeof(unit), POLYLOC_F32};
    job jobs[JOBS];
    for (size_t i = 0; i < JOBS; i++) {
        size_t begin = UNITS * i / JOBS, end = UNITS * (i + 1) / JOBS;
        jobs[i] = (job){zone, slice(ground, begin, end), in_zone + begin, POLYLOC_OK};
    }
    run_all(jobs, JOBS);

    unsigned inside = 0, faults = 0;
    for (size_t i = 0; i < JOBS; i++) faults += jobs[i].status != POLYLOC_OK;
    for (size_t i = 0; i < UNITS; i++) {
        inside += in_zone[i];
        faults += in_zone[i] != polyloc_polygon_contains(zone, units[i].x, units[i].z);
    }
    printf("%d jobs found %u of %d in the zone; %u answers differ from single queries\n", JOBS,
           inside, UNITS, faults);
    polyloc_polygon_free(zone);
    return faults ? EXIT_FAILURE : EXIT_SUCCESS;
}
