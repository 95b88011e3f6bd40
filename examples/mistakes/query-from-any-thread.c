/* No mistake: a thread may query and wait for an event that another thread enqueued. */
#include "../setup.h"
#include <pthread.h>

static const char *source =
    "kernel void answer(global int *out) { *out = 42; }\n";

static cl_int status_of(cl_event event) {
    cl_int status;
    CHECK(clGetEventInfo(event, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof status, &status, NULL));
    return status;
}

static void *watch(void *event) {
    while (status_of(event) > CL_COMPLETE) {}
    CHECK(clWaitForEvents(1, &(cl_event){event})); /* The query alone orders no memory. */
    return NULL;
}

int main(void) {
    set_up(source);
    cl_kernel kernel = make_kernel("answer");
    int *out = make_svm(SVM_FINE, sizeof *out);
    CHECK(clSetKernelArgSVMPointer(kernel, 0, out));
    cl_event done;
    CHECK(clEnqueueNDRangeKernel(queue, kernel, 1, NULL, &(size_t){1}, NULL, 0, NULL, &done));
    CHECK(clFlush(queue));
    pthread_t watcher;
    pthread_create(&watcher, NULL, watch, done);
    pthread_join(watcher, NULL);
    printf("%d\n", *out);
    clSVMFree(context, out);
}
