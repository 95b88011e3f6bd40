import { api, openclC } from './rule.js';
import type { Rule } from './rule.js';

export const deviceEnqueueRules: readonly Rule[] = [
  {
    id: 'device-queue',
    text: 'A device queue is out-of-order and takes no host command. With no default one, `get_default_queue` gives CLK_NULL_QUEUE.',
    sections: [api('Command-Queues')],
    errors: ['CL_INVALID_VALUE', 'CL_INVALID_COMMAND_QUEUE', 'CL_OUT_OF_RESOURCES'],
  },
  {
    id: 'child-enqueue',
    text: 'Queue, range and wait list are valid. Local sizes are above 0. With `-g` the code names the cause.',
    sections: [openclC('Enqueuing Kernels')],
    errors: ['CLK_ENQUEUE_FAILURE'],
  },
  {
    id: 'child-capture',
    text: "A block copies its captured values. It may not use the parent's local or private pointers.",
    sections: [openclC('Enqueuing Kernels')],
    findings: ['invalid-operation'],
  },
  {
    id: 'child-no-wait',
    text: "NO_WAIT: the child may start at once. Of the parent's stores, only the enqueuer's earlier ones to fine SVM are before it.",
    sections: [api('Host-Side and Device-Side Commands')],
    findings: ['data-race'],
  },
  {
    id: 'child-wait-kernel',
    text: "WAIT_KERNEL: all the parent's work-items are before the child. Other children are not.",
    sections: [api('Host-Side and Device-Side Commands')],
    findings: ['data-race'],
  },
  {
    id: 'child-wait-group',
    text: 'WAIT_WORK_GROUP: only the enqueuing group is before the child.',
    sections: [api('Host-Side and Device-Side Commands')],
    findings: ['data-race'],
  },
  {
    id: 'child-events',
    text: 'Device events order children and markers as on the host. They never cross to the host. Only valid ones are set or released.',
    sections: [openclC('Enqueuing Kernels')],
    findings: ['invalid-operation', 'hang'],
    errors: ['CL_INVALID_OPERATION'],
  },
  {
    id: 'parent-complete',
    text: "A kernel completes after all its descendants and takes on a child's failure. Its work-items cannot wait for them.",
    sections: [api('Device-Side Enqueue')],
  },
];
