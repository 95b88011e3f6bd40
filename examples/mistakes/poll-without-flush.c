/* Mistake: a query does not flush, so the kernel may never start. */
#include "../setup.h"

static const char *source =
    "kernel void answer(global int *out) { *out = 42; }\n";

static cl_int status_of(cl_event event) {
    cl_int status;
    CHECK(clGetEventInfo(event, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof status, &status, NULL));
    return status;
}

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("answer");
    int *out = make_svm(SVM_FINE, sizeof *out);
    CHECK(clSetKernelArgSVMPointer(kernel, 0, out));
    cl_event done;
    CHECK(clEnqueueNDRangeKernel(queue, kernel, 1, NULL, &(size_t){1}, NULL, 0, NULL, &done));
    while (status_of(done) > CL_COMPLETE) {}
    CHECK(clFinish(queue));
    printf("%d\n", *out);
    clSVMFree(context, out);
}
