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
} from "@codemirror/view";

import type { Finding } from "../core/listings";
import { findSpans, keywordAt } from "../core/spans";
import type { Core, Remark } from "../core/wasm";
import { MAX_TEXT_SIZE } from "../keeping/link";

/** Of a longer line, only this much is highlighted. */
const LONGEST_HIGHLIGHT = 4000;

export interface EditorOptions {
  text: string;
  changed(): void;
  tooLong(): void;
  explain(keyword: string | undefined): void;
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

/**
 * Marks lines, and gives each its messages as an attribute, which the style sheet shows under it.
 * An element of our own there would be in the way when CodeMirror reads back what has been typed.
 */
function decorate({ doc }: EditorState, name: string, findings: Finding[]): DecorationSet {
  const lines = new Map<number, Finding[]>();
  for (const finding of findings) {
    const { from } = doc.line(Math.min(finding.line, doc.lines));
    lines.set(from, [...(lines.get(from) ?? []), finding]);
  }
  const decorations = [...lines].map(([from, found]) => {
    const attributes = { [`data-${name}`]: found.map(({ message }) => message).join("\n") };
    const kind = found.some(({ kind }) => kind === "error") ? "error" : "warning";
    return Decoration.line({ class: `marked ${kind}`, attributes }).range(from);
  });
  return Decoration.set(decorations, true);
}

/** A set of marks. Each moves with its line, and goes when that line is changed. */
function defineMarks(name: string) {
  const set = StateEffect.define<Finding[]>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(marks, { effects, changes, state, startState }) {
      const effect = effects.find((effect) => effect.is(set));
      if (effect) return decorate(state, name, effect.value);
      const isUntouched = (at: number) => {
        const { from, to } = startState.doc.lineAt(at);
        return changes.touchesRange(from, to) === false;
      };
      return marks.update({ filter: isUntouched }).map(changes);
    },
    provide: (field) => EditorView.decorations.from(field),
  });
  return { set, field };
}

const faultMarks = defineMarks("fault");
const findingMarks = defineMarks("findings");

export class Editor {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly core: Core,
    private readonly options: EditorOptions,
  ) {
    this.view = new EditorView({
      parent,
      doc: options.text,
      extensions: [
        history(),
        keymap.of([
          { key: "F1", run: () => (this.explain(), true) },
          ...standardKeymap,
          ...historyKeymap,
        ]),
        highlighter(core),
        highlightSpecialChars(),
        faultMarks.field,
        findingMarks.field,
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

  explain(): void {
    const { doc, selection } = this.view.state;
    const { from, text } = doc.lineAt(selection.main.head);
    this.options.explain(keywordAt(this.core, text, selection.main.head - from));
    this.focus();
  }

  showFindings(findings: Finding[]): void {
    this.view.dispatch({ effects: findingMarks.set.of(findings) });
  }

  /** Goes to the next line that has findings, and returns them. */
  goToNextFinding(): string {
    const { state } = this.view;
    const found: [number, string][] = [];
    state.field(findingMarks.field).between(0, state.doc.length, (from, _, { spec }) => {
      found.push([
        from,
        (spec as { attributes: Record<string, string> }).attributes["data-findings"],
      ]);
    });
    const next = found.find(([from]) => from > state.selection.main.head) ?? found.at(0);
    if (next) this.view.dispatch({ selection: { anchor: next[0] }, scrollIntoView: true });
    this.focus();
    return next?.[1] ?? "";
  }

  /** Why the program has stopped. The cursor goes there, ready for whoever comes to mend it. */
  showError(error: Remark | undefined): void {
    const { view } = this;
    const marks: Finding[] = error
      ? [{ line: error.line, message: error.message, kind: "error" }]
      : [];
    view.dispatch({ effects: faultMarks.set.of(marks) });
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
