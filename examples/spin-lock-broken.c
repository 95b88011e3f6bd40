/* Broken: the kernel unlocks with a relaxed store. The lock still excludes, but the host may not
   see what the kernel wrote under it. */
#include "setup.h"
#include <stdatomic.h>

typedef struct {
    atomic_int lock;
    int digits;
} Shared;

static const char *source =
    "#define ALL memory_scope_all_svm_devices\n"
    "\n"
    "typedef struct {\n"
    "    atomic_int lock;\n"
    "    int digits;\n"
    "} Shared;\n"
    "\n"
    "kernel void append_two(global Shared *shared) {\n"
    "    while (atomic_exchange_explicit(&shared->lock, 1, memory_order_acquire, ALL)) {}\n"
    "    shared->digits = 10 * shared->digits + 2;\n"
    "    atomic_store_explicit(&shared->lock, 0, memory_order_relaxed, ALL);\n"
    "}\n";

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("append_two");
    Shared *shared = make_svm(SVM_ATOMICS, sizeof *shared);
    atomic_init(&shared->lock, 0);
    shared->digits = 0;
    CHECK(clSetKernelArgSVMPointer(kernel, 0, shared));
    launch(kernel, 1, 1);
    CHECK(clFlush(queue));

    while (atomic_exchange_explicit(&shared->lock, 1, memory_order_acquire)) {}
    shared->digits = 10 * shared->digits + 1;
    atomic_store_explicit(&shared->lock, 0, memory_order_release);

    CHECK(clFinish(queue));
    printf("%d\n", shared->digits);
    clSVMFree(context, shared);
}
