/** The files, and the line that follows the cursor. */
import { select } from 'd3-selection';
import type { Site } from '../../core/lang/source.js';
import { currentNode, type Context } from '../state/context.js';
import { findingOf } from '../state/selection.js';
import { baseName } from '../words.js';
import { Editor, type Mark } from './editor.js';
import { element, watcher, type Page, type Panel } from './panel.js';

export function sourcePanel(send: Page['send']): { panel: Panel; showSource: Page['showSource'] } {
  const editor = new Editor(element('editor'), (file, text) => send({ type: 'edit', file, text }));
  const [hasChanged, hasNewFile] = [watcher(), watcher()];
  let sources: Context['project']['sources'] = [];
  let current: Site | undefined;
  let blamed: readonly Site[] = [];

  const open = (file: string | undefined): void => {
    const source =
      sources.find(({ name }) => name === file) ?? sources.find(({ name }) => name === editor.file);
    const { name, text } = source ?? sources[0];
    editor.show(name, text);
    const marksOf = (sites: readonly Site[], style: Mark['style']): Mark[] =>
      sites.filter((site) => site.file === name).map(({ line }) => ({ line, style }));
    editor.mark([...marksOf(blamed, 'blamed'), ...marksOf(current ? [current] : [], 'current')]);
    select('#files')
      .selectAll('button')
      .data(sources)
      .join('button')
      .text((source) => baseName(source.name))
      .attr('title', (source) => source.name)
      .attr('aria-pressed', (source) => source.name === name)
      .on('click', (_, source) => open(source.name));
    if (hasNewFile(name))
      element('files')
        .querySelector('[aria-pressed=true]')!
        .scrollIntoView({ block: 'nearest', inline: 'nearest' });
  };
  const showSource = (site: Site): void => {
    current = site;
    open(site.file);
    if (editor.file === site.file) editor.reveal(site.line);
  };
  element('revert').onclick = () => send({ type: 'change', changes: { edits: undefined } });

  const panel: Panel = (state) => {
    const { project, changes, failure, selection, refusal } = state.context;
    const cursor = refusal ? undefined : state.context.cursor;
    const drawing = state.matches({ execution: 'shown' }) ? (refusal ?? state.context.drawing) : undefined;
    if (!hasChanged(project, failure, drawing?.trace, cursor)) return;
    sources = project.sources;
    element('revert').hidden = changes.edits === undefined;
    const finding = drawing && findingOf(selection, drawing.trace.findings);
    blamed = failure?.site ? [failure.site] : (finding?.sites ?? []);
    const node = drawing && currentNode(drawing, cursor);
    const played = node && drawing.trace.events[node.event].site;
    current =
      cursor === undefined && !refusal && selection?.kind !== 'driven' ? (blamed[0] ?? played) : played;
    // The view stays put while the user types.
    if (current && !editor.hasFocus) showSource(current);
    else open(undefined);
  };
  return { panel, showSource };
}
