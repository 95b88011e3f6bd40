import colours from 'picocolors';
import type { ConditionVerdict, Report } from '../../core/explore/report.js';
import type { Finding, FindingSite } from '../../core/machine/finding.js';
import { ExitStatus, statusOf } from '../exit-status.js';
import { standardOutput } from '../output.js';
import { counted, grouped, printable } from '../printable.js';
import { type Colours, excerpt, printSite, writeFailure } from './excerpt.js';
import type { Format, FormatSettings } from './index.js';
import { outcomeLines } from './text-outcomes.js';
import { wrapped } from './wrap.js';

const MAX_FINDINGS = 20;
const MAX_FRAMES = 8;

const SUMMARY = [
  [ExitStatus.ok, 'with no error'],
  [ExitStatus.failed, 'failed'],
  [ExitStatus.cutShort, 'cut short'],
  [ExitStatus.badInput, 'could not be checked'],
] as const;

export function createFormat(showsAll: boolean): Format {
  const paint = colours.createColors(standardOutput.hasColour);
  let gap = '';
  return {
    report(report, { lines }) {
      standardOutput.write(gap + printReport(report, { sources: lines, showsAll }, paint));
      gap = '\n';
    },
    failure: writeFailure,
    end({ statuses }) {
      if (statuses.length < 2) return;
      const parts = SUMMARY.flatMap(([status, words]) => {
        const count = statuses.filter((other) => other === status).length;
        return count > 0 ? `${grouped(count)} ${words}` : [];
      });
      standardOutput.write(
        `${gap}${paint.bold(`${counted(statuses.length, 'input')}: ${parts.join(', ')}`)}\n`,
      );
    },
  };
}

export function printReport(report: Report, settings: FormatSettings, paint: Colours): string {
  const { condition, notes, incomplete } = report;
  const findings = [...report.findings].sort((a, b) => Number(isError(b)) - Number(isError(a)));
  const shown = settings.showsAll ? findings : findings.slice(0, MAX_FINDINGS);
  const hidden = findings.length - shown.length;
  const paragraphs = [
    [heading(report, paint)],
    outcomeLines(report, paint, settings.showsAll),
    condition ? conditionLines(condition, report, paint) : [],
    ...shown.map((finding) => findingLines(finding, settings, paint)),
    hidden > 0 ? [`... and ${counted(hidden, 'more finding')}; --all shows them`] : [],
    [
      ...notes.map((note) => `${paint.cyan('note:')} ${wrapped(note, 6)}`),
      ...incomplete.map(({ message }) => `${paint.yellow('incomplete:')} ${wrapped(message, 12)}`),
      closingLine(report, paint),
    ],
  ];
  return `${paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n')}\n`;
}

function isError({ severity }: Finding): boolean {
  return severity === 'error';
}

function heading({ name, file, language, model, causality, random }: Report, paint: Colours): string {
  const title = language === 'c' || name === file ? file : `${name} (${file})`;
  const runs = random ? `, ${counted(random.runs, 'random run')} with seed ${random.seed}` : '';
  return `${paint.bold(printable(title))}: model ${model}, causality ${causality}${runs}`;
}

function conditionLines(verdict: ConditionVerdict, { findings }: Report, paint: Colours): string[] {
  const { quantifier, proposition, holds } = verdict;
  const claim = `${quantifier} (${printable(proposition)})`;
  const caveat = findings.some(({ kind }) => kind === 'data-race')
    ? ' But a data race makes the test undefined, so anything may happen.'
    : '';
  if (holds === null) {
    const unseen = quantifier === 'exists' ? 'matches' : 'breaks the claim';
    return [
      claim,
      `  ${paint.yellow('Unknown')}: no outcome seen ${unseen}, but the search is incomplete.${caveat}`,
    ];
  }
  if (quantifier === 'exists')
    return [
      claim,
      holds
        ? `  ${paint.bold('Allowed')}: some execution ends so.`
        : `  ${paint.bold('Forbidden')}: no execution ends so.${caveat}`,
    ];
  if (!holds)
    return [
      claim,
      `  ${paint.red('Fails')}: some execution ends ${quantifier === 'forall' ? 'otherwise' : 'so'}.`,
    ];
  return [
    claim,
    `  ${paint.green('Holds')}: ${quantifier === 'forall' ? 'every' : 'no'} execution ends so.${caveat}`,
  ];
}

export function findingLines(finding: Finding, settings: FormatSettings, paint: Colours): string[] {
  const { severity, kind, message, sites, cure, rule } = finding;
  const label = `${severity}[${kind}]:`;
  return [
    `${paint.bold((isError(finding) ? paint.red : paint.yellow)(label))} ${wrapped(message, label.length + 1)}`,
    ...sites.flatMap((site) => siteLines(site, settings, paint)),
    ...(cure === undefined ? [] : [`  ${paint.green('cure:')} ${wrapped(cure, 8, ' '.repeat(8))}`]),
    paint.dim(`  rule: ${rule}`),
  ];
}

function siteLines(site: FindingSite, { sources, showsAll }: FormatSettings, paint: Colours): string[] {
  const who = [site.thread, site.action].filter(Boolean).join(': ');
  return [
    `  ${paint.bold(printSite(site))}${who && `: ${printable(who)}`}`,
    ...excerpt(site, sources, paint),
    ...stackLines(site, showsAll).map((line) => paint.dim(`       ${printable(line)}`)),
  ];
}

function stackLines({ stack = [], file, line }: FindingSite, showsAll: boolean): string[] {
  const startsAtSite = stack[0]?.file === file && stack[0].line === line;
  // A stack that only repeats the site tells nothing.
  if (startsAtSite && stack.length === 1) return [];
  const runs: { text: string; count: number }[] = [];
  for (const [depth, frame] of stack.entries()) {
    const place = depth === 0 && startsAtSite ? '' : ` at ${frame.file}:${frame.line}`;
    const text = `${depth === 0 ? 'in' : 'from'} ${frame.function}${place}`;
    if (runs.at(-1)?.text === text) runs[runs.length - 1].count++;
    else runs.push({ text, count: 1 });
  }
  const lines = runs.map(({ text, count }) => (count > 1 ? `${text} (${grouped(count)} times)` : text));
  const hidden = showsAll ? 0 : lines.length - MAX_FRAMES;
  if (hidden > 1) lines.splice(MAX_FRAMES - 2, hidden, `... ${counted(hidden, 'more call')}`);
  return lines;
}

function closingLine(report: Report, paint: Colours): string {
  const { findings, complete, outcomes, executions, random } = report;
  const errors = findings.filter(isError).length;
  const warnings = findings.length - errors;
  const parts = [
    executions === 0
      ? 'no outcome'
      : `${counted(outcomes.length, 'outcome')} in ${counted(executions, random ? 'run' : 'execution')}`,
    errors > 0 ? counted(errors, 'error') : complete ? 'no data race or other error' : 'no error seen so far',
    ...(warnings > 0 ? [counted(warnings, 'warning')] : []),
  ];
  const colour = statusOf(report) === ExitStatus.failed ? paint.red : complete ? paint.green : paint.yellow;
  return colour(`${complete ? 'Complete' : 'Incomplete'}: ${parts.join(', ')}.`);
}
