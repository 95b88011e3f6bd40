import { api, openclC } from './rule.js';
import type { Rule } from './rule.js';

export const pipeRules: readonly Rule[] = [
  {
    id: 'pipe-create',
    text: 'Packet size and capacity are above 0. Flags are among READ_WRITE and HOST_NO_ACCESS.',
    sections: [api('Creating Pipe Objects')],
    errors: ['CL_INVALID_PIPE_SIZE', 'CL_INVALID_VALUE'],
  },
  {
    id: 'pipe-plain',
    text: 'A pipe is first in, first out. A call gives 0, or a negative value when full or empty. It never blocks. No kernel both reads and writes one pipe.',
    sections: [openclC('Pipe Functions')],
    findings: ['pipe-misuse'],
  },
  {
    id: 'pipe-reserve',
    text: 'A reservation takes all n packets or gives an invalid id. Its kernel commits it before ending. The device limits open ones.',
    sections: [openclC('Pipe Functions')],
    findings: ['pipe-misuse'],
  },
  {
    id: 'pipe-bad-id',
    text: 'An access needs a valid, uncommitted id of this pipe and kernel, and an index below n.',
    sections: [openclC('Pipe Functions')],
    findings: ['pipe-misuse'],
  },
  {
    id: 'pipe-commit',
    text: 'A write commit adds one unbroken run in index order; unwritten packets are indeterminate. A read commit removes its run.',
    sections: [openclC('Pipe Functions')],
    findings: ['uninitialised-read'],
  },
  {
    id: 'pipe-recommit',
    text: 'Only a valid id is committed. A commit makes it invalid, so it happens once.',
    sections: [openclC('Pipe Functions')],
    findings: ['pipe-misuse'],
    isOurReading: true,
  },
  {
    id: 'pipe-group',
    text: "A whole group reserves or commits with equal arguments. It acts once, after every member's earlier packet accesses.",
    sections: [openclC('Pipe Functions')],
    findings: ['barrier-divergence'],
    isOurReading: true,
  },
  {
    id: 'pipe-order',
    text: 'Reservations follow program order and barriers. All others, as between groups, come in any order.',
    sections: [openclC('Pipe Functions')],
  },
  {
    id: 'pipe-visible',
    text: 'Packets pass between kernels at synchronisation points. Kernels sharing a pipe must be ordered.',
    sections: [api('Creating Pipe Objects')],
    findings: ['shared-buffer'],
    isOurReading: true,
  },
];
