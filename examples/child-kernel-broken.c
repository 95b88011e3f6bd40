/* Broken: the child may start at once, while the parent is still filling the array. */
#include "setup.h"

#define N 3

static const char *source =
    "kernel void parent(global int *values, global int *sums) {\n"
    "    int id = get_global_id(0), count = get_global_size(0);\n"
    "    values[id] = 10 * (id + 1);\n"
    "    if (id > 0) return;\n"
    "    enqueue_kernel(get_default_queue(), CLK_ENQUEUE_FLAGS_NO_WAIT, ndrange_1D(count), ^{\n"
    "        int i = get_global_id(0);\n"
    "        sums[i] = values[i] + values[(i + 1) % count];\n"
    "    });\n"
    "}\n";

int main(void) {
    set_up(source);
    make_queue(CL_QUEUE_OUT_OF_ORDER_EXEC_MODE_ENABLE | CL_QUEUE_ON_DEVICE | CL_QUEUE_ON_DEVICE_DEFAULT);
    cl_kernel kernel = make_kernel("parent");
    int result[N];
    cl_mem values = make_buffer(CL_MEM_READ_WRITE, sizeof result, NULL);
    cl_mem sums = make_buffer(CL_MEM_WRITE_ONLY, sizeof result, NULL);
    CHECK(clSetKernelArg(kernel, 0, sizeof values, &values));
    CHECK(clSetKernelArg(kernel, 1, sizeof sums, &sums));
    launch(kernel, N, 1);
    CHECK(clEnqueueReadBuffer(queue, sums, CL_TRUE, 0, sizeof result, result, 0, NULL, NULL));
    print_ints(result, N);
}
