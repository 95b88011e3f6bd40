/* Broken: to_global is no cast. It gives NULL for the local and the private array. */
#include "setup.h"

static const char *source =
    "int sum(const int *pair) {\n"
    "    return pair[0] + pair[1];\n"
    "}\n"
    "\n"
    "kernel void survey(global int *input, global int *sums, global char *spaces) {\n"
    "    local int tile[2];\n"
    "    int own[2] = {100, 200};\n"
    "    tile[0] = 10;\n"
    "    tile[1] = 20;\n"
    "\n"
    "    int *pairs[3] = {input, tile, own};\n"
    "    for (int i = 0; i < 3; i++) {\n"
    "        sums[i] = sum(to_global(pairs[i]));\n"
    "        spaces[i] = to_global(pairs[i]) ? 'g' : to_local(pairs[i]) ? 'l' : 'p';\n"
    "    }\n"
    "}\n";

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("survey");
    cl_mem input = make_buffer(CL_MEM_READ_WRITE | CL_MEM_COPY_HOST_PTR, 2 * sizeof(int), (int[]){1, 2});
    int *sums = make_svm(SVM_FINE, 3 * sizeof(int));
    char *spaces = make_svm(SVM_FINE, 3);
    CHECK(clSetKernelArg(kernel, 0, sizeof input, &input));
    CHECK(clSetKernelArgSVMPointer(kernel, 1, sums));
    CHECK(clSetKernelArgSVMPointer(kernel, 2, spaces));
    launch(kernel, 1, 1);
    CHECK(clFinish(queue));
    for (int i = 0; i < 3; i++) printf("%c: %d\n", spaces[i], sums[i]);
    clSVMFree(context, sums);
    clSVMFree(context, spaces);
}
