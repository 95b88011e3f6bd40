import { svmRules } from '../../../../specs/catalogue/svm.js';
import { finds, prints, refused } from '../programs.js';
import { testRules } from './rule-tests.js';

const TWO = { devices: 2 };
const signal = (order: string) => ({
  kernels: `kernel void signal(global int *p) { p[1] = 4;
    atomic_store_explicit((global atomic_int *)p, 1, memory_order_${order}, memory_scope_all_svm_devices); }`,
});
const RECEIVE =
  'int *p = svm(ATOMIC); run(q, onSvm("signal", p)); clFlush(q); while (!atomic_load((atomic_int *)p)); P(p[1]); clFinish(q);';
const IDLE = { kernels: 'kernel void idle(global int *p) {}' };
const FOREIGN = 'void *p = clSVMAlloc(clCreateContext(0, 1, d, 0, 0, 0), FINE, 16, 0);';
const CHASE =
  'int *target = svm(FINE), **p = (int **)svm(FINE); *p = target; cl_kernel k = onSvm("chase", p);';
const CHASE_HOST = 'int **p = (int **)svm(FINE); *p = host; cl_kernel k = onSvm("chase", p);';
const list = (pointer: string) => `clSetKernelExecInfo(k, CL_KERNEL_EXEC_INFO_SVM_PTRS, 8, &${pointer});`;
const LISTED = `int *p = svm(FINE); cl_kernel k = onSvm("set", host); ${list('p')} run(q, k);`;
const system = (value: number) =>
  `e = clSetKernelExecInfo(k, CL_KERNEL_EXEC_INFO_SVM_FINE_GRAIN_SYSTEM, 4, &(cl_bool){${value}});`;

testRules(svmRules, {
  'svm-flags': {
    breaks: [
      ...[
        'CL_MEM_SVM_ATOMICS',
        'CL_MEM_READ_ONLY | CL_MEM_WRITE_ONLY',
        'CL_MEM_USE_HOST_PTR',
        '1L << 40',
      ].map((flags) => refused(`P(!clSVMAlloc(c, ${flags}, 4, 0));`, '1', 'svm-flags')),
      refused('P(!clSVMAlloc(c, FINE, 4, 0));', '1', 'svm-flags', { svm: 'coarse' }),
      refused('P(!clSVMAlloc(c, ATOMIC, 4, 0));', '1', 'svm-flags', { svm: 'fine' }),
    ],
    keeps: [
      prints('P(!clSVMAlloc(c, 0, 4, 0)); P(!clSVMAlloc(c, ATOMIC | CL_MEM_READ_ONLY, 4, 0));', '0 0', {
        svm: 'atomics',
      }),
    ],
  },
  'svm-size': {
    breaks: ['0, 0', '-1, 0', '4, 3', '4, 256'].map((args) =>
      refused(`P(!clSVMAlloc(c, 0, ${args}));`, '1', 'svm-size'),
    ),
    keeps: [prints('P((size_t)clSVMAlloc(c, 0, 1, 0) % 128); P(!clSVMAlloc(c, 0, 1, 128));', '0 0')],
  },
  'svm-free': {
    breaks: [
      finds(
        'int *p = svm(FINE); run(q, onSvm("set", p)); clSVMFree(c, p); clFinish(q);',
        'use-after-free svm-free',
      ),
      // The kernel has run by the time of the free, and nothing orders the two.
      finds(
        'int *p = svm(FINE); run(q, onSvm("set", p)); clFinish(queue(0)); cl_event x = run(queue(0), onSvm("peek", host)); await(x); clSVMFree(c, p);',
        'use-after-free svm-free',
      ),
      finds(
        'int *p = svm(COARSE); mapSvm(p, CL_MAP_READ); unmapSvm(p); clSVMFree(c, p); clFinish(q);',
        'use-after-free svm-free',
      ),
      finds('int *p = svm(FINE); clSVMFree(c, p); p[0] = 1;', 'use-after-free svm-free'),
      finds('int *p = svm(FINE); clSVMFree(c, p); clSVMFree(c, p);', 'use-after-free svm-free'),
      ...[
        'clSVMFree(c, p); run(q, k);',
        'run(q, k); clSVMFree(c, p);',
        'run(q, k); await(run(queue(0), onSvm("peek", host))); clSVMFree(c, p);',
      ].map((body) =>
        finds(
          `int *p = svm(FINE); cl_kernel k = onSvm("idle", p); ${body} clFinish(q);`,
          'use-after-free svm-free',
          IDLE,
        ),
      ),
      finds('clSVMFree(c, svm(FINE) + 1);', 'invalid-operation svm-free'),
      finds('clSVMFree(c, malloc(4));', 'invalid-operation svm-free'),
      finds('free(svm(FINE));', 'invalid-operation c-free'),
    ],
    keeps: [
      prints(
        'int *p = svm(FINE); await(run(q, onSvm("set", p))); P(*p); clSVMFree(c, p); clSVMFree(c, 0);',
        '7',
      ),
    ],
  },
  'svm-enqueue-free': {
    breaks: [
      finds(
        'void *p = svm(FINE); q = queue(UNORDERED); run(q, onSvm("set", p)); clEnqueueSVMFree(q, 1, &p, 0, 0, NO_EVENTS); clFinish(q);',
        'use-after-free svm-enqueue-free',
      ),
      finds(
        'int *p = svm(FINE); clEnqueueSVMFree(q, 1, (void **)&p, 0, 0, NO_EVENTS); *p = 1; clFinish(q);',
        'use-after-free svm-enqueue-free',
      ),
      refused(
        'void *p = 0; P(clEnqueueSVMFree(q, 0, &p, 0, 0, NO_EVENTS)); P(clEnqueueSVMFree(q, 1, 0, 0, 0, NO_EVENTS));',
        '-30 -30',
        'svm-enqueue-free',
      ),
    ],
    keeps: [
      prints(
        'void *p = svm(FINE); run(q, onSvm("set", p)); P(clEnqueueSVMFree(q, 1, &p, 0, 0, NO_EVENTS)); p = 0; clFinish(q);',
        '0',
      ),
      prints(
        'void *p = svm(FINE); run(q, onSvm("set", p)); clEnqueueSVMFree(q, 1, &p, drop, host, NO_EVENTS); clFinish(q); P(*host);',
        '7',
        {
          top: 'void drop(cl_command_queue q, cl_uint n, void **list, void *out) { *(int *)out = n * **(int **)list; clSVMFree(c, *list); }',
        },
      ),
    ],
  },
  'svm-context': {
    breaks: [
      'clEnqueueSVMMemcpy(q, 1, p, host, 4, NO_EVENTS);',
      'clEnqueueSVMMemFill(q, p, host, 4, 4, NO_EVENTS);',
      'mapSvm(p, CL_MAP_READ);',
      'unmapSvm(p);',
      'clEnqueueSVMFree(q, 1, &p, 0, 0, NO_EVENTS);',
      `cl_kernel k = kernel("set"); ${list('p')}`,
    ].map((body) => finds(FOREIGN + body, 'invalid-operation svm-context')),
    keeps: [prints('int *p = svm(FINE); await(run(queueOn(1, 0), onSvm("set", p))); P(*p);', '7', TWO)],
  },
  'coarse-devices': {
    breaks: [
      finds(
        'int *p = svm(COARSE); cl_command_queue r = queueOn(1, 0); run(q, onSvm("set", p)); run(r, onSvm("set3", p)); clFinish(q); clFinish(r);',
        'shared-buffer coarse-devices',
        TWO,
      ),
      finds(
        'int *p = svm(COARSE); cl_command_queue r = queueOn(1, 0); cl_event x = run(r, onSvm("peek", p)); after(x, q, onSvm("peek", p)); run(q, onSvm("peek", p)); run(r, onSvm("set3", p)); clFinish(r); clFinish(q);',
        'shared-buffer coarse-devices',
        TWO,
      ),
    ],
    keeps: [
      prints(
        'int *p = svm(COARSE); cl_command_queue r = queue(0); run(q, onSvm("set", p)); run(r, onSvm("set3", p)); clFinish(q); clFinish(r);',
        '',
      ),
      prints(
        'int *p = svm(COARSE); cl_command_queue r = queueOn(1, 0); run(q, onSvm("peek", p)); run(r, onSvm("peek", p)); clFinish(q); clFinish(r);',
        '',
        TWO,
      ),
    ],
  },
  'fine-plain': {
    breaks: [
      finds('int *p = svm(FINE); run(q, onSvm("set", p)); p[0] = 1; clFinish(q);', 'data-race fine-plain'),
    ],
    keeps: [
      prints('int *p = svm(FINE); run(q, onSvm("set", p)); p[1] = 1; clFinish(q); P(p[0] + p[1]);', '8'),
    ],
  },
  'fine-atomics': {
    breaks: [finds(RECEIVE, 'data-race fine-plain', signal('relaxed'))],
    keeps: [prints(RECEIVE, '4', signal('release'))],
  },
  'system-svm': {
    breaks: [
      refused('run(q, onSvm("set", host)); P(e);', '-59', 'system-svm', { svm: 'atomics' }),
      finds('run(q, onSvm("set", host)); P(*host); clFinish(q);', 'data-race fine-plain'),
    ],
    keeps: [prints('int x = 1; await(run(q, onSvm("inc", &x))); P(x);', '2')],
  },
  'svm-arg': {
    breaks: [
      refused('P(clSetKernelArgSVMPointer(kernel("set"), 0, (char *)svm(FINE) + 1));', '-50', 'svm-arg'),
      refused(`${FOREIGN} P(clSetKernelArgSVMPointer(kernel("set"), 0, p));`, '-50', 'svm-arg'),
      refused(
        'P(clSetKernelArgSVMPointer(kernel("k"), 0, svm(FINE))); P(clSetKernelArgSVMPointer(kernel("k"), 1, svm(FINE)));',
        '-50 -50',
        'svm-arg',
        { kernels: 'kernel void k(local int *p, long x) {}' },
      ),
    ],
    keeps: [
      prints('int *p = svm(FINE); await(run(q, onSvm("k", p + 2))); P(p[0]);', '3', {
        svm: 'fine',
        kernels: 'kernel void k(global int *p) { p[-2] = 3; }',
      }),
    ],
  },
  'exec-svm-ptrs': {
    breaks: [
      finds(`${CHASE} await(run(q, k));`, 'undeclared-svm exec-svm-ptrs'),
      finds(`${CHASE} ${list('target')} ${list('p')} await(run(q, k));`, 'undeclared-svm exec-svm-ptrs'),
      finds(`${CHASE} run(q, k); ${list('target')} clFinish(q);`, 'undeclared-svm exec-svm-ptrs'),
      finds(
        `int *p = svm(FINE); cl_kernel k = onSvm("set", host); ${list('p')} clSVMFree(c, p); await(run(q, k));`,
        'portability exec-svm-ptrs',
      ),
      ...['', 'await(run(queue(0), onSvm("peek", host + 32)));'].map((pause) =>
        finds(`${LISTED} ${pause} clSVMFree(c, p); clFinish(q);`, 'portability exec-svm-ptrs'),
      ),
    ],
    keeps: [
      prints(`${LISTED} clFinish(q); clSVMFree(c, p);`, ''),
      prints(`${CHASE} int *inner = target + 3; ${list('inner')} await(run(q, k)); P(*target);`, '5'),
    ],
  },
  'exec-system': {
    breaks: [
      finds(`${CHASE_HOST} ${system(0)} await(run(q, k));`, 'undeclared-svm exec-system'),
      finds(`${CHASE_HOST} ${system(0)} ${list('*p')} await(run(q, k));`, 'undeclared-svm exec-system'),
      finds(`${CHASE_HOST} await(run(q, k));`, 'undeclared-svm exec-system', { svm: 'fine' }),
      refused(`${CHASE_HOST} ${system(1)} P(e);`, '-59', 'exec-system', { svm: 'fine' }),
    ],
    keeps: [
      prints(`${CHASE_HOST} await(run(q, k)); P(*host);`, '5'),
      prints(`cl_kernel k = onSvm("set", host); ${system(0)} await(run(q, k)); P(*host);`, '7'),
    ],
  },
  'svm-memcpy': {
    breaks: [
      refused(
        'int *p = svm(COARSE); P(clEnqueueSVMMemcpy(q, 1, p, 0, 4, NO_EVENTS)); P(clEnqueueSVMMemcpy(q, 1, p, p + 1, 8, NO_EVENTS));',
        '-30 -8',
        'svm-memcpy',
      ),
      finds('clEnqueueSVMMemcpy(q, 1, svm(COARSE), host, 20, NO_EVENTS);', 'out-of-bounds out-of-bounds'),
    ],
    keeps: [
      prints(
        'int *p = svm(COARSE), x; clEnqueueSVMMemcpy(q, 0, p, host, 8, NO_EVENTS); clEnqueueSVMMemcpy(q, 0, p + 2, p, 8, NO_EVENTS); clEnqueueSVMMemcpy(q, 1, &x, p + 3, 4, NO_EVENTS); P(x);',
        '2',
        { svm: 'coarse' },
      ),
    ],
  },
  'svm-wrap': {
    breaks: [
      refused('over(svm(COARSE), 20); P(e);', '-61', 'svm-wrap'),
      finds(
        'int *p = svm(COARSE); cl_mem b = over(p, 16); clSVMFree(c, p); clReleaseMemObject(b);',
        'use-after-free svm-wrap',
      ),
      finds(
        'int *p = svm(COARSE); cl_mem b = over(p, 16), half = part(b, 0, 0, 8); clReleaseMemObject(b); clSVMFree(c, p); clReleaseMemObject(half);',
        'use-after-free svm-wrap',
      ),
    ],
    keeps: [
      prints(
        'int *p = svm(COARSE); cl_mem b = over(p, 16); run(q, on("set", b)); run(q, onSvm("inc", p)); P(at(b, 0)); clReleaseMemObject(b); clSVMFree(c, p);',
        '8',
      ),
      prints(
        'int *p = svm(COARSE); cl_mem b = over(p, 16); run(q, on("set", b)); clReleaseMemObject(b); clEnqueueSVMFree(q, 1, (void **)&p, 0, 0, NO_EVENTS); P(clFinish(q));',
        '0',
      ),
      prints(
        'int *p = svm(COARSE); cl_mem b = over(p, 16); clSetMemObjectDestructorCallback(b, gone, p); run(q, on("set", b)); clReleaseMemObject(b); clFinish(q);',
        '',
        { top: 'void gone(cl_mem b, void *p) { clSVMFree(c, p); }' },
      ),
    ],
  },
});
