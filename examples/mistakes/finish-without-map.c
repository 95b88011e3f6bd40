/* Mistake: clFinish ends the kernel, but only a map brings coarse-grained memory back to the
   host. */
#include "../setup.h"

static const char *source =
    "kernel void answer(global int *out) { *out = 42; }\n";

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("answer");
    int *out = make_svm(SVM_COARSE, sizeof *out);
    CHECK(clSetKernelArgSVMPointer(kernel, 0, out));
    launch(kernel, 1, 1);
    CHECK(clFinish(queue));
    printf("%d\n", *out);
    clSVMFree(context, out);
}
