import { startCheck } from '../../core/explore/check.js';
import type { Search } from '../../core/explore/exhaustive.js';
import type { Setting } from '../../core/explore/lessons.js';
import type { RunningCheck, SearchOptions } from '../../core/explore/options.js';
import { Unsplittable, split } from '../../core/explore/split.js';
import type { Loader } from '../subject.js';
import type { Assignment, Help, Offer } from './messages.js';
import { Turns, isOpen, isOver } from './turns.js';

/** Work on another thread's search. The helper repeats its first steps, and so comes by the same tasks. */
export class Helping {
  private running: RunningCheck<unknown> | undefined = undefined;
  private turns: Turns | undefined = undefined;
  private steps = 0;

  constructor(
    private readonly offer: Offer,
    private readonly assignment: Assignment,
    private readonly options: SearchOptions,
    private readonly load: Loader,
    private readonly send: (help: Help) => void,
  ) {}

  /** Says whether it is over. */
  advance(until: number): boolean {
    try {
      this.running ??= startCheck(this.load(this.assignment.input), this.options, (search, setting) => ({
        tally: search.tally,
        advance: () => this.step(search, setting),
      }));
      return this.running.advance(until - Date.now());
    } catch {
      // The owner can do without a helper, but not without a task that it has taken.
      if (this.turns) this.send({ kind: 'unsplittable', assignment: this.offer.assignment });
      return true;
    }
  }

  private step(search: Search, setting: Setting): boolean {
    const { offer } = this;
    if (this.turns) return !isOver(offer) && this.turns.advance();
    if (!isOpen(offer)) return false;
    if (this.steps++ < offer.cut.steps) return search.advance();
    const parts = split(search, setting, this.options, offer.cut);
    if (parts?.digest !== offer.digest) throw new Unsplittable();
    this.turns = new Turns(parts, offer, this.assignment.shard, (turn, tally) =>
      this.send({ kind: 'tally', assignment: offer.assignment, turn, tally }),
    );
    return true;
  }
}
