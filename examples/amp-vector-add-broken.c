/* Broken: the synchronise starts the copy back and does not wait for it. */
#include "setup.h"
#include <stdbool.h>

#define N 4

/* parallel_for_each(sum.extent, [=](index<1> i) restrict(amp) { sum[i] = a[i] + b[i]; }); */
static const char *source =
    "kernel void lambda(global const float *a, global const float *b, global float *sum) {\n"
    "    size_t i = get_global_id(0);\n"
    "    sum[i] = a[i] + b[i];\n"
    "}\n";

/* array_view<float, 1> */
typedef struct {
    float *host;
    size_t bytes;
    cl_mem buffer;
    bool needs_upload, needs_download;
} View;

static View view_of(float *host, size_t count) {
    size_t bytes = count * sizeof *host;
    return (View){host, bytes, make_buffer(CL_MEM_READ_WRITE, bytes, NULL), .needs_upload = true};
}

static void capture(cl_kernel kernel, cl_uint index, View *view, bool is_const) {
    if (view->needs_upload)
        CHECK(clEnqueueWriteBuffer(queue, view->buffer, CL_FALSE, 0, view->bytes, view->host, 0, NULL, NULL));
    view->needs_upload = false;
    view->needs_download |= !is_const;
    CHECK(clSetKernelArg(kernel, index, sizeof view->buffer, &view->buffer));
}

static void synchronize(View *view) {
    if (view->needs_download)
        CHECK(clEnqueueReadBuffer(queue, view->buffer, CL_FALSE, 0, view->bytes, view->host, 0, NULL, NULL));
    view->needs_download = false;
}

int main(void) {
    set_up(source);
    float a[N] = {1, 2, 3, 4}, b[N] = {0.5f, 0.5f, 0.5f, 0.5f}, sum[N] = {0};
    View a_view = view_of(a, N), b_view = view_of(b, N), sum_view = view_of(sum, N);
    sum_view.needs_upload = false; /* sum.discard_data() */

    cl_kernel kernel = make_kernel("lambda");
    capture(kernel, 0, &a_view, true);
    capture(kernel, 1, &b_view, true);
    capture(kernel, 2, &sum_view, false);
    launch(kernel, N, 1);

    synchronize(&sum_view);
    for (int i = 0; i < N; i++) printf("%g%c", sum[i], i + 1 < N ? ' ' : '\n');
}
