/* A histogram, first step: each work-item adds to a bin in global memory. Relaxed order is
   enough, since the end of the kernel publishes the counts. The scope must hold all that share a
   bin. */
#include "setup.h"

#define N 4
#define BINS 2

static const char *source =
    "#define BINS 2\n"
    "\n"
    "kernel void histogram(global const int *values, global atomic_int *bins) {\n"
    "    int bin = values[get_global_id(0)] % BINS;\n"
    "    atomic_fetch_add_explicit(&bins[bin], 1, memory_order_relaxed, memory_scope_device);\n"
    "}\n";

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("histogram");
    int values[N], counts[BINS] = {0};
    for (int i = 0; i < N; i++) values[i] = i % 3;

    cl_mem input = make_buffer(CL_MEM_READ_ONLY | CL_MEM_COPY_HOST_PTR, sizeof values, values);
    cl_mem bins = make_buffer(CL_MEM_READ_WRITE | CL_MEM_COPY_HOST_PTR, sizeof counts, counts);
    CHECK(clSetKernelArg(kernel, 0, sizeof input, &input));
    CHECK(clSetKernelArg(kernel, 1, sizeof bins, &bins));
    launch(kernel, N, 2);
    CHECK(clEnqueueReadBuffer(queue, bins, CL_TRUE, 0, sizeof counts, counts, 0, NULL, NULL));
    printf("%d even, %d odd\n", counts[0], counts[1]);
}
