// The work in hand: the editor's text and the machine, and where the two are kept.
import { fromBase64, toBase64 } from "./base64";
import { byId, setText } from "./dom";
import { Editor, type Mark } from "./editor";
import { isExample } from "./examples";
import { listingOf, type Source } from "./files";
import { MAX_TEXT_SIZE } from "./link";
import type { Machine } from "./machine";
import { announce, complain, explain, inform } from "./notice";
import type { Screen } from "./screen";
import { addEarlier, MAX_SNAPSHOT_SIZE, type Program, type Store, UNTITLED } from "./store";
import { type BasicError, type Core, Refusal } from "./wasm";

const MILLISECONDS_BETWEEN_SAVES = 3000;

/** Whether anything would be lost with this text. */
export function isWorthKeeping({ text }: Program): boolean {
  return text.trim() !== "" && !isExample(text);
}

export class Work {
  readonly editor: Editor;
  private name: string;
  private isFollowing = false;
  private savedAt = 0;
  private readonly complaints = new Set<string>();
  private lastError = "";

  constructor(
    core: Core,
    private readonly machine: Machine,
    private readonly screen: Screen,
    private store: Store,
    program: Program,
  ) {
    this.name = program.name;
    this.showName();
    this.editor = new Editor(byId("editor"), core, {
      text: program.text,
      changed: () => this.saveProgram(),
      tooLong: () => complain(`The editor holds ${MAX_TEXT_SIZE >> 10} KiB at most.`),
    });
  }

  get program(): Program {
    return { name: this.name, text: this.editor.text };
  }

  get listing(): Source {
    return listingOf(this.name, this.editor.text);
  }

  run(): void {
    this.lastError = "";
    try {
      const warnings = this.machine.start(this.listing);
      this.editor.mark(warnings.map((warning): Mark => ({ ...warning, kind: "warning" })));
      this.screen.focus();
    } catch (error) {
      if (!(error instanceof Refusal) || error.line === 0) return explain("Cannot run", error);
      this.editor.mark([{ line: error.line, message: error.message, kind: "error" }]);
      this.editor.focus();
      announce(`Cannot run: ${error.message}`);
    }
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
    if (place > 0) this.editor.mark([{ line: place, message, kind: "error" }]);
  }

  /** Puts another program in the editor. The one that was there joins the earlier ones. */
  replace(program: Program): void {
    const old = this.program;
    if (program.text.length > MAX_TEXT_SIZE) throw new Refusal("it is too long for the editor");
    if (old.text !== program.text && isWorthKeeping(old)) {
      const where = addEarlier(old) ? "It is kept under Examples." : "Undo brings it back.";
      inform(`The editor's text has been replaced. ${where}`, {
        label: "Put it back",
        take: () => this.replace(old),
      });
    }
    this.setProgram(program);
  }

  pullFromMachine(): void {
    this.replace({ name: UNTITLED, text: this.machine.listing() });
    this.editor.focus();
  }

  /** Takes up what another tab has stored, so that neither writes over the other's edits. */
  follow(): void {
    const program = this.store.program();
    if (!program) return;
    this.isFollowing = true;
    this.setProgram(program);
    this.isFollowing = false;
  }

  isIn(store: Store): boolean {
    return this.store === store;
  }

  moveTo(store: Store): void {
    this.store = store;
    this.saveProgram();
    this.saveMachine();
  }

  restoreMachine(): void {
    const stored = this.store.get("machine");
    if (stored === undefined) return;
    try {
      this.machine.restore(fromBase64(stored));
    } catch {
      complain("The machine that this browser kept cannot be read, so it has started afresh.");
    }
  }

  saveMachineIfDue(now: number): void {
    if (now - this.savedAt < MILLISECONDS_BETWEEN_SAVES) return;
    this.savedAt = now;
    this.saveMachine();
  }

  saveMachine(): void {
    if (this.machine.snapshotSize() > MAX_SNAPSHOT_SIZE) {
      this.complainOnce("With so long a tape in its deck, the machine will not survive a reload.");
    } else if (!this.store.set("machine", toBase64(this.machine.snapshot()))) {
      this.complainOfStorage();
    }
  }

  private setProgram({ name, text }: Program): void {
    this.name = name;
    this.showName();
    if (text === this.editor.text) this.saveProgram();
    else this.editor.text = text;
  }

  private showName(): void {
    setText(byId("program-name"), this.name);
  }

  private saveProgram(): void {
    if (!this.isFollowing && !this.store.setProgram(this.program)) this.complainOfStorage();
  }

  private complainOfStorage(): void {
    this.complainOnce("This browser will not keep your work. Download it or share it to keep it.");
  }

  private complainOnce(text: string): void {
    if (!this.complaints.has(text)) complain(text);
    this.complaints.add(text);
  }
}
