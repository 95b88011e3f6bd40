/* Put before an example that is to run on PoCL. Its CPU device has OpenCL C 2.0's atomics only under the
   name 3.0, and lacks the widest scope, which on a CPU is the same as the device's. */
#define CL_TARGET_OPENCL_VERSION 200
#include <CL/cl.h>

static inline cl_program create_for_pocl(cl_context context, const char *source, cl_int *error) {
    const char *parts[] = {"#define memory_scope_all_svm_devices memory_scope_device\n", source};
    return clCreateProgramWithSource(context, 2, parts, NULL, error);
}

#define clCreateProgramWithSource(context, count, sources, lengths, error) \
    create_for_pocl(context, *(sources), error)
#define clBuildProgram(program, count, devices, options, notify, data) \
    clBuildProgram(program, count, devices, "-cl-std=CL3.0", notify, data)
