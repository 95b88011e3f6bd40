/* A histogram, third step: each work-item loads four values at once. The length need not be a
   multiple of four, so the last work-item takes its values one by one. */
#include "setup.h"

#define N 6
#define BINS 2

static const char *source =
    "#define BINS 2\n"
    "\n"
    "void count(local atomic_int *tally, int value) {\n"
    "    atomic_fetch_add_explicit(&tally[value % BINS], 1, memory_order_relaxed, memory_scope_work_group);\n"
    "}\n"
    "\n"
    "kernel void histogram(global const int *values, global atomic_int *bins, int length) {\n"
    "    local atomic_int tally[BINS];\n"
    "    for (int bin = get_local_id(0); bin < BINS; bin += get_local_size(0)) atomic_init(&tally[bin], 0);\n"
    "    work_group_barrier(CLK_LOCAL_MEM_FENCE);\n"
    "\n"
    "    int first = 4 * get_global_id(0);\n"
    "    if (first + 4 <= length) {\n"
    "        int4 four = vload4(get_global_id(0), values);\n"
    "        count(tally, four.x);\n"
    "        count(tally, four.y);\n"
    "        count(tally, four.z);\n"
    "        count(tally, four.w);\n"
    "    } else {\n"
    "        for (int i = first; i < length; i++) count(tally, values[i]);\n"
    "    }\n"
    "    work_group_barrier(CLK_LOCAL_MEM_FENCE);\n"
    "\n"
    "    for (int bin = get_local_id(0); bin < BINS; bin += get_local_size(0)) {\n"
    "        int share = atomic_load_explicit(&tally[bin], memory_order_relaxed, memory_scope_work_group);\n"
    "        atomic_fetch_add_explicit(&bins[bin], share, memory_order_relaxed, memory_scope_device);\n"
    "    }\n"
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
    CHECK(clSetKernelArg(kernel, 2, sizeof(int), &(int){N}));
    launch(kernel, (N + 7) / 8 * 2, 2); /* four values to a work-item, in whole groups of two */
    CHECK(clEnqueueReadBuffer(queue, bins, CL_TRUE, 0, sizeof counts, counts, 0, NULL, NULL));
    printf("%d even, %d odd\n", counts[0], counts[1]);
}
