/* Broken: the kernel hands a slot back with a relaxed store, so the host may overwrite it before
   it has been read. */
#include "setup.h"
#include <stdatomic.h>

#define N 3
#define SLOTS 2

typedef struct {
    atomic_int written, taken;
    int slots[SLOTS];
} Ring;

static const char *source =
    "#define ALL memory_scope_all_svm_devices\n"
    "#define SLOTS 2\n"
    "\n"
    "typedef struct {\n"
    "    atomic_int written, taken;\n"
    "    int slots[SLOTS];\n"
    "} Ring;\n"
    "\n"
    "kernel void consume(global Ring *ring, global int *received, int count) {\n"
    "    for (int i = 0; i < count; i++) {\n"
    "        while (atomic_load_explicit(&ring->written, memory_order_acquire, ALL) <= i) {}\n"
    "        received[i] = ring->slots[i % SLOTS];\n"
    "        atomic_store_explicit(&ring->taken, i + 1, memory_order_relaxed, ALL);\n"
    "    }\n"
    "}\n";

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("consume");
    Ring *ring = make_svm(SVM_ATOMICS, sizeof *ring);
    int *received = make_svm(SVM_FINE, N * sizeof(int));
    atomic_init(&ring->written, 0);
    atomic_init(&ring->taken, 0);
    CHECK(clSetKernelArgSVMPointer(kernel, 0, ring));
    CHECK(clSetKernelArgSVMPointer(kernel, 1, received));
    CHECK(clSetKernelArg(kernel, 2, sizeof(int), &(int){N}));
    launch(kernel, 1, 1);
    CHECK(clFlush(queue));

    for (int i = 0; i < N; i++) {
        while (i - atomic_load_explicit(&ring->taken, memory_order_acquire) >= SLOTS) {}
        ring->slots[i % SLOTS] = 11 * (i + 1);
        atomic_store_explicit(&ring->written, i + 1, memory_order_release);
    }

    CHECK(clFinish(queue));
    print_ints(received, N);
    clSVMFree(context, received);
    clSVMFree(context, ring);
}
