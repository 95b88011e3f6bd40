/* A linked list in system SVM. A kernel may use any host memory, so the nodes come from malloc
   and nothing is declared. The host must still wait for the kernel. */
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

    Node *head = NULL;
    for (int value = NODES; value > 0; value--) {
        Node *node = malloc(sizeof *node);
        *node = (Node){head, value};
        head = node;
    }

    CHECK(clSetKernelArgSVMPointer(kernel, 0, head));
    launch(kernel, 1, 1);
    CHECK(clFinish(queue));

    print_list(head);
    for (Node *next; head; head = next) {
        next = head->next;
        free(head);
    }
}
