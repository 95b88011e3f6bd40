import type { Block, Instruction, Register, Terminator } from '../ir.js';
import type { Site } from '../source.js';

/** A block under construction. */
export interface OpenBlock {
  instructions: Instruction[];
  /** A switch's targets are those of its cases, and then the default. */
  ending?: { readonly terminator: Pick<Terminator, 'op'>; readonly site: Site; targets: OpenBlock[] };
}

type Ending = NonNullable<OpenBlock['ending']>;

const endingOf = (block: OpenBlock): Ending => block.ending as Ending;

/** Drops blocks that are empty or never reached, and numbers the rest in the order of the source. */
export function finishBlocks(blocks: readonly OpenBlock[], hasObjects: boolean): Block[] {
  const destinations = new Map<OpenBlock, OpenBlock>();
  const indices = new Map<OpenBlock, number>().set(blocks[0], 0);
  // It also visits the entries that are added meanwhile.
  indices.forEach((_, block) => {
    const { targets } = endingOf(block);
    for (let i = 0; i < targets.length; i++)
      indices.set((targets[i] = destinationOf(targets[i], destinations)), 0);
  });
  const kept = blocks.filter((block) => indices.has(block));
  if (hasObjects) dropStrayDeallocations(kept);
  kept.forEach((block, index) => indices.set(block, index));
  return kept.map((block) => {
    const { terminator, site, targets } = endingOf(block);
    const numbers = targets.map((target) => indices.get(target) as number);
    return {
      instructions: block.instructions,
      terminator: withTargets(terminator as Terminator, site, numbers),
    };
  });
}

/** An object may have been made only in code that is never run. */
function dropStrayDeallocations(blocks: readonly OpenBlock[]): void {
  const allocated = new Set<Register>();
  for (const block of blocks) {
    block.instructions = block.instructions.filter((instruction) => {
      if (instruction.op === 'allocate') allocated.add(instruction.to);
      return instruction.op !== 'deallocate' || allocated.has(instruction.register);
    });
  }
}

/** The first block that does something, from `start` on. */
function destinationOf(start: OpenBlock, known: Map<OpenBlock, OpenBlock>): OpenBlock {
  if (start.instructions.length > 0 || endingOf(start).terminator.op !== 'jump') return start;
  const passed = new Set<OpenBlock>();
  let block = start;
  while (block.instructions.length === 0 && endingOf(block).terminator.op === 'jump' && !passed.has(block)) {
    passed.add(block);
    block = known.get(block) ?? endingOf(block).targets[0];
  }
  for (const empty of passed) known.set(empty, block);
  return block;
}

function withTargets(terminator: Terminator, site: Site, targets: readonly number[]): Terminator {
  switch (terminator.op) {
    case 'jump':
      return { op: 'jump', site, target: targets[0] };
    case 'branch': {
      const { condition, implicit } = terminator;
      return { op: 'branch', site, condition, ifTrue: targets[0], ifFalse: targets[1], implicit };
    }
    case 'switch': {
      const cases = terminator.cases.map(({ value }, i) => ({ value, target: targets[i] }));
      return { op: 'switch', site, value: terminator.value, cases, otherwise: targets[cases.length] };
    }
    case 'return':
      return { op: 'return', site, values: terminator.values };
  }
}
