// The program editor: CodeMirror, with BASIC's highlighting and marks for what has gone wrong.
import { history, historyKeymap, isolateHistory, standardKeymap } from "@codemirror/commands";
import { EditorState, RangeSetBuilder, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  placeholder,
  ViewPlugin,
  type ViewUpdate,
  WidgetType,
} from "@codemirror/view";

import { make } from "./dom";
import { MAX_TEXT_SIZE } from "./link";
import { findSpans } from "./spans";
import type { Core, Remark } from "./wasm";

/** Of a longer line, only this much is highlighted. */
const LONGEST_HIGHLIGHT = 4000;

export interface Mark extends Remark {
  kind: "error" | "warning";
}

export interface EditorOptions {
  text: string;
  changed(): void;
  tooLong(): void;
}

function highlight(core: Core, view: EditorView): DecorationSet {
  const builder = new RangeSetBuilder<Decoration>();
  const { doc } = view.state;
  const last = doc.lineAt(view.viewport.to).number;
  for (let number = doc.lineAt(view.viewport.from).number; number <= last; number++) {
    const line = doc.line(number);
    for (const { from, to, kind } of findSpans(core, line.text.slice(0, LONGEST_HIGHLIGHT))) {
      const attributes = kind === "buried" ? { title: "BASIC reads this as a keyword" } : undefined;
      const mark = Decoration.mark({ class: `basic-${kind}`, attributes });
      builder.add(line.from + from, line.from + to, mark);
    }
  }
  return builder.finish();
}

function highlighter(core: Core) {
  return ViewPlugin.define(
    (view) => ({
      decorations: highlight(core, view),
      update(update: ViewUpdate) {
        if (update.docChanged || update.viewportChanged) this.decorations = highlight(core, view);
      },
    }),
    { decorations: (plugin) => plugin.decorations },
  );
}

class Note extends WidgetType {
  constructor(private readonly mark: Mark) {
    super();
  }

  toDOM(): HTMLElement {
    return make("div", `note ${this.mark.kind}`, this.mark.message);
  }
}

const setMarks = StateEffect.define<Mark[]>();

function decorate({ doc }: EditorState, marks: Mark[]): DecorationSet {
  const decorations = marks.flatMap((mark) => {
    const line = doc.line(Math.min(mark.line, doc.lines));
    return [
      Decoration.line({ class: `marked ${mark.kind}` }).range(line.from),
      Decoration.widget({ widget: new Note(mark), block: true, side: 1 }).range(line.to),
    ];
  });
  return Decoration.set(decorations, true);
}

/** A mark moves with its line, and goes when that line is changed. */
const marksField = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, state, startState }) {
    const effect = effects.find((effect) => effect.is(setMarks));
    if (effect) return decorate(state, effect.value);
    const isUntouched = (at: number) => {
      const { from, to } = startState.doc.lineAt(at);
      return changes.touchesRange(from, to) === false;
    };
    return marks.update({ filter: isUntouched }).map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, core: Core, options: EditorOptions) {
    this.view = new EditorView({
      parent,
      doc: options.text,
      extensions: [
        history(),
        keymap.of([...standardKeymap, ...historyKeymap]),
        highlighter(core),
        highlightSpecialChars(),
        marksField,
        placeholder('10 PRINT "HELLO"'),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({
          "aria-label": "BASIC program",
          autocapitalize: "characters",
        }),
        EditorState.changeFilter.of(({ newDoc }) => {
          if (newDoc.length > MAX_TEXT_SIZE) options.tooLong();
          return newDoc.length <= MAX_TEXT_SIZE;
        }),
        EditorView.updateListener.of(({ docChanged }) => {
          if (docChanged) options.changed();
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the old text back. */
  set text(text: string) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      annotations: isolateHistory.of("full"),
    });
    this.view.scrollDOM.scrollTop = 0;
  }

  /** Replaces the marks. The cursor goes to an error, ready for whoever comes to mend it. */
  mark(marks: Mark[]): void {
    const { view } = this;
    view.dispatch({ effects: setMarks.of(marks.filter(({ line }) => line > 0)) });
    const error = marks.find(({ kind, line }) => kind === "error" && line > 0);
    if (!error) return;
    const { to } = view.state.doc.line(Math.min(error.line, view.state.doc.lines));
    if (!view.hasFocus) view.dispatch({ selection: { anchor: to } });
    // CodeMirror's own scrolling would also move the page, and on a phone take the screen away.
    view.requestMeasure({
      read: () => view.lineBlockAt(to).top - view.scrollDOM.clientHeight / 3,
      write: (top) => (view.scrollDOM.scrollTop = top),
    });
  }

  focus(): void {
    this.view.focus();
  }
}
