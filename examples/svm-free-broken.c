/* Broken: clSVMFree does not wait for the commands that still need the memory. */
#include "setup.h"

#define N 4

static const char *source =
    "kernel void negate(global int *data) {\n"
    "    data[get_global_id(0)] *= -1;\n"
    "}\n";

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("negate");
    const size_t bytes = N * sizeof(int);
    int *scratch = make_svm(SVM_FINE, bytes);
    int *result = make_svm(SVM_FINE, bytes);
    for (int i = 0; i < N; i++) scratch[i] = i + 1;

    CHECK(clSetKernelArgSVMPointer(kernel, 0, scratch));
    launch(kernel, N, 1);
    CHECK(clEnqueueSVMMemcpy(queue, CL_FALSE, result, scratch, bytes, 0, NULL, NULL));
    clSVMFree(context, scratch);

    CHECK(clFinish(queue));
    print_ints(result, N);
    clSVMFree(context, result);
}
