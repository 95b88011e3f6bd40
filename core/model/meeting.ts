import { Clock, ClockBuilder } from './clock.js';
import { GLOBAL, LOCAL, type Event } from './event.js';

/** An event, or a thread that passes a meeting without one. */
export interface Clocks {
  global: Clock;
  local: Clock;
  causes: Clock;
}

/** Joins barrier entries to barrier exits, or the runtime's signals to its waits. */
export class Meeting {
  private global: ClockBuilder | undefined = undefined;
  private local: ClockBuilder | undefined = undefined;
  /** Absent while the causes are the global clock, as they mostly are. */
  private causes: ClockBuilder | undefined = undefined;
  /** The entries or signals, when the graph records them. */
  arrivals: Event[] | undefined = undefined;

  add(clocks: Clocks, regions: number, slot: number, time: number): void {
    if (this.causes === undefined && (clocks.causes !== clocks.global || !(regions & GLOBAL)))
      this.causes = new ClockBuilder(this.global?.result());
    if (regions & GLOBAL) (this.global ??= new ClockBuilder()).add(clocks.global, slot, time);
    if (regions & LOCAL) (this.local ??= new ClockBuilder()).add(clocks.local, slot, time);
    this.causes?.add(clocks.causes, slot, time);
  }

  /** For a wait: adds what has arrived to what the thread knows. */
  inform(clocks: Clocks, regions: number): void {
    const global = this.global?.result() ?? Clock.EMPTY;
    const causes = this.causes?.result() ?? global;
    const areOne = clocks.causes === clocks.global && causes === global && regions & GLOBAL;
    if (regions & GLOBAL) clocks.global = clocks.global.join(global);
    if (regions & LOCAL && this.local) clocks.local = clocks.local.join(this.local.result());
    clocks.causes = areOne ? clocks.global : clocks.causes.join(causes);
  }

  /** For a barrier's exit. The meeting holds this thread's own entry, so it needs no join. */
  release(clocks: Clocks, regions: number): void {
    if (regions & GLOBAL && this.global) clocks.global = this.global.result();
    if (regions & LOCAL && this.local) clocks.local = this.local.result();
    clocks.causes = (this.causes ?? this.global)?.result() ?? clocks.causes;
  }

  /** Forgets all order, so that the events can be linked again. */
  rewind(): void {
    this.global = this.local = this.causes = undefined;
  }
}
