/** CodeMirror, set up for C and litmus tests, with marked lines. */
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { c } from '@codemirror/legacy-modes/mode/clike';
import { EditorState, StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet } from '@codemirror/view';
import { tags } from '@lezer/highlight';

export interface Mark {
  readonly line: number;
  readonly style: 'current' | 'blamed';
}

const setMarks = StateEffect.define<DecorationSet>();
const marks = StateField.define({
  create: () => Decoration.none,
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName, tags.meta], class: 'keyword' },
  { tag: tags.string, class: 'string' },
  { tag: tags.number, class: 'number' },
  { tag: tags.comment, class: 'comment' },
]);

export class Editor {
  private readonly view: EditorView;
  private readonly language = StreamLanguage.define(c);
  /** Each file keeps its own history. */
  private readonly states = new Map<string, EditorState>();
  file?: string;
  private text?: string;

  constructor(
    parent: Element,
    private readonly onEdit: (file: string, text: string) => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get hasFocus(): boolean {
    return this.view.hasFocus;
  }

  show(file: string, text: string): void {
    if (file === this.file && text === this.text) return;
    if (this.file !== undefined) this.states.set(this.file, this.view.state);
    [this.file, this.text] = [file, text];
    const kept = this.states.get(file);
    this.view.setState(kept?.doc.toString() === text ? kept : this.newState(text));
  }

  mark(lines: readonly Mark[]): void {
    const { doc } = this.view.state;
    const ranges = lines
      .filter(({ line }) => line >= 1 && line <= doc.lines)
      .map(({ line, style }) => Decoration.line({ class: style }).range(doc.line(line).from));
    this.view.dispatch({ effects: setMarks.of(Decoration.set(ranges, true)) });
  }

  reveal(line: number): void {
    const { doc } = this.view.state;
    if (line < 1 || line > doc.lines) return;
    this.view.dispatch({ effects: EditorView.scrollIntoView(doc.line(line).from, { yMargin: 80 }) });
  }

  private newState(doc: string): EditorState {
    return EditorState.create({
      doc,
      extensions: [
        lineNumbers(),
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        this.language,
        syntaxHighlighting(colours),
        marks,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Source' }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (!docChanged) return;
          this.text = state.doc.toString();
          // The page answers by changing the marks, which CodeMirror forbids during an update.
          queueMicrotask(() => this.onEdit(this.file!, this.text!));
        }),
      ],
    });
  }
}
