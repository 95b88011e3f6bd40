/** A figure in which everything has its place. Lengths are in pixels. */
import type { FigureEdge, FigureNode } from '../figure/figure.js';
import type { Box, Point } from './geometry.js';

export const FONTS = {
  label: "12px ui-monospace, Menlo, Consolas, 'Liberation Mono', monospace",
  detail: "10.5px Helvetica, Arial, 'Liberation Sans', sans-serif",
  lane: "bold 11px Helvetica, Arial, 'Liberation Sans', sans-serif",
  edge: "italic bold 11px Helvetica, Arial, 'Liberation Sans', sans-serif",
} as const;

export type Measure = (text: string, font: keyof typeof FONTS) => number;

export interface PlacedNode extends FigureNode {
  readonly box: Box;
  readonly row: number;
  readonly column: number;
}

export interface PlacedEdge extends FigureEdge {
  /** An SVG path. */
  readonly path: string;
  /** A polyline that follows the path. */
  readonly points: readonly Point[];
  /** Its arrowheads: where each points to, and in which direction. */
  readonly heads: readonly { readonly tip: Point; readonly towards: Point }[];
  /** Absent when the edge has no label, or there is no room for it. */
  readonly labelBox?: Box;
}

export type LaneKind = 'host' | 'device' | 'queue' | 'kernel' | 'group' | 'thread';

export interface PlacedLane {
  readonly kind: LaneKind;
  readonly label: string;
  readonly box: Box;
}

export interface PlacedMapping {
  readonly label: string;
  /** As much of the label as fits along the bar. */
  readonly shortLabel: string;
  readonly box: Box;
  /** The event with which it begins. */
  readonly event: number;
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly headerHeight: number;
  /** Outer lanes come first. */
  readonly lanes: readonly PlacedLane[];
  /** The band that holds the initial values. */
  readonly initialBand?: Box;
  readonly mappings: readonly PlacedMapping[];
  readonly nodes: readonly PlacedNode[];
  readonly edges: readonly PlacedEdge[];
}
