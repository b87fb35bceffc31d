// The Download dialog: a program as a listing, a tape, or sound for a real Nascom.
import { byId, download, onClick, setText } from "../dom";
import * as files from "../core/files";
import { Format, type Source } from "../core/files";
import type { Machine } from "../core/machine";
import { complain, inform } from "../notice";
import type { Opener } from "./opener";
import { UNTITLED } from "../keeping/store";
import { type Bytes, type Core, joinBytes, Refusal } from "../core/wasm";
import type { Work } from "../editor/work";

const MAX_RECORDED_SIZE = 4 << 20;
const RECORDED_NAME = "saved.cas";

export class Downloads {
  private readonly dialog = byId("download-dialog", HTMLDialogElement);
  private readonly what = byId("download-what", HTMLSelectElement);
  private sources: (() => Source)[] = [];
  /** What the machine has saved to tape. A program can do that for ever, so it is only offered. */
  private readonly takes: Bytes[] = [];
  private recordedSize = 0;

  constructor(
    private readonly core: Core,
    private readonly machine: Machine,
    private readonly work: Work,
    private readonly opener: Opener,
  ) {
    const signal = byId("download-signal", HTMLSelectElement);
    onClick("download-listing", () => this.save("bas", (source) => this.listingOf(source)));
    onClick("download-tape", () =>
      this.save("cas", (source) => files.convert(core, source, Format.tape)),
    );
    onClick("download-audio", () =>
      this.save("wav", (source) => files.toWav(core, source, Number(signal.value))),
    );
  }

  addRecording(bytes: Bytes): void {
    if (this.recordedSize > MAX_RECORDED_SIZE) return;
    this.recordedSize += bytes.length;
    if (this.recordedSize > MAX_RECORDED_SIZE) {
      return complain("The machine has saved 4 MiB to tape, and no more is kept for Download.");
    }
    this.takes.push(bytes);
    this.machine.nameTape(RECORDED_NAME);
    inform("The machine has saved to tape.", { label: "Download…", take: () => this.show(true) });
  }

  private recorded(): Source {
    return { name: RECORDED_NAME, bytes: joinBytes(this.takes), format: Format.tape };
  }

  show(choosesRecording = false): void {
    const { opened } = this.opener;
    const choices: [string, () => Source][] = [
      ["The program in the editor", () => this.work.listing],
      ["The BASIC program in the machine", () => files.listingOf(UNTITLED, this.machine.listing())],
    ];
    if (opened) choices.push([`The file ${opened.source.name}`, () => opened.source]);
    if (this.takes.length > 0) choices.push(["What the machine has saved", () => this.recorded()]);
    const isOfFile = opened !== undefined && !this.work.isLatest;
    this.sources = choices.map(([, source]) => source);
    this.what.replaceChildren(...choices.map(([label]) => new Option(label)));
    this.what.selectedIndex = choosesRecording ? choices.length - 1 : isOfFile ? 2 : 0;
    setText(byId("download-news"), "");
    this.dialog.showModal();
  }

  /** The editor's text is saved as it stands, even if it would not run. */
  private listingOf(source: Source): Bytes {
    const isText = source.format === Format.listing;
    return isText ? source.bytes : files.convert(this.core, source, Format.listing);
  }

  private save(extension: string, write: (source: Source) => Bytes): void {
    try {
      const source = this.sources[this.what.selectedIndex]();
      const name = `${files.withoutExtension(source.name)}.${extension}`;
      const [bytes, warnings] = this.core.withWarnings(() => write(source));
      download(name, bytes);
      this.dialog.close();
      if (warnings.length > 0) inform(files.tell(name, warnings[0]));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const where = error.line > 0 ? ` (line ${error.line} of the text)` : "";
      setText(byId("download-news"), `Cannot do that: ${error.message}${where}.`);
    }
  }
}
