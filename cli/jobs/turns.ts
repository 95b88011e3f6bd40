import type { Search } from '../../core/explore/exhaustive.js';
import type { Split } from '../../core/explore/split.js';
import type { TallyData } from '../../core/explore/tally.js';
import { type Shard, taskOf } from '../shards/shard.js';
import type { Offer } from './messages.js';

const NEXT_TURN = 0;
const IS_OVER = 1;

export function isOpen({ board, turns }: Offer): boolean {
  return Atomics.load(board, IS_OVER) === 0 && Atomics.load(board, NEXT_TURN) < turns;
}

export function isOver({ board }: Offer): boolean {
  return Atomics.load(board, IS_OVER) === 1;
}

export function close({ board }: Offer): void {
  Atomics.store(board, IS_OVER, 1);
}

/** Takes this machine's tasks one after another, in competition with its other threads. */
export class Turns {
  current: Search | undefined = undefined;
  turn = 0;

  constructor(
    private readonly split: Split,
    private readonly offer: Offer,
    private readonly shard: Shard | undefined,
    private readonly deliver: (turn: number, tally: TallyData) => void,
  ) {}

  /** Runs one execution. False when there is none left to take. */
  advance(): boolean {
    if (this.current === undefined) {
      if (!isOpen(this.offer)) return false;
      this.turn = Atomics.add(this.offer.board, NEXT_TURN, 1);
      if (this.turn >= this.offer.turns) return false;
      this.current = this.split.start(taskOf(this.turn, this.shard));
    }
    const task = this.current;
    if (task.advance()) return true;
    this.current = undefined;
    this.deliver(this.turn, task.tally.data());
    return true;
  }
}
