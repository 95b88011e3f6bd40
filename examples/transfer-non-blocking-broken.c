/* Broken: the host fills the staging array again while the last transfer may still be reading
   it. */
#include "setup.h"

#define CHUNKS 2
#define CHUNK 3

int main(void) {
    set_up(NULL);
    int staging[CHUNK], result[CHUNKS * CHUNK];
    cl_mem buffer = make_buffer(CL_MEM_READ_WRITE, sizeof result, NULL);

    for (int chunk = 0; chunk < CHUNKS; chunk++) {
        for (int i = 0; i < CHUNK; i++) staging[i] = 10 * (chunk + 1) + i;
        size_t offset = chunk * sizeof staging;
        cl_event sent;
        CHECK(clEnqueueWriteBuffer(queue, buffer, CL_FALSE, offset, sizeof staging, staging, 0, NULL, &sent));
        /* Work that leaves the array alone would go here. */
        CHECK(clReleaseEvent(sent));
    }

    CHECK(clEnqueueReadBuffer(queue, buffer, CL_FALSE, 0, sizeof result, result, 0, NULL, NULL));
    CHECK(clFinish(queue));
    print_ints(result, CHUNKS * CHUNK);
}
