/* Preloaded into a program, it writes each second how many bytes of the heap are in use, to the file that
   LIVE_HEAP_FILE names. Unlike the resident size, that leaves out what the allocator keeps for later. */

#include <malloc.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void *report(void *file) {
    for (;;) {
        struct mallinfo2 heap = mallinfo2();
        fprintf(file, "%zu\n", heap.uordblks + heap.hblkhd);
        fflush(file);
        sleep(1);
    }
}

__attribute__((constructor)) static void start(void) {
    pthread_t thread;
    /* Programs that this one starts must not write to the file too. */
    unsetenv("LD_PRELOAD");
    pthread_create(&thread, NULL, report, fopen(getenv("LIVE_HEAP_FILE"), "we"));
}
