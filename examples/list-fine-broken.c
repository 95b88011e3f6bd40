/* Broken: the kernel is told only of the head of the list, and follows pointers into other
   allocations. */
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

    Node *nodes[NODES];
    for (int i = NODES - 1; i >= 0; i--) {
        nodes[i] = make_svm(SVM_FINE, sizeof(Node));
        *nodes[i] = (Node){i + 1 < NODES ? nodes[i + 1] : NULL, i + 1};
    }

    CHECK(clSetKernelArgSVMPointer(kernel, 0, nodes[0]));
    launch(kernel, 1, 1);
    CHECK(clFinish(queue));

    print_list(nodes[0]);
    for (int i = 0; i < NODES; i++) clSVMFree(context, nodes[i]);
}
