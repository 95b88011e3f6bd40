/* A producer and a consumer on two queues pass numbers through a pipe. */
#include "launch.h"

int main(void)
{
    cl_platform_id platform;
    cl_device_id device;
    clGetPlatformIDs(1, &platform, NULL);
    clGetDeviceIDs(platform, CL_DEVICE_TYPE_GPU, 1, &device, NULL);
    cl_context context = clCreateContext(NULL, 1, &device, NULL, NULL, NULL);
    cl_command_queue first = clCreateCommandQueueWithProperties(context, device, NULL, NULL);
    cl_command_queue second = clCreateCommandQueueWithProperties(context, device, NULL, NULL);
    cl_program program = build(context, "pipe.cl");
    cl_kernel produce = clCreateKernel(program, "produce", NULL);
    cl_kernel consume = clCreateKernel(program, "consume", NULL);

    cl_mem channel = clCreatePipe(context, 0, sizeof(int), 2, NULL, NULL);
    int *out = clSVMAlloc(context, CL_MEM_READ_WRITE | CL_MEM_SVM_FINE_GRAIN_BUFFER, 2 * sizeof(int), 0);
    if (out == NULL) {
        puts("no fine-grained SVM");
        return 0;
    }
    clSetKernelArg(produce, 0, sizeof channel, &channel);
    clSetKernelArg(consume, 0, sizeof channel, &channel);
    clSetKernelArgSVMPointer(consume, 1, out);

    size_t two = 2, one = 1;
    cl_event produced;
    clEnqueueNDRangeKernel(first, produce, 1, NULL, &two, &one, 0, NULL, &produced);
    clFlush(first);
    clEnqueueNDRangeKernel(second, consume, 1, NULL, &one, &one, 1, &produced, NULL);
    clFinish(second);
    printf("%d %d\n", out[0], out[1]);
    return 0;
}
