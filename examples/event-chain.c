/* An out-of-order queue orders nothing by itself. Events chain the write, two kernels and the
   read. */
#include "setup.h"

#define N 3

static const char *source =
    "kernel void add_one(global int *data) { data[get_global_id(0)] += 1; }\n"
    "kernel void twice(global int *data) { data[get_global_id(0)] *= 2; }\n";

int main(void) {
    set_up(source);
    cl_command_queue loose = make_queue(CL_QUEUE_OUT_OF_ORDER_EXEC_MODE_ENABLE);
    cl_kernel add_one = make_kernel("add_one"), twice = make_kernel("twice");
    int input[N] = {1, 2, 3}, output[N];
    cl_mem data = make_buffer(CL_MEM_READ_WRITE, sizeof input, NULL);
    CHECK(clSetKernelArg(add_one, 0, sizeof data, &data));
    CHECK(clSetKernelArg(twice, 0, sizeof data, &data));

    size_t items = N;
    cl_event written, added, doubled;
    CHECK(clEnqueueWriteBuffer(loose, data, CL_FALSE, 0, sizeof input, input, 0, NULL, &written));
    CHECK(clEnqueueNDRangeKernel(loose, add_one, 1, NULL, &items, NULL, 1, &written, &added));
    CHECK(clEnqueueNDRangeKernel(loose, twice, 1, NULL, &items, NULL, 1, &added, &doubled));
    CHECK(clEnqueueReadBuffer(loose, data, CL_TRUE, 0, sizeof output, output, 1, &doubled, NULL));
    print_ints(output, N);
}
