import type { Branch } from './branch.js';
import { StartAgain, type Setting } from './lessons.js';
import { speculationFor, type Speculation } from './speculation.js';
import { Tally } from './tally.js';
import { visit, type Offshoots } from './tree.js';

/** A search that works one execution at a time. */
export interface Search {
  readonly tally: Tally;
  /** Runs one execution. False when there is no more to do. */
  advance(): boolean;
}

/** Visits each execution under one branch, depth first, in memory that grows only with the depth. */
export class Subtree implements Search {
  private readonly stack: Offshoots[] = [];
  private hasStarted = false;

  constructor(
    private readonly setting: Setting,
    private readonly root: Branch | undefined,
    private readonly speculation: Speculation | undefined,
    readonly tally: Tally,
  ) {}

  advance(): boolean {
    const { stack, tally } = this;
    const branch = this.hasStarted ? stack[stack.length - 1].next() : this.root;
    this.hasStarted = true;
    this.dropFinished();
    stack.push(visit(this.setting, branch, this.speculation, tally));
    this.dropFinished();
    return stack.length > 0 && !tally.endsSearch;
  }

  private dropFinished(): void {
    const { stack } = this;
    while (stack.length > 0 && stack[stack.length - 1].isEmpty) stack.pop();
  }
}

/** The whole search: one pass with no guess, and then passes with guesses while they bring new values. */
export class ExhaustiveSearch implements Search {
  tally = new Tally();
  private speculation: Speculation | undefined;
  private pass: Subtree;

  constructor(private readonly setting: Setting) {
    this.speculation = speculationFor(setting);
    this.pass = this.newPass();
  }

  advance(): boolean {
    try {
      if (this.pass.advance()) return true;
      if (this.tally.endsSearch || !this.speculation?.startPass(this.tally)) return false;
    } catch (error) {
      if (!(error instanceof StartAgain)) throw error;
      this.tally = new Tally();
      this.speculation = speculationFor(this.setting);
    }
    this.pass = this.newPass();
    return true;
  }

  private newPass(): Subtree {
    return new Subtree(this.setting, undefined, this.speculation, this.tally);
  }
}
