/* Broken: the host waits for the kernel before it sets the event that the kernel waits for. */
#include "setup.h"

#define N 3

static const char *source =
    "kernel void triple(global int *data) { data[get_global_id(0)] *= 3; }\n";

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("triple");
    int *data = make_svm(SVM_FINE, N * sizeof(int));
    cl_int error;
    cl_event ready = clCreateUserEvent(context, &error);
    CHECK(error);

    size_t items = N;
    CHECK(clSetKernelArgSVMPointer(kernel, 0, data));
    CHECK(clEnqueueNDRangeKernel(queue, kernel, 1, NULL, &items, NULL, 1, &ready, NULL));
    for (int i = 0; i < N; i++) data[i] = i + 1;
    CHECK(clFinish(queue));
    CHECK(clSetUserEventStatus(ready, CL_COMPLETE));
    print_ints(data, N);
    clSVMFree(context, data);
}
