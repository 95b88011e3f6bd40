/* Mistake: the host's wait list orders the parent, and says nothing of the order among its
   children. */
#include "../setup.h"

static const char *source =
    "kernel void parent(global int *value) {\n"
    "    queue_t children = get_default_queue();\n"
    "    enqueue_kernel(children, CLK_ENQUEUE_FLAGS_WAIT_KERNEL, ndrange_1D(1), ^{ *value += 1; });\n"
    "    enqueue_kernel(children, CLK_ENQUEUE_FLAGS_WAIT_KERNEL, ndrange_1D(1), ^{ *value *= 2; });\n"
    "}\n";

int main(void) {
    set_up(source);
    make_queue(CL_QUEUE_OUT_OF_ORDER_EXEC_MODE_ENABLE | CL_QUEUE_ON_DEVICE | CL_QUEUE_ON_DEVICE_DEFAULT);
    cl_kernel kernel = make_kernel("parent");
    int start = 20, result;
    cl_mem value = make_buffer(CL_MEM_READ_WRITE, sizeof start, NULL);
    CHECK(clSetKernelArg(kernel, 0, sizeof value, &value));

    cl_event written, done;
    CHECK(clEnqueueWriteBuffer(queue, value, CL_FALSE, 0, sizeof start, &start, 0, NULL, &written));
    CHECK(clEnqueueNDRangeKernel(queue, kernel, 1, NULL, &(size_t){1}, NULL, 1, &written, &done));
    CHECK(clEnqueueReadBuffer(queue, value, CL_TRUE, 0, sizeof result, &result, 1, &done, NULL));
    printf("%d\n", result);
}
