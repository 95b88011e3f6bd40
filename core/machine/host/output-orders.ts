/** Every standard output that one execution can give. */
import type { Moment } from '../signal.js';
import type { Thread } from '../thread.js';
import type { Channel, Piece } from './output.js';

export const MOST_ORDERS = 50_000;
const MOST_STEPS = 4_000_000;
const MOST_KEPT_CHARACTERS = 2 ** 25;

export interface Orders {
  /** Byte strings. */
  readonly texts: readonly string[];
  readonly isComplete: boolean;
}

/** A piece, with how many pieces of each printing thread it needs. */
interface Node {
  readonly text: string;
  /** They come before it. */
  readonly after: readonly number[];
  /** They were written if it was, though perhaps later in the output. */
  readonly causes: readonly number[];
}

interface Shape {
  /** The pieces of each thread that prints. */
  readonly lanes: readonly (readonly Node[])[];
  /** How many of each were written by the end for sure. The others may have been. */
  readonly needed: readonly number[];
}

/** Many executions print alike, so it remembers the orders of each shape. */
export class OutputOrders {
  private readonly known = new Map<string, Orders>();
  private keptCharacters = 0;

  of(channel: Channel, end: Moment): Orders {
    const { pieces, opening } = channel;
    const isOneOrder = pieces.every(({ moment }, i) =>
      i + 1 < pieces.length ? moment.happensBefore(pieces[i + 1].moment) : moment.leadsTo(end),
    );
    if (isOneOrder)
      return { texts: [pieces.reduce((all, { text }) => all + text, opening)], isComplete: true };
    const shape = shapeOf(pieces, end);
    const key = JSON.stringify([opening, shape]);
    let orders = this.known.get(key);
    if (orders === undefined) {
      orders = enumerate(opening, shape);
      const size = orders.texts.reduce((sum, text) => sum + text.length, key.length);
      if ((this.keptCharacters += size) > MOST_KEPT_CHARACTERS) {
        this.known.clear();
        this.keptCharacters = size;
      }
      this.known.set(key, orders);
    }
    return orders;
  }
}

function shapeOf(pieces: readonly Piece[], end: Moment): Shape {
  const byThread = new Map<Thread, Piece[]>();
  for (const piece of pieces)
    if (!byThread.get(piece.moment.thread)?.push(piece)) byThread.set(piece.moment.thread, [piece]);
  const lanes = [...byThread.values()].sort(([a], [b]) => (a.text < b.text ? -1 : a.text > b.text ? 1 : 0));
  const counts = (holds: (moment: Moment) => boolean): number[] =>
    lanes.map((lane) => countWhile(lane, holds));
  return {
    lanes: lanes.map((lane) =>
      lane.map(({ text, moment }) => ({
        text,
        after: counts((other) => other.happensBefore(moment)),
        causes: counts((other) => other.leadsTo(moment)),
      })),
    ),
    needed: counts((moment) => moment.leadsTo(end)),
  };
}

/** The test holds for some first pieces of a thread and for no others. */
function countWhile(lane: readonly Piece[], holds: (moment: Moment) => boolean): number {
  let [low, high] = [0, lane.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(lane[middle].moment)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A depth-first search, which meets each pair of a text so far and the pieces that made it once. */
function enumerate(opening: string, { lanes, needed }: Shape): Orders {
  const texts = new Set<string>();
  const prefixIds = new Map<string, number>();
  const textIds = new Map<string, number>();
  const seen = new Set<string>();
  const idOf = (ids: Map<string, number>, key: string): number =>
    ids.get(key) ?? ids.set(key, ids.size + 1).size;
  const waiting = [{ text: opening, id: 0, taken: lanes.map(() => 0) }];
  let [steps, characters] = [0, 0];
  for (let state = waiting.pop(); state; state = waiting.pop()) {
    const { text, id, taken } = state;
    const has = (counts: readonly number[]): boolean => counts.every((count, lane) => taken[lane] >= count);
    if (has(needed) && taken.every((count, lane) => count === 0 || has(lanes[lane][count - 1].causes))) {
      if (texts.size >= MOST_ORDERS || characters > MOST_KEPT_CHARACTERS)
        return { texts: [...texts], isComplete: false };
      texts.add(text);
      characters += text.length;
    }
    if (steps > MOST_STEPS && texts.size > 0) return { texts: [...texts], isComplete: false };
    for (let lane = lanes.length - 1; lane >= 0; lane--) {
      const node = lanes[lane][taken[lane]];
      if (node === undefined || !has(node.after)) continue;
      steps += lanes.length / 4;
      const next = {
        text: text + node.text,
        id: idOf(prefixIds, `${id} ${idOf(textIds, node.text)}`),
        taken: taken.with(lane, taken[lane] + 1),
      };
      if (seen.size < seen.add(`${next.id} ${next.taken.join()}`).size) waiting.push(next);
    }
  }
  return { texts: [...texts], isComplete: true };
}
