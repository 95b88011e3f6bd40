/* Mistake: CL_DEVICE_SVM_ATOMICS is a bit of a device query. The flag for an allocation is
   CL_MEM_SVM_ATOMICS. */
#include "../setup.h"

int main(void) {
    set_up(NULL);
    int *counter = make_svm(CL_MEM_SVM_FINE_GRAIN_BUFFER | CL_DEVICE_SVM_ATOMICS, sizeof *counter);
    clSVMFree(context, counter);
}
