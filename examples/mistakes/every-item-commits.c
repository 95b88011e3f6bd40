/* Mistake: the work-items share one reservation, and each of them commits it. */
#include "../setup.h"

static const char *source =
    "kernel void produce(write_only pipe int out) {\n"
    "    local reserve_id_t run;\n"
    "    int packet = get_local_id(0);\n"
    "    if (packet == 0) run = reserve_write_pipe(out, get_local_size(0));\n"
    "    work_group_barrier(CLK_LOCAL_MEM_FENCE);\n"
    "    write_pipe(out, run, packet, &packet);\n"
    "    work_group_barrier(CLK_GLOBAL_MEM_FENCE);\n"
    "    commit_write_pipe(out, run);\n"
    "}\n";

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("produce");
    cl_int error;
    cl_mem packets = clCreatePipe(context, CL_MEM_HOST_NO_ACCESS, sizeof(int), 2, NULL, &error);
    CHECK(error);
    CHECK(clSetKernelArg(kernel, 0, sizeof packets, &packets));
    launch(kernel, 2, 2);
    CHECK(clFinish(queue));
}
