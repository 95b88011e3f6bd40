import { ClockBuilder } from './clock.js';
import { GLOBAL, LOCAL, type Event } from './event.js';

/** Joins barrier entries to barrier exits, or the runtime's signals to its waits. */
export class Meeting {
  global = new ClockBuilder();
  local = new ClockBuilder();
  causes = new ClockBuilder();
  /** The entries or signals, when the graph records them. */
  arrivals: Event[] | undefined = undefined;

  add(event: Event): void {
    const { slot } = event.timeline;
    if (event.regions & GLOBAL) this.global.add(event.global, slot, event.time);
    if (event.regions & LOCAL) this.local.add(event.local, slot, event.time);
    this.causes.add(event.causes, slot, event.time);
  }

  /** Forgets all order, so that the events can be linked again. */
  rewind(): void {
    this.global = new ClockBuilder();
    this.local = new ClockBuilder();
    this.causes = new ClockBuilder();
  }
}
