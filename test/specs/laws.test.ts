import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { judge } from '../../cli/fuzz/law.js';
import { LAWS } from '../../cli/fuzz/laws.js';
import { SETTINGS, trials } from '../../cli/fuzz/trial.js';

// `fenceline fuzz` runs the same laws for as long as one likes.
describe.each(LAWS)('the law $name', (law) => {
  it('holds under every model and level', async () => {
    let held = 0;
    for (const [seed, setting] of SETTINGS.entries()) {
      const property = fc.asyncProperty(trials([setting]), async (trial) => {
        // vitest gives up on a worker that never answers.
        await nextTurn();
        const faults = judge(law, trial);
        if (!Array.isArray(faults)) return;
        expect(faults).toEqual([]);
        held++;
      });
      await fc.assert(property, { seed, numRuns: law.name === 'reference' ? 25 : 5 });
    }
    expect(held).toBeGreaterThan(8);
  });
});
