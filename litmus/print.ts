import { printProposition, printTerm } from './proposition.js';
import type { Declaration, InitialValue, LitmusTest, Place, QueueDeclaration, Thread } from './syntax.js';

/** Text that reads back as the same test. Comments outside the C are lost, and a scope tree becomes `@wg`. */
export function printLitmus(test: LitmusTest): string {
  const { description, regions, listed, filter, condition } = test;
  const head = [
    `${test.dialect.toUpperCase()} ${test.name.replace(/[\s{"]/g, '_')}`,
    ...(description === undefined ? [] : [`"${description}"`]),
    ...test.info
      .filter(({ key }) => key.toLowerCase() !== 'define')
      .map(({ key, value }) => `${key}=${value}`),
    ...[...test.defines].map(([name, value]) => `Define=${name}=${value}`),
  ];
  const code = [
    ...test.helpers,
    ...test.threads.map((thread) => ({ text: printThread(thread, test.dialect), offset: thread.offset })),
  ];
  const clauses = [
    regions.length > 0 && `regions: ${regions.map(({ name, region }) => `${name}:${region}`).join(', ')}`,
    listed.length > 0 && `locations [${listed.map(printTerm).join('; ')}]`,
    filter && `filter (${printProposition(filter.proposition)})`,
    condition && `${condition.quantifier} (${printProposition(condition.proposition)})`,
  ];
  const paragraphs = [
    head.join('\n'),
    ['{', ...test.initial.map(printDeclaration), ...test.queues.map(printQueue), '}'].join(' '),
    ...code.sort((a, b) => a.offset - b.offset).map(({ text }) => text),
    clauses.filter(Boolean).join('\n'),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

function printDeclaration({ type, thread, name, length, values }: Declaration): string {
  const target = `${type ? `${type} ` : ''}${thread === undefined ? '' : `${thread}:`}${name}`;
  const list = values.map(printValue).join(', ');
  if (length === undefined) return `${target}${list && ` = ${list}`};`;
  return `${target}[${length}]${list && ` = {${list}}`};`;
}

function printQueue({ name, device, isOutOfOrder }: QueueDeclaration): string {
  return `${isOutOfOrder ? 'out_of_order ' : ''}queue ${name}@dev ${device};`;
}

function printValue(value: InitialValue): string {
  return value.kind === 'name' ? `*(&${value.location})` : printTerm(value);
}

function printThread({ number, copies, place, code }: Thread, dialect: LitmusTest['dialect']): string {
  return `P${number}${copies === undefined ? '' : `[${copies}]`}${printPlace(place, dialect)} ${code.text}`;
}

function printPlace({ device, group, groupSize }: Place, dialect: LitmusTest['dialect']): string {
  if (device === 'host') return dialect === 'c' ? '' : '@host';
  if (group === undefined) return `@dev ${device}`;
  return `@wg ${group}, dev ${device}${groupSize === undefined ? '' : `, ${groupSize} per wg`}`;
}
