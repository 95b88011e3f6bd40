import type { Library, Native } from '../../core/machine/machine.js';

const assertionFailure: Native = {
  run: (thread) =>
    thread.fail({
      kind: 'assertion',
      rule: 'c-assert',
      message: 'An assertion fails.',
      sites: [thread.here('the assertion fails')],
    }),
};

/** The functions that a litmus test may call without defining them. */
export const litmusLibrary: Library = {
  native: (name) => (name === '__assert_fail' ? assertionFailure : undefined),
  intrinsic: () => undefined,
};
