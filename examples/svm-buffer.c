/* A buffer over SVM. CL_MEM_USE_HOST_PTR gives a buffer with the same storage, for code that
   takes a cl_mem. The buffer must be released before the memory is freed. */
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
    int *shared = make_svm(SVM_COARSE, bytes);
    const int seven = 7;
    CHECK(clEnqueueSVMMemFill(queue, shared, &seven, sizeof seven, bytes, 0, NULL, NULL));
    CHECK(clFinish(queue));

    cl_mem buffer = make_buffer(CL_MEM_READ_WRITE | CL_MEM_USE_HOST_PTR, bytes, shared);
    CHECK(clSetKernelArg(kernel, 0, sizeof buffer, &buffer));
    launch(kernel, N, 1);

    cl_int error;
    int *mapped = clEnqueueMapBuffer(queue, buffer, CL_TRUE, CL_MAP_READ, 0, bytes, 0, NULL, NULL, &error);
    CHECK(error);
    printf("%s address: ", mapped == shared ? "the same" : "another");
    print_ints(mapped, N);
    CHECK(clEnqueueUnmapMemObject(queue, buffer, mapped, 0, NULL, NULL));
    CHECK(clFinish(queue));

    CHECK(clReleaseMemObject(buffer));
    clSVMFree(context, shared);
}
