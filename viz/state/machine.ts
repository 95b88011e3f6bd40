/** The page's state: a search, the execution that is shown, and the moment of it under the cursor. */
import {
  and,
  assign,
  enqueueActions,
  fromCallback,
  fromPromise,
  raise,
  setup,
  stateIn,
  type SnapshotFrom,
} from 'xstate';
import type { Failure, Move, SearchNews } from '../engine/protocol.js';
import { SWITCHES, type Switch } from '../figure/figure.js';
import { contextAt, cursorAt, drawingOf, stepsAt, stopAt, unchanged, withChanges } from './context.js';
import type { Context, Setting } from './context.js';
import type { Changes } from './link.js';
import { isSameRow, mostTelling, type Selection } from './selection.js';

const TYPING_PAUSE_MS = 500;
const PLAY_STEP_MS = 700;

export type UserEvent =
  | { type: 'edit'; file: string; text: string }
  | { type: 'change'; changes: Changes }
  | { type: 'follow'; fragment: string }
  | { type: 'check' | 'stop' | 'play' | 'dismiss' | 'refold' }
  | { type: 'select'; selection: Selection }
  | { type: 'step'; by: number }
  | { type: 'scrub'; stop: number }
  | { type: 'move'; move: Move }
  | { type: 'switch'; edges: Switch }
  | { type: 'unfold'; fold: string };

type PageEvent = UserEvent | SearchNews | { type: 'selected' | 'outdated' | 'moved' };

function changed({ embedded, changes: earlier }: Context, later: Changes): Partial<Context> {
  const changes = { ...earlier, ...later };
  return {
    changes,
    project: withChanges(embedded, changes),
    report: undefined,
    failure: undefined,
    selection: undefined,
    isChosen: false,
    refusal: undefined,
    cursor: undefined,
    moment: undefined,
    opened: [],
    notice: undefined,
  };
}

function edited(context: Context, file: string, text: string): Partial<Context> {
  const { sources } = unchanged(context.embedded, context.changes);
  const edits = new Map(context.changes.edits).set(file, text);
  if (sources.some((source) => source.name === file && source.text === text)) edits.delete(file);
  return changed(context, { edits: edits.size > 0 ? [...edits] : undefined });
}

function refolded({ drawing, selection }: Context, opened: readonly string[]): Partial<Context> {
  return { opened, refusal: undefined, drawing: drawingOf(drawing!.trace, { selection, opened }) };
}

function atStop({ drawing }: Context, stop: number): Partial<Context> {
  return { cursor: cursorAt(drawing!, stop), refusal: undefined };
}

function stepped(context: Context, by: number): Partial<Context> {
  return atStop(context, stopAt(context.drawing!, context.cursor) + by);
}

function noticeOf(error: unknown): string {
  return `There is nothing to draw: ${(error as Failure).message}`;
}

export const pageMachine = setup({
  types: { context: {} as Context, events: {} as PageEvent, input: {} as Setting & { fragment: string } },
  actors: {
    search: fromCallback<PageEvent, Context>(({ input, sendBack }) =>
      input.engine.search(input.project, sendBack),
    ),
    trace: fromPromise(({ input: { engine, project, selection } }: { input: Context }) =>
      selection!.kind === 'forbidden'
        ? engine.ask(project, 'forbidden', {})
        : engine.ask(project, 'trace', { token: selection!.token, isDriven: selection!.kind === 'driven' }),
    ),
    moment: fromPromise(({ input: { engine, project, selection, drawing, cursor } }: { input: Context }) =>
      engine.ask(project, 'moment', { token: selection!.token, steps: stepsAt(drawing!, cursor) }),
    ),
    move: fromPromise(({ input: { context, move } }: { input: { context: Context; move: Move } }) => {
      const { engine, project, selection, moment } = context;
      return engine.ask(project, 'move', { token: selection!.token, steps: moment!.steps, move });
    }),
  },
  actions: {
    suggest: enqueueActions(({ context, event, enqueue }) => {
      const blank: Selection | undefined = event.type === 'finished' ? { kind: 'driven' } : undefined;
      const selection = (context.report && mostTelling(context.report)) ?? blank;
      if (context.isChosen || selection === undefined || isSameRow(selection, context.selection)) return;
      enqueue.assign({ selection });
      enqueue.raise({ type: 'selected' });
    }),
    /** What the user has begun to look at must not be swapped for something else. */
    keep: assign({ isChosen: true }),
    moved: raise({ type: 'moved' }),
    outdated: raise({ type: 'outdated' }),
  },
  guards: {
    lacksMoment: ({ context: { selection, drawing, cursor, moment } }) =>
      selection !== undefined &&
      selection.kind !== 'forbidden' &&
      moment?.steps !== stepsAt(drawing!, cursor),
  },
}).createMachine({
  id: 'page',
  context: ({ input }) => contextAt(input, input.fragment),
  type: 'parallel',
  on: {
    dismiss: { actions: assign({ notice: undefined, refusal: undefined }) },
    switch: {
      actions: assign(({ context: { hidden }, event }) => ({
        hidden: SWITCHES.filter((kind) => hidden.includes(kind) !== (kind === event.edges)),
      })),
    },
  },
  states: {
    search: {
      initial: 'running',
      on: {
        edit: {
          target: '.typing',
          actions: [assign(({ context, event }) => edited(context, event.file, event.text)), 'outdated'],
        },
        change: {
          target: '.running',
          actions: [assign(({ context, event }) => changed(context, event.changes)), 'outdated'],
        },
        follow: {
          target: '.running',
          actions: [assign(({ context, event }) => contextAt(context, event.fragment)), 'outdated'],
        },
        check: { target: '.running', actions: assign({ report: undefined, failure: undefined }) },
      },
      states: {
        typing: { after: { [TYPING_PAUSE_MS]: 'running' } },
        running: {
          invoke: { src: 'search', input: ({ context }) => context },
          on: {
            progressed: { actions: [assign(({ event: { report } }) => ({ report })), 'suggest'] },
            finished: {
              target: 'done',
              actions: [assign(({ event: { report } }) => ({ report })), 'suggest'],
            },
            failed: {
              target: 'failed',
              actions: assign(({ event: { failure } }) => ({ failure, report: undefined })),
            },
            stop: 'stopped',
          },
        },
        done: {},
        stopped: {},
        failed: {},
      },
    },

    execution: {
      initial: 'none',
      on: {
        outdated: '.none',
        selected: '.loading',
        select: {
          target: '.loading',
          actions: assign(({ event: { selection } }) => ({
            selection,
            isChosen: true,
            cursor: undefined,
            opened: [],
            notice: undefined,
          })),
        },
      },
      states: {
        none: { always: { guard: ({ context }) => context.selection !== undefined, target: 'loading' } },
        loading: {
          entry: assign({ moment: undefined, refusal: undefined }),
          invoke: {
            src: 'trace',
            input: ({ context }) => context,
            onDone: {
              target: 'shown',
              actions: assign(({ context, event }) => ({ drawing: drawingOf(event.output, context) })),
            },
            onError: {
              target: 'none',
              actions: enqueueActions(({ context: { isChosen }, event, enqueue }) => {
                enqueue.assign({ notice: noticeOf(event.error), selection: undefined, cursor: undefined });
                enqueue.assign({ isChosen: !isChosen });
                enqueue('suggest');
              }),
            },
          },
        },
        shown: {
          type: 'parallel',
          on: {
            unfold: {
              actions: [
                'keep',
                assign(({ context, event }) => refolded(context, [...context.opened, event.fold])),
              ],
            },
            refold: { actions: assign(({ context }) => refolded(context, [])) },
          },
          states: {
            cursor: {
              initial: 'paused',
              on: {
                step: {
                  target: '.paused',
                  actions: ['keep', assign(({ context, event }) => stepped(context, event.by)), 'moved'],
                },
                scrub: {
                  target: '.paused',
                  actions: ['keep', assign(({ context, event }) => atStop(context, event.stop)), 'moved'],
                },
                move: {
                  guard: and([stateIn('#known'), ({ context }) => context.moment !== undefined]),
                  target: '.moving',
                },
              },
              states: {
                paused: {
                  on: {
                    play: {
                      target: 'playing',
                      actions: [
                        'keep',
                        assign(({ context }) => (context.cursor === undefined ? atStop(context, 0) : {})),
                        'moved',
                      ],
                    },
                  },
                },
                playing: {
                  always: { guard: ({ context }) => context.cursor === undefined, target: 'paused' },
                  after: {
                    [PLAY_STEP_MS]: {
                      target: 'playing',
                      reenter: true,
                      actions: [assign(({ context }) => stepped(context, 1)), 'moved'],
                    },
                  },
                  on: { play: 'paused' },
                },
                moving: {
                  on: { move: {} },
                  invoke: {
                    src: 'move',
                    input: ({ context, event }) => ({ context, move: (event as { move: Move }).move }),
                    onDone: {
                      target: 'paused',
                      actions: [
                        'keep',
                        assign(({ context, event }) => {
                          const { trace, token } = event.output;
                          if (token === undefined) return { refusal: drawingOf(trace, context) };
                          const selection: Selection = { kind: 'driven', token };
                          const drawing = drawingOf(trace, { selection, opened: context.opened });
                          return { selection, drawing, refusal: undefined, cursor: undefined };
                        }),
                        'moved',
                      ],
                    },
                    onError: {
                      target: 'paused',
                      actions: assign({ notice: ({ event }) => noticeOf(event.error) }),
                    },
                  },
                },
              },
            },
            // One question at a time, so that scrubbing does not queue up a replay for each place that it passes.
            moment: {
              initial: 'checking',
              states: {
                checking: { always: [{ guard: 'lacksMoment', target: 'asking' }, { target: 'known' }] },
                asking: {
                  invoke: {
                    src: 'moment',
                    input: ({ context }) => context,
                    onDone: { target: 'checking', actions: assign({ moment: ({ event }) => event.output }) },
                    onError: {
                      target: 'known',
                      actions: assign({ moment: undefined, notice: ({ event }) => noticeOf(event.error) }),
                    },
                  },
                },
                known: { id: 'known', on: { moved: 'checking' } },
              },
            },
          },
        },
      },
    },
  },
});

export type PageState = SnapshotFrom<typeof pageMachine>;
