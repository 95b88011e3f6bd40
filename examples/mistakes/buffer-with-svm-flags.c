/* Mistake: only clSVMAlloc takes the SVM flags. */
#include "../setup.h"

int main(void) {
    set_up(NULL);
    cl_mem buffer = make_buffer(CL_MEM_READ_WRITE | CL_MEM_SVM_FINE_GRAIN_BUFFER, sizeof(int), NULL);
    CHECK(clReleaseMemObject(buffer));
}
