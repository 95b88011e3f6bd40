/** The drawn execution: its size, the cursor in it, and what a click or a key on a node does. */
import { select } from 'd3-selection';
import type { Trace } from '../../core/explain/trace.js';
import { drawPicture } from '../draw/draw.js';
import { exportSvg } from '../draw/export.js';
import type { Theme } from '../draw/palette.js';
import { centre } from '../layout/geometry.js';
import { layOut } from '../layout/layout.js';
import type { Picture, PlacedEdge, PlacedMapping, PlacedNode } from '../layout/picture.js';
import { currentNode, stopAt, type Drawing } from '../state/context.js';
import { baseName, visible } from '../words.js';
import { textMeasure } from './measure.js';
import { element, watcher, type Page, type Panel } from './panel.js';
import { placeOf } from './phrases.js';

/** The picture is fitted to its frame within these bounds, and scrolls beyond them. */
const FIT = { least: 0.7, most: 1.35 };
const ZOOM_STEP = 1.2;

export function picturePanel({ send, showSource }: Page, theme: () => Theme): Panel {
  const canvas = element('canvas');
  const svg = select(element<SVGSVGElement>('picture'));
  const measure = textMeasure();
  const [hasNewPicture, hasNewTrace, hasNewCursor] = [watcher(), watcher(), watcher()];
  let picture: Picture | undefined;
  let [zoom, scale] = [1, 1];

  const keepHeader = (): void => {
    svg.select('.header').attr('transform', `translate(0,${canvas.scrollTop / scale})`);
    svg.select('.cover').attr('display', canvas.scrollTop > 0 ? null : 'none');
  };
  const resize = (): void => {
    if (picture === undefined) return;
    const across = (canvas.offsetWidth - 16) / picture.width;
    const down = Math.max((canvas.offsetHeight - 2) / picture.height, 0.9);
    scale = zoom * Math.max(FIT.least, Math.min(across, down, FIT.most));
    svg.attr('width', Math.floor(picture.width * scale)).attr('height', Math.floor(picture.height * scale));
    keepHeader();
  };
  const reveal = (nodes: readonly PlacedNode[]): void => {
    if (nodes.length === 0) return;
    const [first, last] = [nodes[0], nodes.at(-1)!].map(({ box }) => centre(box));
    const [x, y] = [((first.x + last.x) / 2) * scale, ((first.y + last.y) / 2) * scale];
    const [header, margin] = [picture!.headerHeight * scale, 40 + (Math.abs(last.y - first.y) / 2) * scale];
    if (y - margin < canvas.scrollTop + header || y + margin > canvas.scrollTop + canvas.clientHeight)
      canvas.scrollTop = y - (canvas.clientHeight + header) / 2;
    if (x - 80 < canvas.scrollLeft || x + 80 > canvas.scrollLeft + canvas.clientWidth)
      canvas.scrollLeft = x - canvas.clientWidth / 2;
  };
  new ResizeObserver(resize).observe(canvas);
  canvas.onscroll = keepHeader;
  for (const [id, factor] of [
    ['zoom-in', ZOOM_STEP],
    ['zoom-out', 1 / ZOOM_STEP],
  ] as const)
    element(id).onclick = () => {
      zoom = Math.min(Math.max(zoom * factor, ZOOM_STEP ** -6), ZOOM_STEP ** 6);
      resize();
    };
  element('wide').onclick = () => {
    element('wide').ariaPressed = String(document.querySelector('main')!.classList.toggle('wide'));
  };

  const activate = (drawing: Drawing, node: PlacedNode): void => {
    if (node.fold !== undefined) send({ type: 'unfold', fold: node.fold });
    else send({ type: 'scrub', stop: stopAt(drawing, node.time + 1) });
  };
  const draw = (drawing: Drawing, drawn: Picture): void => {
    const hadFocus = svg.node()!.contains(document.activeElement);
    drawPicture(svg, drawn);
    const nodes = svg.selectAll<SVGGElement, PlacedNode>('.node');
    nodes.append('title').text((node) => descriptionOf(node, drawing.trace));
    nodes
      .attr('role', 'button')
      // The arrow keys reach every event, so only folds need to be stops for Tab.
      .attr('tabindex', ({ fold }) => (fold === undefined ? -1 : 0))
      .on('click', (_, node) => activate(drawing, node))
      .on('keydown', ({ key }: KeyboardEvent, node) => key === 'Enter' && activate(drawing, node))
      .on('focus', (_, { event }) => showSource(drawing.trace.events[event].site));
    element('export').onclick = () => {
      const text = exportSvg(svg.node()!, drawn, theme(), measure);
      save(text, `${baseName(drawing.trace.file).replace(/\.\w+$/, '')}.svg`);
    };
    if (hadFocus) canvas.focus();
    resize();
  };

  return (state) => {
    const { refusal, hidden } = state.context;
    const isShown = state.matches({ execution: 'shown' });
    element('execution').classList.toggle('stale', !isShown);
    const drawing = refusal ?? state.context.drawing;
    if (drawing === undefined || !isShown) return;
    const cursor = refusal ? undefined : state.context.cursor;
    if (hasNewPicture(drawing, hidden))
      draw(drawing, (picture = layOut(drawing.figure, drawing.trace, hidden, measure)));

    const { nodes } = picture!;
    const current = nodes[drawing.figure.nodes.indexOf(currentNode(drawing, cursor)!)];
    const isFuture = ({ look, time }: PlacedNode): boolean =>
      look !== 'initial' && time >= (cursor ?? Infinity);
    svg
      .selectAll<SVGGElement, PlacedNode>('.node')
      .classed('future', isFuture)
      .classed('current', (node) => node === current && cursor !== undefined);
    svg
      .selectAll<SVGGElement, PlacedEdge>('.link, .edge-label')
      .classed('future', ({ from, to }) => isFuture(nodes[from]) || isFuture(nodes[to]));
    svg
      .selectAll<SVGGElement, PlacedMapping>('.mapping')
      .classed('future', ({ event }) => event >= (cursor ?? Infinity));

    const [isNewTrace, isNewCursor] = [hasNewTrace(drawing.trace), hasNewCursor(cursor)];
    if (isNewTrace) canvas.scrollTo(0, 0);
    const blamed = nodes.filter(({ isBlamed }) => isBlamed);
    if (isNewTrace && cursor === undefined && (blamed.length > 0 || drawing.trace.isFinished)) reveal(blamed);
    else if (isNewTrace || isNewCursor) reveal(current ? [current] : nodes.slice(0, 1));
  };
}

function descriptionOf(
  { event, thread, label, detail, fold }: PlacedNode,
  { events, threads, file }: Trace,
): string {
  if (fold !== undefined) return `${label}, folded. Click to open some.`;
  const { site, label: whole } = events[event];
  const parts = [threads[thread]?.name, whole, detail, site.line > 0 && placeOf(site, file)];
  return parts.flatMap((part) => (part ? visible(part) : [])).join('\n');
}

function save(svg: string, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
