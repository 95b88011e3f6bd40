/** Strengthens a source until its errors are gone, or weakens it as far as its outcomes allow. */
import { resultOf } from '../explain/explain.js';
import type { Outcome, Report } from '../explore/report.js';
import { InputError, type Site } from '../lang/source.js';
import { keyOf } from '../machine/execution.js';
import type { Finding } from '../machine/finding.js';
import { hasScopes } from '../model/scopes.js';
import { CheapestSearch } from './cheapest.js';
import { descend } from './descent.js';
import type { Edit } from './edits.js';
import { flagSpots } from './flag-spots.js';
import { POISON, Panel, type Setting } from './knob.js';
import { LEVELS, isWithin, type Aspect } from './levels.js';
import { Macros } from './macros.js';
import { orderSpots } from './order-spots.js';
import { TimeIsUp, Trials, type FixOptions, type Judge, type Workbench } from './trials.js';

export const REPAIR_VERSION = 1;
/** After so many checks the search for the cheapest change gives way to one for any change with no needless part. */
const MOST_TRIALS = { litmus: 3000, c: 400 } as const;

export interface Change {
  readonly site: Site;
  readonly aspect: Aspect;
  readonly from: string;
  readonly to: string;
}

export interface Repair {
  readonly version: number;
  /**
   * - `changed`: the edits have passed a complete check, which is `report`.
   * - `unchanged`: there is nothing to fix, or nothing can be weakened.
   * - `no-fix`: no such change helps. `remaining` are the findings that stay, and none means that the outcome does.
   * - `undecided`: a bound or a limit was met first. `report`, if there is one, is the check that was cut short.
   */
  readonly verdict: 'changed' | 'unchanged' | 'no-fix' | 'undecided';
  readonly edits: readonly Edit[];
  readonly changes: readonly Change[];
  /** The search ran to its end. When it did not, a cheaper or weaker change may exist. */
  readonly isBest: boolean;
  readonly remaining: readonly Finding[];
  readonly report?: Report;
  readonly checks: number;
}

export function fix(bench: Workbench, options: FixOptions): Repair {
  return new Repairer(bench, options).within((repairer) => repairer.strengthen());
}

export function weaken(bench: Workbench, options: FixOptions): Repair {
  if (options.model === 'sc')
    throw new InputError('--weaken needs a weak model: under sc every order acts as seq_cst');
  return new Repairer(bench, options).within((repairer) => repairer.weaken());
}

function isError({ severity }: Finding): boolean {
  return severity === 'error';
}

function keyOfOutcome(outcome: Outcome): string {
  return JSON.stringify(resultOf(outcome));
}

const hasFault: Judge = ({ findings, outcomes }, question) =>
  findings.some(isError) || outcomes.some((outcome) => question?.matches(resultOf(outcome)))
    ? 'fails'
    : undefined;

class Repairer {
  private readonly trials: Trials;
  private panel = new Panel([]);
  /** The latest setting that has passed in full. */
  private best: { setting: Setting; report: Report | undefined } | undefined = undefined;

  constructor(
    private readonly bench: Workbench,
    options: FixOptions,
  ) {
    if (options.random !== undefined)
      throw new InputError('a change is checked in full, which random runs cannot do; leave out --random');
    this.trials = new Trials(bench, options);
  }

  within(work: (repairer: this) => Repair): Repair {
    try {
      return work(this);
    } catch (error) {
      if (!(error instanceof TimeIsUp)) throw error;
      return this.ending(this.best ? 'changed' : 'undecided', false, this.best?.report);
    }
  }

  strengthen(): Repair {
    const { trials, bench } = this;
    const { report } = trials.run([], () => undefined, trials.model, 1);
    const first = trials.run([], hasFault);
    if (first.verdict !== 'fails')
      return this.ending(first.verdict === 'passes' ? 'unchanged' : 'undecided', true, first.report);
    const known = new Set([report, first.report].flatMap((it) => it?.findings.map(keyOf) ?? []));
    const isOurFault = (finding: Finding): boolean =>
      !known.has(keyOf(finding)) && (finding.kind === 'api-error' || finding.rule === 'atomic-valid');
    const judge: Judge = (seen, question) =>
      seen.findings.some(isOurFault) ||
      (seen.complete && seen.outcomes.length === 0 && !hasFault(seen, question))
        ? 'invalid'
        : hasFault(seen, question);

    for (;;) {
      const fileCount = bench.files().length;
      this.findKnobs(true);
      const search = new CheapestSearch(
        this.panel,
        trials,
        judge,
        trials.count + MOST_TRIALS[report?.language ?? 'c'],
      );
      const found = search.run();
      if (found.kind === 'tried') {
        if (found.trial.verdict !== 'passes') return this.ending('undecided', false, found.trial.report);
        this.best = { setting: found.setting, report: found.trial.report };
        return this.ending('changed', true, found.trial.report);
      }
      // A run that got further may have read another kernel's file.
      if (bench.files().length > fileCount) continue;
      if (found.kind === 'gave-up') return this.settleForLess(search.strongest, judge);
      const strongest = trials.run(
        this.panel.edits(search.strongest),
        judge,
        trials.model,
        4 * first.runs + 256,
      );
      const stays = strongest.verdict === 'fails' ? strongest.report : first.report;
      const remaining = (stays?.findings ?? [])
        .filter(isError)
        .map(
          (finding) =>
            first.report?.findings.find((own) => keyOf(own) === keyOf(finding)) ?? {
              ...finding,
              replay: undefined,
            },
        );
      return { ...this.ending('no-fix', true, undefined), remaining };
    }
  }

  weaken(): Repair {
    const { trials } = this;
    const { report } = trials.run([], () => undefined);
    if (!report?.complete) return this.ending('undecided', false, report);
    this.findKnobs(false);
    const findings = new Set(report.findings.map(keyOf));
    const outcomes = new Set(report.outcomes.map(keyOfOutcome));
    const judge: Judge = (seen) =>
      seen.findings.some((finding) => !findings.has(keyOf(finding))) ||
      seen.outcomes.some((outcome) => !outcomes.has(keyOfOutcome(outcome))) ||
      (seen.complete && seen.outcomes.length < outcomes.size)
        ? 'fails'
        : undefined;
    const { panel } = this;
    // The check says nothing about code that never runs, so that is left as it is.
    const runs = panel.original.map(
      (current, at) =>
        panel.knobs[at].levels.some((level) => level !== current && isWithin(level, current)) &&
        trials.run(panel.edits(panel.original.with(at, POISON)), judge).verdict !== 'passes',
    );
    let isBest = true;
    descend(
      panel,
      panel.original,
      (at) => runs[at],
      (setting) => {
        const verdict = this.keepIfPasses(setting, judge);
        isBest &&= verdict !== 'unknown';
        return verdict === 'passes';
      },
    );
    return this.ending(
      this.best ? 'changed' : isBest ? 'unchanged' : 'undecided',
      isBest,
      this.best?.report ?? report,
    );
  }

  /** Starts from the strongest orders and the narrowest scope that works for all, and takes back what it can. */
  private settleForLess(strongest: Setting, judge: Judge): Repair {
    const { panel } = this;
    const accept = (setting: Setting): boolean => this.keepIfPasses(setting, judge) === 'passes';
    const start = LEVELS.scope
      .slice(1)
      .map((scope) =>
        panel.knobs.map(({ aspect, current }, at) => {
          if (aspect !== 'scope' || isWithin(strongest[at], scope)) return strongest[at];
          return isWithin(current, scope) ? scope : current;
        }),
      )
      .find(accept);
    if (start === undefined) return this.ending('undecided', false, undefined);
    descend(panel, start, (at, level) => isWithin(panel.original[at], level), accept);
    return this.ending('changed', false, this.best?.report);
  }

  private keepIfPasses(setting: Setting, judge: Judge): string {
    const { verdict, report } = this.trials.run(this.panel.edits(setting), judge);
    if (verdict === 'passes') this.best = { setting, report };
    return verdict;
  }

  private findKnobs(withFlags: boolean): void {
    const { bench, trials } = this;
    const listings = bench.files().flatMap((file) => bench.listingsOf(file));
    const macros = new Macros(listings, bench.defines);
    const flags = withFlags ? listings.flatMap((listing) => flagSpots(listing, macros)) : [];
    const spots = [...orderSpots(listings, macros), ...flags];
    const isIgnored = ({ aspect }: { aspect: Aspect }): boolean =>
      aspect === 'scope' && !hasScopes(trials.model);
    this.panel = new Panel(
      spots.map((spot) => ({
        ...spot,
        knobs: spot.knobs.map((knob) => (isIgnored(knob) ? { ...knob, levels: [] } : knob)),
      })),
    );
  }

  private ending(verdict: Repair['verdict'], isBest: boolean, report: Report | undefined): Repair {
    const { panel, bench } = this;
    const setting = this.best?.setting ?? panel.original;
    const changes = panel.knobs.flatMap(({ file, offset, aspect, current }, at): Change[] => {
      if (setting[at] === current) return [];
      const lines = (bench.files().find(({ name }) => name === file)?.text ?? '')
        .slice(0, offset)
        .split('\n');
      const site = { file, line: lines.length, column: lines[lines.length - 1].length + 1 };
      return [{ site, aspect, from: current.name, to: setting[at].name }];
    });
    changes.sort(({ site: a }, { site: b }) =>
      a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1,
    );
    const checks = this.trials.count;
    return {
      version: REPAIR_VERSION,
      verdict,
      edits: panel.edits(setting),
      changes,
      isBest,
      remaining: [],
      report,
      checks,
    };
  }
}
