/* Broken: a relaxed ticket tells the last group that the others are done, but does not bring it
   their parts. */
#include "setup.h"

#define GROUPS 3
#define GROUP 2

static const char *source =
    "kernel void sum(global const int *values, local int *tile, global int *parts,\n"
    "                global atomic_int *tickets, global int *total) {\n"
    "    tile[get_local_id(0)] = values[get_global_id(0)];\n"
    "    work_group_barrier(CLK_LOCAL_MEM_FENCE);\n"
    "    if (get_local_id(0) > 0) return;\n"
    "\n"
    "    int part = 0;\n"
    "    for (int i = 0; i < get_local_size(0); i++) part += tile[i];\n"
    "    parts[get_group_id(0)] = part;\n"
    "\n"
    "    int ticket = atomic_fetch_add_explicit(tickets, 1, memory_order_relaxed, memory_scope_device);\n"
    "    if (ticket < get_num_groups(0) - 1) return;\n"
    "    for (int i = 0; i < get_num_groups(0); i++) *total += parts[i];\n"
    "}\n";

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("sum");
    int values[GROUPS * GROUP], zeros[GROUPS] = {0}, result;
    for (int i = 0; i < GROUPS * GROUP; i++) values[i] = i + 1;

    const cl_mem_flags flags = CL_MEM_READ_WRITE | CL_MEM_COPY_HOST_PTR;
    cl_mem input = make_buffer(flags, sizeof values, values);
    cl_mem parts = make_buffer(flags, sizeof zeros, zeros);
    cl_mem tickets = make_buffer(flags, sizeof(int), zeros);
    cl_mem total = make_buffer(flags, sizeof(int), zeros);
    CHECK(clSetKernelArg(kernel, 0, sizeof input, &input));
    CHECK(clSetKernelArg(kernel, 1, GROUP * sizeof(int), NULL));
    CHECK(clSetKernelArg(kernel, 2, sizeof parts, &parts));
    CHECK(clSetKernelArg(kernel, 3, sizeof tickets, &tickets));
    CHECK(clSetKernelArg(kernel, 4, sizeof total, &total));
    launch(kernel, GROUPS * GROUP, GROUP);
    CHECK(clEnqueueReadBuffer(queue, total, CL_TRUE, 0, sizeof result, &result, 0, NULL, NULL));
    printf("%d\n", result);
}
