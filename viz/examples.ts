/** What the playground offers. */
import { builtInNames, builtInTest } from '../litmus/built-in.js';
import { projectOf, type Project, type ProjectOptions } from './project.js';

export const FIRST_EXAMPLE = 'MP';

const HOST_PROGRAM = {
  name: 'host-program.c',
  text: `/* A kernel doubles two numbers in coarse-grained SVM.
   Take out the second map to see a bug. */
#include <CL/cl.h>
#include <stdio.h>

static const char *source =
    "kernel void twice(global int *data) {\\n"
    "    data[get_global_id(0)] *= 2;\\n"
    "}\\n";

int main(void)
{
    cl_platform_id platform;
    cl_device_id device;
    clGetPlatformIDs(1, &platform, NULL);
    clGetDeviceIDs(platform, CL_DEVICE_TYPE_GPU, 1, &device, NULL);
    cl_context context = clCreateContext(NULL, 1, &device, NULL, NULL, NULL);
    cl_command_queue queue = clCreateCommandQueueWithProperties(context, device, NULL, NULL);
    cl_program program = clCreateProgramWithSource(context, 1, &source, NULL, NULL);
    clBuildProgram(program, 1, &device, "-cl-std=CL2.0", NULL, NULL);
    cl_kernel kernel = clCreateKernel(program, "twice", NULL);

    size_t count = 2, size = count * sizeof(int);
    int *data = clSVMAlloc(context, CL_MEM_READ_WRITE, size, 0);
    clEnqueueSVMMap(queue, CL_TRUE, CL_MAP_WRITE, data, size, 0, NULL, NULL);
    data[0] = 1;
    data[1] = 2;
    clEnqueueSVMUnmap(queue, data, 0, NULL, NULL);

    clSetKernelArgSVMPointer(kernel, 0, data);
    clEnqueueNDRangeKernel(queue, kernel, 1, NULL, &count, NULL, 0, NULL, NULL);

    clEnqueueSVMMap(queue, CL_TRUE, CL_MAP_READ, data, size, 0, NULL, NULL);
    printf("%d %d\\n", data[0], data[1]);
    clEnqueueSVMUnmap(queue, data, 0, NULL, NULL);
    clFinish(queue);
    return 0;
}
`,
};

export function exampleNames(): string[] {
  return [...builtInNames(), HOST_PROGRAM.name];
}

export function exampleNamed(name: string, options: ProjectOptions = {}): Project | undefined {
  if (name === HOST_PROGRAM.name) return projectOf(HOST_PROGRAM, 'c', options);
  const test = builtInTest(name);
  return test && projectOf(test, 'litmus', options);
}
