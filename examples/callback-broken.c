/* Broken: volatile is not atomic, so the flag races and orders nothing. */
#include "setup.h"

static const char *source =
    "kernel void answer(global int *out) { *out = 6 * 7; }\n";

static int value;
static volatile int reported;

static void CL_CALLBACK on_read(cl_event event, cl_int status, void *label) {
    printf("%s: %d\n", (const char *)label, value);
    reported = 1;
}

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("answer");
    cl_mem out = make_buffer(CL_MEM_WRITE_ONLY, sizeof value, NULL);
    CHECK(clSetKernelArg(kernel, 0, sizeof out, &out));
    launch(kernel, 1, 1);

    cl_event read;
    CHECK(clEnqueueReadBuffer(queue, out, CL_FALSE, 0, sizeof value, &value, 0, NULL, &read));
    CHECK(clSetEventCallback(read, CL_COMPLETE, on_read, "callback"));
    CHECK(clFlush(queue));
    while (!reported) {}
    printf("main: %d\n", value);
}
