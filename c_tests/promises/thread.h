/* Starts and joins a thread, on POSIX and on Windows. */
#ifndef THREAD_H
#define THREAD_H

#include "check.h"

typedef struct thread thread;

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
typedef HANDLE thread_id;
#else
#include <pthread.h>
typedef pthread_t thread_id;
#endif

struct thread {
    void (*work)(void *);
    void *argument;
    thread_id id;
};

#ifdef _WIN32
static inline DWORD WINAPI thread_main(void *self) {
#else
static inline void *thread_main(void *self) {
#endif
    ((thread *)self)->work(((thread *)self)->argument);
    return 0;
}

static inline void thread_start(thread *t, void (*work)(void *), void *argument) {
    t->work = work, t->argument = argument;
#ifdef _WIN32
    if (!(t->id = CreateThread(NULL, 0, thread_main, t, 0, NULL))) abort();
#else
    if (pthread_create(&t->id, NULL, thread_main, t)) abort();
#endif
}

static inline void thread_join(thread *t) {
#ifdef _WIN32
    WaitForSingleObject(t->id, INFINITE);
    CloseHandle(t->id);
#else
    pthread_join(t->id, NULL);
#endif
}

#endif
