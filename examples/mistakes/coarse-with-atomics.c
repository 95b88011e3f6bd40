/* Mistake: CL_MEM_SVM_ATOMICS needs CL_MEM_SVM_FINE_GRAIN_BUFFER beside it. */
#include "../setup.h"

int main(void) {
    set_up(NULL);
    int *counter = make_svm(CL_MEM_READ_WRITE | CL_MEM_SVM_ATOMICS, sizeof *counter);
    clSVMFree(context, counter);
}
