/* Broken: the consumer waits for the producer's event, and nothing flushes the producer's queue. */
#include "setup.h"

#ifndef PACKETS
#define PACKETS 4
#endif
#ifndef GROUP
#define GROUP 2
#endif

static const char *source =
    "kernel void produce(write_only pipe int out) {\n"
    "    int packet = get_global_id(0) + 1;\n"
    "    reserve_id_t run = work_group_reserve_write_pipe(out, get_local_size(0));\n"
    "    if (!is_valid_reserve_id(run)) return;\n"
    "    write_pipe(out, run, get_local_id(0), &packet);\n"
    "    work_group_commit_write_pipe(out, run);\n"
    "}\n"
    "\n"
    "kernel void consume(read_only pipe int in, global int *received) {\n"
    "    int packet = 0;\n"
    "    reserve_id_t run = work_group_reserve_read_pipe(in, get_local_size(0));\n"
    "    if (is_valid_reserve_id(run)) {\n"
    "        read_pipe(in, run, get_local_id(0), &packet);\n"
    "        work_group_commit_read_pipe(in, run);\n"
    "    }\n"
    "    received[get_global_id(0)] = packet;\n"
    "}\n";

int main(void) {
    set_up(source);
    cl_command_queue producer_queue = queue, consumer_queue = make_queue(0);
    cl_kernel produce = make_kernel("produce"), consume = make_kernel("consume");
    cl_int error;
    cl_mem packets = clCreatePipe(context, CL_MEM_HOST_NO_ACCESS, sizeof(int), PACKETS, NULL, &error);
    CHECK(error);
    int *received = make_svm(SVM_FINE, PACKETS * sizeof(int));
    CHECK(clSetKernelArg(produce, 0, sizeof packets, &packets));
    CHECK(clSetKernelArg(consume, 0, sizeof packets, &packets));
    CHECK(clSetKernelArgSVMPointer(consume, 1, received));

    size_t items = PACKETS, group = GROUP;
    cl_event produced;
    CHECK(clEnqueueNDRangeKernel(producer_queue, produce, 1, NULL, &items, &group, 0, NULL, &produced));
    CHECK(clEnqueueNDRangeKernel(consumer_queue, consume, 1, NULL, &items, &group, 1, &produced, NULL));
    CHECK(clFinish(consumer_queue));

    long sum = 0;
    for (int i = 0; i < PACKETS; i++) sum += received[i];
    printf("the first packet is %d, and the sum %ld\n", received[0], sum);
    clSVMFree(context, received);
}
