/* Prints the sum of 1 to GROUPS * ITEMS, as the kernel of sum.cl computes it. */
#define CL_TARGET_OPENCL_VERSION 200
#include <CL/cl.h>
#include <stdio.h>
#include <stdlib.h>

#ifndef GROUPS
#define GROUPS 2
#endif
#ifndef ITEMS
#define ITEMS 4
#endif

static void require(int holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "cannot %s\n", what);
        exit(1);
    }
}

int main(void)
{
    static char text[4096];
    const char *source = text;
    FILE *file = fopen("sum.cl", "r");
    require(file && fread(text, 1, sizeof text - 1, file) > 0, "read sum.cl");
    fclose(file);

    cl_platform_id platform;
    cl_device_id device;
    require(!clGetPlatformIDs(1, &platform, NULL), "find a platform");
    require(!clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, 1, &device, NULL), "find a device");
    cl_context context = clCreateContext(NULL, 1, &device, NULL, NULL, NULL);
    cl_command_queue queue = clCreateCommandQueueWithProperties(context, device, NULL, NULL);
    cl_program program = clCreateProgramWithSource(context, 1, &source, NULL, NULL);
    require(!clBuildProgram(program, 1, &device, "-cl-std=CL2.0", NULL, NULL), "build the kernel");
    cl_kernel kernel = clCreateKernel(program, "sum", NULL);

    cl_int values[GROUPS * ITEMS], total = 0;
    for (int i = 0; i < GROUPS * ITEMS; i++)
        values[i] = i + 1;
    cl_mem input = clCreateBuffer(context, CL_MEM_READ_ONLY | CL_MEM_COPY_HOST_PTR, sizeof values, values, NULL);
    cl_mem output = clCreateBuffer(context, CL_MEM_COPY_HOST_PTR, sizeof total, &total, NULL);
    clSetKernelArg(kernel, 0, sizeof input, &input);
    clSetKernelArg(kernel, 1, sizeof output, &output);

    size_t global = GROUPS * ITEMS, local = ITEMS;
    require(!clEnqueueNDRangeKernel(queue, kernel, 1, NULL, &global, &local, 0, NULL, NULL), "launch");
    require(!clEnqueueReadBuffer(queue, output, CL_TRUE, 0, sizeof total, &total, 0, NULL, NULL), "read");
    printf("%d\n", total);

    clReleaseMemObject(output);
    clReleaseMemObject(input);
    clReleaseKernel(kernel);
    clReleaseProgram(program);
    clReleaseCommandQueue(queue);
    clReleaseContext(context);
    return 0;
}
