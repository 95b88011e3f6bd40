import type { Edit } from './edits.js';
import type { Aspect, Level } from './levels.js';

/** One setting in the source that can be changed. */
export interface Knob {
  readonly aspect: Aspect;
  readonly file: string;
  readonly offset: number;
  readonly current: Level;
  /** The levels that it may have, in order of weight. */
  readonly levels: readonly Level[];
  /** For a scope: the text of the atomic's address, which tells the scopes that must stay equal. A fence has none. */
  readonly target?: string;
  /** It changes more than one place's behaviour, so another knob of the same effect is better. */
  readonly isBroad?: boolean;
}

/** Knobs that are spelt together, as the order and scope of a call that has neither. */
export interface Spot {
  readonly knobs: readonly Knob[];
  /** Asked only when some knob has changed. */
  edits(levels: readonly Level[]): Edit[];
  /** Whether the language allows the combination. */
  isLegal?(levels: readonly Level[]): boolean;
}

/** A level for each knob. */
export type Setting = readonly Level[];

/** No order or scope. A call that runs with it gives a finding, which shows that the call runs. */
export const POISON: Level = { name: 'poison', bits: 0, weight: 0 };

export class Panel {
  readonly knobs: readonly Knob[];
  readonly original: Setting;

  constructor(private readonly spots: readonly Spot[]) {
    this.knobs = spots.flatMap(({ knobs }) => knobs);
    this.original = this.knobs.map(({ current }) => current);
  }

  edits(setting: Setting): Edit[] {
    return this.changed(setting).flatMap(({ spot, levels }) => spot.edits(levels));
  }

  isLegal(setting: Setting): boolean {
    return this.changed(setting).every(({ spot, levels }) => spot.isLegal?.(levels) ?? true);
  }

  private changed(setting: Setting): { spot: Spot; levels: Setting }[] {
    let next = 0;
    return this.spots.flatMap((spot) => {
      const levels = setting.slice(next, (next += spot.knobs.length));
      return levels.some((level, at) => level !== spot.knobs[at].current) ? { spot, levels } : [];
    });
  }
}

export function keyOfSetting(setting: Setting): string {
  return setting.map((level) => (level === POISON ? '!' : level.bits)).join('');
}
