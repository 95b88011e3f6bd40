/** Inputs that several tests share. */

/** `size` threads each store to one location and load the next, which gives 2 ** size outcomes. */
export function ring(size, order = 'relaxed') {
  const threads = Array.from({ length: size }, (_, i) => {
    const next = (i + 1) % size;
    return `P${i} (atomic_int* x${i}, atomic_int* x${next}) {
  atomic_store_explicit(x${i}, 1, memory_order_${order});
  int r = atomic_load_explicit(x${next}, memory_order_${order});
}\n`;
  });
  const zeros = threads.map((_, i) => `${i}:r=0`).join(' /\\ ');
  return `C ring\n{}\n${threads.join('')}~exists (${zeros})\n`;
}

/** Threads take tickets. `late` runs in the last thread when it gets the first ticket, which a search tries late. */
export function tickets(size, late = '') {
  return `#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
atomic_int next;
int got[${size}];
void *take(void *me) {
  got[(long)me] = atomic_fetch_add(&next, 1);
  if ((long)me == ${size - 1} && got[(long)me] == 0) { ${late} }
  return 0;
}
int main(void) {
  pthread_t threads[${size}];
  for (long i = 0; i < ${size}; i++) pthread_create(&threads[i], 0, take, (void *)i);
  for (int i = 0; i < ${size}; i++) pthread_join(threads[i], 0);
  printf("%d %d\\n", got[0], got[1]);
}
`;
}

export const ENDLESS =
  'C endless {} P0[14] (atomic_int* x, int me) { int r = atomic_fetch_add(x, 1); if (r == 1) atomic_fetch_add(x, me); }';

/** Its one execution takes over half a gigabyte. */
export const HOG =
  'C hog {} P0 (atomic_int* x) { for (int i = 0; i < 900; i++) for (int j = 0; j < 900; j++) atomic_store(x, j); }';

export function program(body, before = '') {
  return `#include <stdatomic.h>\n#include <stdio.h>\n#include <stdlib.h>\n${before}\nint main(int argc, char **argv) {\n${body}\n}\n`;
}

/** Builds the kernel `k(global int *)` of `k.cl`, runs it and prints the buffer's first element. */
export function launcher(items = '1') {
  return program(
    `cl_platform_id platform;
  cl_device_id device;
  clGetPlatformIDs(1, &platform, 0);
  clGetDeviceIDs(platform, CL_DEVICE_TYPE_GPU, 1, &device, 0);
  cl_context context = clCreateContext(0, 1, &device, 0, 0, 0);
  cl_command_queue queue = clCreateCommandQueueWithProperties(context, device, 0, 0);
  static char text[4096];
  fread(text, 1, sizeof text - 1, fopen("k.cl", "rb"));
  const char *source = text;
  cl_program built = clCreateProgramWithSource(context, 1, &source, 0, 0);
  if (clBuildProgram(built, 0, 0, "-cl-std=CL2.0", 0, 0)) return 1;
  cl_kernel kernel = clCreateKernel(built, "k", 0);
  int value = 0;
  cl_mem buffer = clCreateBuffer(context, CL_MEM_COPY_HOST_PTR, sizeof value, &value, 0);
  clSetKernelArg(kernel, 0, sizeof buffer, &buffer);
  size_t items = ${items};
  clEnqueueNDRangeKernel(queue, kernel, 1, 0, &items, 0, 0, 0, 0);
  clEnqueueReadBuffer(queue, buffer, CL_TRUE, 0, sizeof value, &value, 0, 0, 0);
  printf("%d", value);`,
    '#include <CL/cl.h>',
  );
}
