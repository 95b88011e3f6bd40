/**
 * Finds the cheapest setting that passes, by trying settings in order of cost. Each failure is first grown to the
 * strongest setting that still fails, which rules out all below it, so that only knobs that matter are tried.
 *
 * That needs stronger to be never worse. Under opencl2 a wider scope can be worse, since scopes must be equal, so
 * failures are grown under opencl3.1, which synchronises wherever opencl2 does with those or any narrower scopes.
 */
import type { ModelName } from '../model/vocabulary.js';
import { keyOfSetting, type Knob, type Panel, type Setting } from './knob.js';
import { isWithin, type Level } from './levels.js';
import type { Judge, Trial, Trials, Verdict, Work } from './trials.js';

const COST_OF_AN_EDIT = 2;
const MOST_SETTINGS = 200_000;
/** A probe only looks for a failure, and a strong setting can have far more executions than any that we want. */
const LEAST_PROBE_RUNS = 256;

/** Each setting that it covers fails. */
interface Ceiling {
  readonly setting: Setting;
  /** The knobs that must be equal to it, where the others may also be weaker. */
  readonly isExact: (knob: Knob) => boolean;
}

export type Found =
  | { readonly kind: 'tried'; readonly setting: Setting; readonly trial: Trial }
  | { readonly kind: 'none' | 'gave-up' };

export function costOf({ knobs }: Panel, setting: Setting): number {
  const costAt = ({ current, isBroad = false }: Knob, level: Level): number =>
    level === current ? 0 : COST_OF_AN_EDIT + Number(isBroad) + level.weight - current.weight;
  return knobs.reduce((sum, knob, at) => sum + costAt(knob, setting[at]), 0);
}

export class CheapestSearch {
  /** For each knob, the stronger levels that have not proved invalid. */
  private readonly raises: Level[][];
  private readonly ceilings: Ceiling[] = [];
  private readonly byCost: Setting[][] = [];
  private readonly seen = new Set<string>();
  private readonly probes = new Map<string, Verdict>();
  private probeRuns = LEAST_PROBE_RUNS;

  constructor(
    private readonly panel: Panel,
    private readonly trials: Trials,
    private readonly judge: Judge,
    private readonly mostTrials: number,
  ) {
    this.raises = panel.knobs.map(({ levels, current }) =>
      levels.filter((it) => it !== current && isWithin(current, it)),
    );
  }

  get strongest(): Setting {
    return this.panel.original.map((current, at) => this.raises[at].at(-1) ?? current);
  }

  /** The first setting whose trial shows no fault. It may have been incomplete. */
  *run(): Work<Found> {
    const { panel, byCost, trials } = this;
    this.offer(panel.original);
    for (let cost = 0; cost < byCost.length; cost++) {
      for (const setting of byCost[cost] ?? []) {
        trials.checkTime();
        yield;
        if (setting.some((level, at) => level !== panel.original[at] && !this.raises[at].includes(level)))
          continue;
        if (this.seen.size > MOST_SETTINGS) return { kind: 'gave-up' };
        if (!this.ceilings.some((ceiling) => this.covers(ceiling, setting)) && panel.isLegal(setting)) {
          if (trials.count > this.mostTrials) return { kind: 'gave-up' };
          const trial = yield* trials.run(panel.edits(setting), this.judge);
          if (trial.verdict === 'passes' || trial.verdict === 'unknown')
            return { kind: 'tried', setting, trial };
          this.probeRuns = Math.max(this.probeRuns, 4 * trial.runs);
          if (trial.verdict === 'fails') yield* this.learn(setting);
          else if (yield* this.dropInvalidLevel(setting)) continue;
        }
        for (const next of this.waysOn(setting)) this.offer(next);
      }
    }
    return { kind: 'none' };
  }

  private offer(setting: Setting): void {
    if (this.seen.size === this.seen.add(keyOfSetting(setting)).size) return;
    (this.byCost[costOf(this.panel, setting)] ??= []).push(setting);
  }

  private isUnder({ setting, isExact }: Ceiling, at: number, level: Level): boolean {
    return isExact(this.panel.knobs[at]) ? level === setting[at] : isWithin(level, setting[at]);
  }

  private covers(ceiling: Ceiling, setting: Setting): boolean {
    return setting.every((level, at) => this.isUnder(ceiling, at, level));
  }

  /** The settings with one more knob changed that escape a ceiling, for the ceiling that leaves the fewest. */
  private waysOn(setting: Setting): Setting[] {
    const covering = this.ceilings.filter((ceiling) => this.covers(ceiling, setting));
    const escapes = (covering.length > 0 ? covering : [{ setting, isExact: () => true }]).map((ceiling) =>
      this.raises.flatMap((levels, at) =>
        setting[at] === this.panel.original[at]
          ? levels.filter((level) => !this.isUnder(ceiling, at, level)).map((level) => ({ at, level }))
          : [],
      ),
    );
    const fewest = escapes.reduce((best, other) => (other.length < best.length ? other : best));
    return fewest.map(({ at, level }) => setting.with(at, level));
  }

  private *learn(failing: Setting): Work<void> {
    const { model } = this.trials;
    const lenient = model === 'opencl2' ? 'opencl3.1' : model;
    const isMismatch = lenient !== model && (yield* this.probe(failing, lenient)) !== 'fails';
    const isExact = ({ aspect }: Knob): boolean =>
      isMismatch && (aspect === 'scope' || aspect === 'allocation flags');
    const free = [...failing.keys()].filter(
      (at) => !isExact(this.panel.knobs[at]) && failing[at] !== this.strongest[at],
    );
    this.ceilings.push({ setting: yield* this.grown(failing, free, isMismatch ? model : lenient), isExact });
  }

  /** Raises as many of the knobs as can be while it still fails, many at a time where that works. */
  private *grown(failing: Setting, knobs: readonly number[], model: ModelName): Work<Setting> {
    if (knobs.length <= 1) {
      for (const at of knobs)
        for (const level of this.raises[at].toReversed()) {
          if (level === failing[at] || !isWithin(failing[at], level)) continue;
          if ((yield* this.probe(failing.with(at, level), model)) === 'fails') return failing.with(at, level);
        }
      return failing;
    }
    const { strongest } = this;
    const raised = failing.map((level, at) => (knobs.includes(at) ? strongest[at] : level));
    if ((yield* this.probe(raised, model)) === 'fails') return raised;
    const half = knobs.length >> 1;
    return yield* this.grown(
      yield* this.grown(failing, knobs.slice(0, half), model),
      knobs.slice(half),
      model,
    );
  }

  /** Says whether one of the setting's changes is invalid by itself. */
  private *dropInvalidLevel(setting: Setting): Work<boolean> {
    const { original } = this.panel;
    for (const [at, level] of setting.entries()) {
      if (level === original[at]) continue;
      if ((yield* this.probe(original.with(at, level), this.trials.model)) !== 'invalid') continue;
      this.raises[at] = this.raises[at].filter((other) => other !== level);
      return true;
    }
    return false;
  }

  private *probe(setting: Setting, model: ModelName): Work<Verdict> {
    const key = `${model} ${keyOfSetting(setting)}`;
    const verdict =
      this.probes.get(key) ??
      (yield* this.trials.run(this.panel.edits(setting), this.judge, model, this.probeRuns)).verdict;
    this.probes.set(key, verdict);
    return verdict;
  }
}
