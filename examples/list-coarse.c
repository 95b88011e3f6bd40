/* A linked list in coarse-grained SVM. Its pointers mean the same on both sides, but only one
   side has the memory at a time: the host between a map and its unmap, and kernels otherwise. */
#include "setup.h"

#define NODES 3

typedef struct Node {
    struct Node *next;
    int value;
} Node;

static const char *source =
    "typedef struct Node {\n"
    "    global struct Node *next;\n"
    "    int value;\n"
    "} Node;\n"
    "\n"
    "kernel void running_total(global Node *head) {\n"
    "    int total = 0;\n"
    "    for (global Node *node = head; node; node = node->next)\n"
    "        node->value = total += node->value;\n"
    "}\n";

static void print_list(const Node *node) {
    for (; node; node = node->next) printf("%d%s", node->value, node->next ? " -> " : "\n");
}

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("running_total");
    const size_t bytes = NODES * sizeof(Node);
    Node *nodes = make_svm(SVM_COARSE, bytes);

    CHECK(clEnqueueSVMMap(queue, CL_TRUE, CL_MAP_WRITE, nodes, bytes, 0, NULL, NULL));
    for (int i = 0; i < NODES; i++) nodes[i] = (Node){i + 1 < NODES ? &nodes[i + 1] : NULL, i + 1};
    CHECK(clEnqueueSVMUnmap(queue, nodes, 0, NULL, NULL));

    CHECK(clSetKernelArgSVMPointer(kernel, 0, nodes));
    launch(kernel, 1, 1);

    CHECK(clEnqueueSVMMap(queue, CL_TRUE, CL_MAP_READ, nodes, bytes, 0, NULL, NULL));
    print_list(nodes);
    CHECK(clEnqueueSVMUnmap(queue, nodes, 0, NULL, NULL));
    CHECK(clFinish(queue));
    clSVMFree(context, nodes);
}
