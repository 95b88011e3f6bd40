/** What a picture shows of a trace, before anything has a place. */

/** The edges that have a switch, in the legend's order. */
export const SWITCHES = ['po', 'rf', 'mo', 'rb', 'sw', 'hb'] as const;
export type Switch = (typeof SWITCHES)[number];

/** `runtime` is synchronisation by the OpenCL runtime. `missing` is happens-before that is not there. */
export type EdgeKind = Switch | 'runtime' | 'barrier' | 'dependency' | 'missing';

export type Look = 'read' | 'write' | 'fence' | 'runtime' | 'output' | 'initial' | 'folded' | 'refused';

export interface FigureNode {
  /** The thread in whose lane it stands, or -1 for an initial value and a folded stretch. */
  readonly thread: number;
  /** The events that it stands for, in order. */
  readonly events: readonly number[];
  /** The one that gives it its text and its source line. */
  readonly event: number;
  /** The one with which it is played. */
  readonly time: number;
  readonly label: string;
  readonly detail: string;
  readonly look: Look;
  /** The finding or the broken rule names it. */
  readonly isBlamed: boolean;
  /** Nodes with the same barrier share a row. */
  readonly barrier?: number;
  /** For a folded node: the name of the fold that a click opens. */
  readonly fold?: string;
  /** For a folded node: how many nodes it hides. */
  readonly size?: number;
}

/** A read of an initial value that is not drawn has an edge from itself to itself, which is drawn as a stub. */
export interface FigureEdge {
  readonly kind: EdgeKind;
  readonly from: number;
  readonly to: number;
  readonly label: string;
  /** It lies on the cycle that a rule forbids. */
  readonly isBlamed?: boolean;
}

export interface Figure {
  /** Each comes after all that leads to it, cycles aside. */
  readonly nodes: readonly FigureNode[];
  readonly edges: readonly FigureEdge[];
  /** For the thread that stands for folded ones: how many they are. */
  readonly crowds: ReadonlyMap<number, number>;
  /** The node that stands for an event, or else for the nearest one before it in its thread. */
  readonly nodeNear: (event: number) => number | undefined;
}

export function switchOf(kind: EdgeKind): Switch | undefined {
  if (kind === 'runtime' || kind === 'barrier') return 'sw';
  return kind === 'missing' || kind === 'dependency' ? undefined : kind;
}
