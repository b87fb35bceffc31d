// The program in the editor: running, checking and keeping it.
import { listingOf, type Source } from "../core/files";
import { check, renumber } from "../core/listings";
import type { Machine } from "../core/machine";
import { type BasicError, type Core, Refusal } from "../core/wasm";
import { byId, dialog, isDialogOpen, onClick, setText } from "../dom";
import { MAX_TEXT_SIZE } from "../keeping/link";
import { addEarlier, type Place, type Program, UNTITLED } from "../keeping/store";
import {
  announce,
  attempt,
  complain,
  complainOfStorage,
  dismiss,
  explain,
  mention,
} from "../notice";
import { Editor } from "./editor";
import { findExample } from "./examples";
import { explainKeyword } from "./reference";

/** The text is checked when the typing has paused for this long. */
const PAUSE_MILLISECONDS = 500;
/** Past these, a program is probably in another dialect, and more would not help. */
const MOST_FINDINGS = 200;

/** Whether anything would be lost with this text. */
export function isWorthKeeping({ text }: Program): boolean {
  return text.trim() !== "" && !findExample(text);
}

export class Work {
  readonly editor: Editor;
  private name: string;
  private isFollowing = false;
  private lastError = "";
  private checking: ReturnType<typeof setTimeout> | undefined;
  /** The machine's `uses` when the text was last changed or run. */
  private usesThen = 0;

  /** `started` is called whenever the text has been set running. */
  constructor(
    private readonly core: Core,
    private readonly machine: Machine,
    private readonly place: Place,
    program: Program,
    private readonly started: () => void,
  ) {
    this.name = program.name;
    this.showName();
    this.editor = new Editor(byId("editor"), core, {
      text: program.text,
      changed: () => this.changed(),
      tooLong: () => complain(`The editor holds ${MAX_TEXT_SIZE >> 10} KiB at most.`),
      explain: explainKeyword,
    });
    this.checkSoon();
    this.setUpButtons();
  }

  get program(): Program {
    return { name: this.name, text: this.editor.text };
  }

  get listing(): Source {
    return listingOf(this.name, this.editor.text);
  }

  /** Whether the visitor has worked on the text since they last used the machine. */
  get isLatest(): boolean {
    return this.usesThen === this.machine.uses;
  }

  /** Returns whether the text could be read as a program. */
  run(): boolean {
    this.lastError = "";
    try {
      this.machine.start({ files: [this.listing], isFromEditor: true });
    } catch (error) {
      if (error instanceof Refusal && error.line > 0) {
        this.editor.showError(error);
        this.editor.focus();
        announce(`Cannot run: ${error.message}`);
      } else {
        explain("Cannot run", error);
      }
      return false;
    }
    this.usesThen = this.machine.uses;
    this.editor.showError(undefined);
    this.started();
    return true;
  }

  /** Says what an error means, and marks its line if the editor has that line. */
  showError({ line, code, meaning }: BasicError): void {
    const message = `?${code} Error${line === undefined ? "" : ` in ${line}`}: ${meaning}`;
    this.machine.say(message);
    // A program can trap its errors, and make the same one in every frame.
    const occasion = message + this.editor.text;
    if (line === undefined || occasion === this.lastError) return;
    this.lastError = occasion;
    const place = this.machine.placeOfLine(this.listing, line);
    if (place > 0) this.editor.showError({ line: place, message });
  }

  /** Puts another program in the editor. The one that was there joins the earlier ones. */
  replace(program: Program): void {
    const old = this.program;
    if (program.text.length > MAX_TEXT_SIZE) throw new Refusal("it is too long for the editor");
    if (old.text !== program.text && isWorthKeeping(old)) {
      const where = addEarlier(old) ? "It is kept under Examples." : "Undo brings it back.";
      mention(`The editor's text has been replaced. ${where}`, {
        label: "Put it back",
        take: () => this.replace(old),
      });
    }
    this.setProgram(program);
  }

  /** Takes up what another tab has stored, so that neither writes over the other's edits. */
  follow(): void {
    const program = this.place.store.program();
    if (!program) return;
    this.isFollowing = true;
    this.setProgram(program);
    this.isFollowing = false;
  }

  save(): void {
    if (!this.isFollowing && !this.place.store.setProgram(this.program)) complainOfStorage();
  }

  private setUpButtons(): void {
    const run = () => {
      dismiss();
      this.run();
    };
    const runOnControlEnter = (event: KeyboardEvent) => {
      const isRun = event.key === "Enter" && (event.ctrlKey || event.metaKey);
      if (!isRun || isDialogOpen() || byId("editor").offsetParent === null) return;
      event.preventDefault();
      event.stopPropagation();
      if (!event.repeat) run();
    };
    onClick("run", run);
    addEventListener("keydown", runOnControlEnter, { capture: true });
    onClick("pull", () => attempt("Nothing to edit", () => this.pullFromMachine()));
    onClick("explain", () => this.editor.explain());
    onClick("findings", () => announce(this.editor.goToNextFinding()));
    onClick("renumber", () => dialog("renumber").showModal());
    byId("renumber-form").addEventListener("submit", () => {
      const [first, step] = ["first", "step"].map((id) => byId(`renumber-${id}`, HTMLInputElement));
      attempt("Cannot renumber", () => {
        this.editor.text = renumber(
          this.core,
          this.editor.text,
          first.valueAsNumber,
          step.valueAsNumber,
        );
      });
    });
  }

  private pullFromMachine(): void {
    this.replace({ name: UNTITLED, text: this.machine.listing() });
    this.editor.focus();
  }

  private setProgram({ name, text }: Program): void {
    this.name = name;
    this.showName();
    if (text === this.editor.text) this.save();
    else this.editor.text = text;
  }

  private showName(): void {
    setText(byId("program-name"), this.name);
  }

  private changed(): void {
    this.usesThen = this.machine.uses;
    this.save();
    this.checkSoon();
  }

  private checkSoon(): void {
    clearTimeout(this.checking);
    this.checking = setTimeout(() => {
      const findings = check(this.core, this.editor.text).filter(({ line }) => line > 0);
      this.editor.showFindings(findings.slice(0, MOST_FINDINGS));
      setText(byId("findings"), `${findings.length} finding${findings.length === 1 ? "" : "s"}`);
      byId("findings").hidden = findings.length === 0;
    }, PAUSE_MILLISECONDS);
  }
}
