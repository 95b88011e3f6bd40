import type { EdgeKind, Switch } from '../figure/figure.js';
import { FONTS } from '../layout/picture.js';
import type { Colour } from './palette.js';

export const EDGE_STYLES: Record<EdgeKind, { colour: Colour; width: number; dashes?: string }> = {
  po: { colour: 'po', width: 1.2 },
  rf: { colour: 'rf', width: 1.6 },
  mo: { colour: 'mo', width: 1.6, dashes: '7 3' },
  rb: { colour: 'rb', width: 1.8, dashes: '2 3' },
  sw: { colour: 'sw', width: 2.8 },
  barrier: { colour: 'sw', width: 2.8 },
  runtime: { colour: 'sw', width: 1.6 },
  hb: { colour: 'hb', width: 1.6, dashes: '9 3 2 3' },
  dependency: { colour: 'ink', width: 1.2, dashes: '4 2' },
  missing: { colour: 'alarm', width: 2.4, dashes: '5 4' },
};

export const MEANINGS: Record<Switch, string> = {
  po: 'program order',
  rf: 'reads from',
  mo: 'modification order',
  rb: 'reads before',
  sw: 'synchronisation',
  hb: 'happens before',
};

/** The picture's style sheet. The page passes CSS variables, and an export plain colours. */
export function pictureStyle(paint: (colour: Colour) => string): string {
  const edges = Object.entries(EDGE_STYLES).map(
    ([kind, { colour, width, dashes = 'none' }]) => `
.edge.${kind} { stroke: ${paint(colour)}; stroke-width: ${width}; stroke-dasharray: ${dashes} }
.head.${kind}, .edge-label.${kind} text { fill: ${paint(colour)} }`,
  );
  return `
.backdrop { fill: ${paint('paper')} }
.lane { fill: ${paint('outer')}; stroke: ${paint('line')}; stroke-width: 0.6 }
.lane.queue, .lane.group { fill: ${paint('middle')} }
.lane.thread { fill: ${paint('inner')} }
.lane-label { font: ${FONTS.lane}; fill: ${paint('faint')}; text-anchor: middle }
.lane-label.thread { fill: ${paint('ink')} }
.initial-band { fill: ${paint('paper')}; stroke: ${paint('line')}; stroke-width: 0.6 }
.rim { stroke: ${paint('line')}; stroke-width: 2 }
.gap { stroke: ${paint('faint')}; stroke-dasharray: 2 5 }
.mapping rect { fill: ${paint('mapped')}; stroke: ${paint('mo')}; stroke-width: 0.8 }
.mapping .shade { stroke: none; fill-opacity: 0.3 }
.mapping text { font: ${FONTS.detail}; fill: ${paint('ink')}; text-anchor: middle }
.edge { fill: none; stroke-linejoin: round }
.glow { fill: none; stroke: ${paint('alarm')}; stroke-opacity: 0.2; stroke-width: 9 }
.edge-label rect { fill: ${paint('inner')} }
.edge-label.beside rect { fill: none }
.edge-label text { font: ${FONTS.edge}; text-anchor: middle }
.node rect { fill: ${paint('paper')}; stroke: ${paint('faint')}; stroke-width: 1 }
.node.read rect { fill: ${paint('read')} }
.node.write rect { fill: ${paint('write')} }
.node.fence rect { fill: ${paint('fence')} }
.node.initial rect, .node.output rect { fill: ${paint('chrome')}; stroke: ${paint('line')} }
.node.folded rect { fill: ${paint('chrome')}; stroke-dasharray: 4 3 }
.node.blamed rect, .node.refused rect { stroke: ${paint('alarm')}; stroke-width: 2.4 }
.node.refused rect { stroke-dasharray: 5 3 }
.node .label { font: ${FONTS.label}; fill: ${paint('ink')}; text-anchor: middle; white-space: pre }
.node .detail { font: ${FONTS.detail}; fill: ${paint('faint')}; text-anchor: middle }
.node.blamed .detail { fill: ${paint('ink')} }
.key { font: ${FONTS.detail}; fill: ${paint('ink')} }
.future { opacity: 0.14 }
${edges.join('')}`;
}
