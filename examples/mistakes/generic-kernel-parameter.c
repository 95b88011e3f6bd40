/* Mistake: a kernel's pointer parameter must name its address space. */
#include "../setup.h"

static const char *source =
    "kernel void answer(int *out) { *out = 42; }\n";

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("answer");
    int *out = make_svm(SVM_FINE, sizeof *out);
    CHECK(clSetKernelArgSVMPointer(kernel, 0, out));
    launch(kernel, 1, 1);
    CHECK(clFinish(queue));
    printf("%d\n", *out);
    clSVMFree(context, out);
}
