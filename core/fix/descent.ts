/** Lowers knobs while the setting passes, until no single knob, and no group of scopes, can go lower. */
import { keyOfSetting, type Knob, type Panel, type Setting } from './knob.js';
import { LEVELS, isWithin, type Level } from './levels.js';
import type { Work } from './trials.js';

/** Among more scopes than this, pairs are not tried. */
const MOST_PAIRED = 12;

/** `accept` checks a setting in full, and keeps it if it passes. `mayHave` says which levels a knob may get. */
export function* descend(
  panel: Panel,
  start: Setting,
  mayHave: (at: number, level: Level) => boolean,
  accept: (setting: Setting) => Work<boolean>,
): Work<void> {
  const { knobs } = panel;
  const tried = new Set([keyOfSetting(start)]);
  let best = start;
  const lowerLevels = (at: number): Level[] =>
    [knobs[at].current, ...knobs[at].levels]
      .filter((level) => level !== best[at] && isWithin(level, best[at]) && mayHave(at, level))
      .sort((a, b) => a.weight - b.weight);
  function* attempt(group: readonly number[], floor?: Level): Work<void> {
    const lowest = (at: number): Level | undefined =>
      lowerLevels(at).find((level) => !floor || isWithin(floor, level));
    const setting = best.map((level, at) => (group.includes(at) && lowest(at)) || level);
    if (
      tried.size < tried.add(keyOfSetting(setting)).size &&
      panel.isLegal(setting) &&
      (yield* accept(setting))
    )
      best = setting;
  }
  const others = [...knobs.keys()].filter((at) => knobs[at].aspect !== 'scope');
  const groups = scopeGroups(knobs);
  for (let before: Setting | undefined; before !== best;) {
    before = best;
    yield* attempt(others);
    for (const at of others) for (const level of lowerLevels(at)) yield* attempt([at], level);
    for (const level of LEVELS.scope) for (const group of groups) yield* attempt(group, level);
  }
}

/** Scopes that must be equal can only be narrowed together. */
function scopeGroups(knobs: readonly Knob[]): number[][] {
  const all = [...knobs.keys()].filter((at) => knobs[at].aspect === 'scope');
  const on = (target: string | undefined): number[] => all.filter((at) => knobs[at].target === target);
  const byTarget = [...new Set(all.map((at) => knobs[at].target))].map(on);
  const pairs =
    all.length > MOST_PAIRED ? [] : all.flatMap((a) => all.filter((b) => b > a).map((b) => [a, b]));
  return [
    all,
    ...byTarget,
    ...byTarget.map((group) => [...group, ...on(undefined)]),
    ...all.map((at) => [at]),
    ...pairs,
  ];
}
