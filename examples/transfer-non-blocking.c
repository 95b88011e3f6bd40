/* Non-blocking transfers through one staging array. A transfer may use the host memory at any
   time until it completes, so the host waits for its event before filling the array again. */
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
        CHECK(clWaitForEvents(1, &sent));
        CHECK(clReleaseEvent(sent));
    }

    CHECK(clEnqueueReadBuffer(queue, buffer, CL_FALSE, 0, sizeof result, result, 0, NULL, NULL));
    CHECK(clFinish(queue));
    print_ints(result, CHUNKS * CHUNK);
}
