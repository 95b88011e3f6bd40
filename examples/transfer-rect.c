/* A Rect transfer puts a 2 by 2 buffer into the middle of a wider host array. Each side has its
   own origin and pitch. A pitch is the length of that side's whole row, and x counts bytes. */
#include "setup.h"
#include <assert.h>

#define WIDTH 4

int main(void) {
    set_up(NULL);
    int block[2][2] = {{1, 2}, {3, 4}}, image[WIDTH][WIDTH] = {{0}};
    cl_mem buffer = make_buffer(CL_MEM_READ_ONLY | CL_MEM_COPY_HOST_PTR, sizeof block, block);

    size_t buffer_origin[3] = {0, 0, 0}, buffer_pitch = sizeof block[0];
    size_t host_origin[3] = {1 * sizeof(int), 1, 0}, host_pitch = sizeof image[0];
    size_t region[3] = {2 * sizeof(int), 2, 1};
    CHECK(clEnqueueReadBufferRect(queue, buffer, CL_TRUE, buffer_origin, host_origin, region,
                                  buffer_pitch, 0, host_pitch, 0, image, 0, NULL, NULL));

    for (int row = 0; row < WIDTH; row++) print_ints(image[row], WIDTH);
    assert(image[1][1] == 1 && image[2][2] == 4);
}
