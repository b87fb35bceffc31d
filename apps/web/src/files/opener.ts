// Files that the visitor drops or picks.
import * as files from "../core/files";
import { Format, type Opened, type Source } from "../core/files";
import type { Launch, Machine } from "../core/machine";
import { type Core, decode } from "../core/wasm";
import { byId, dialog, onClick } from "../dom";
import type { Work } from "../editor/work";
import { MOST_FILES } from "../keeping/parcel";
import { attempt, complain, dismiss, explain, inform, mention } from "../notice";
import type { View } from "../views";
import { Reader } from "./reader";
import { fillReport, hex, type Uses } from "./report";

const MAX_RAW_SIZE = 0x10000;
const USUAL_ADDRESS = 0x1000;

type Purpose = "start" | "insert";

function askForAddress(question: string, usual: number, use: (address: number) => void): void {
  const field = byId("address", HTMLInputElement);
  field.value = hex(usual);
  byId("address-hint").textContent = `${question} Give the address in hexadecimal.`;
  byId("address-form", HTMLFormElement).onsubmit = () => {
    dialog("address").close();
    use(parseInt(field.value, 16));
  };
  dialog("address").showModal();
}

export class Opener {
  /** The file that the report is about. */
  opened: Opened | undefined;
  private readonly picker = byId("picker", HTMLInputElement);
  private readonly reportOffer = { label: "Show", take: () => this.showReport() };
  private uses: Uses | undefined;
  private reader: Reader | undefined;

  /** `turnTo` shows a view, and gives the focus to what it is for. */
  constructor(
    private readonly module: WebAssembly.Module,
    private readonly core: Core,
    private readonly machine: Machine,
    private readonly work: Work,
    private readonly turnTo: (view: View | undefined) => void,
  ) {
    this.onPicked((picked) => this.take(picked, "start"));
    this.acceptDrops();
    onClick("new-disk", () => {
      dialog("disks").close();
      attempt("The new disk", () => this.startSources([files.makeDisk(core, "nasdos")]));
    });
  }

  pick(purpose: Purpose): void {
    this.picker.multiple = true;
    this.onPicked((picked) => this.take(picked, purpose));
    this.picker.click();
  }

  /** Asks for one file, and gives `use` its bytes. */
  pickFile(use: (source: Source) => void): void {
    this.picker.multiple = false;
    this.onPicked(([file]) => this.fetch(file, use));
    this.picker.click();
  }

  startSources(sources: Source[]): void {
    this.start(sources.map((source) => files.open(this.core, source)));
  }

  /** Makes the report of files that have been started already, as those of a link have. */
  describe(launch: Launch, isNew: boolean): void {
    const all = launch.files.map((source) => files.open(this.core, { ...source, item: undefined }));
    const { source, report } = this.report(all);
    if (isNew && report.format === "listing") this.edit(source);
  }

  showReport(): void {
    if (!this.opened || !this.uses) return;
    files.findStart(this.core, this.opened);
    fillReport(this.opened, this.uses);
    dialog("report").showModal();
  }

  private onPicked(use: (picked: File[]) => Promise<void>): void {
    this.picker.onchange = () => {
      const picked = [...(this.picker.files ?? [])];
      this.picker.value = "";
      if (picked.length > 0) void use(picked);
    };
  }

  /** The listeners capture, or the editor would take a file's bytes for text. */
  private acceptDrops(): void {
    const onFiles = (type: "dragover" | "drop", handle: (files: File[]) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        document.body.classList.toggle("dropping", type === "dragover");
        handle([...event.dataTransfer.files]);
      };
      addEventListener(type, listener, { capture: true });
    };
    onFiles("dragover", () => undefined);
    onFiles("drop", (dropped) => {
      for (const open of document.querySelectorAll("dialog")) open.close();
      const purpose = this.machine.status().wantsTape ? "insert" : "start";
      if (dropped.length > 0) void this.take(dropped, purpose);
    });
    addEventListener("dragleave", (event) => {
      if (!event.relatedTarget) document.body.classList.remove("dropping");
    });
  }

  /** Calls off whatever was being read. */
  private newReader(): Reader {
    this.reader?.abort();
    return (this.reader = new Reader(this.module, this.core));
  }

  private async fetch(file: File, use: (source: Source) => void): Promise<void> {
    const reader = this.newReader();
    try {
      use(await reader.fetch(file));
    } catch (error) {
      if (!reader.signal.aborted) explain(reader.file.name, error);
    }
  }

  private async take(picked: File[], purpose: Purpose): Promise<void> {
    if (picked.length > MOST_FILES) return complain(`Open ${MOST_FILES} files at most together.`);
    const reader = this.newReader();
    try {
      const all = await reader.open(picked);
      dismiss();
      if (purpose === "start") this.start(all);
      else this.insert(this.report(all).source);
    } catch (error) {
      if (reader.signal.aborted) return;
      const { file } = reader;
      const insert = () => void this.fetch(file, (source) => this.putInDeck(source));
      const offer =
        purpose === "insert"
          ? { label: "Insert it as it is", take: insert }
          : { label: "Load as raw bytes…", take: () => this.startRaw(file) };
      explain(file.name, error, file.size > 0 && file.size <= MAX_RAW_SIZE ? offer : undefined);
    }
  }

  /** Of several files, it is about the one that is started. That one is returned. */
  private report(all: Opened[]): Opened {
    const others = all.filter(({ report }) => !files.isRom(report));
    const programs = others.filter(({ report }) => !files.isDisk(report));
    const opened = (this.opened = programs.at(-1) ?? others[0] ?? all[0]);
    const { source } = opened;
    const launchOf = (item: string) => {
      const sources = all.map((other) => (other === opened ? { ...source, item } : other.source));
      return this.machine.upToDate({ files: sources });
    };
    this.uses = {
      start: (item) => this.launch(launchOf(item), opened),
      startAt: (item, usual) =>
        askForAddress("Where does it start?", usual ?? USUAL_ADDRESS, (start) =>
          this.launch({ ...launchOf(item), start }, opened),
        ),
      edit: (item) => {
        this.edit({ ...source, item });
        this.turnTo("desk");
      },
      insert: () => this.insert(source),
    };
    fillReport(opened, this.uses);
    return opened;
  }

  private start(all: Opened[]): void {
    const opened = this.report(all);
    const { source, report } = opened;
    const count = report.files.length;
    if (report.damaged) inform(`Some of ${source.name} is damaged.`, this.reportOffer);
    else if (count > 1) mention(`${source.name} holds ${count} files.`, this.reportOffer);
    const hasStarted = this.launch({ files: all.map(({ source }) => source) }, opened);
    if (hasStarted && report.format === "listing") this.edit(source);
  }

  private launch(launch: Launch, { source, report, warnings }: Opened): boolean {
    try {
      const known = warnings.map(({ message }) => message);
      const news = this.machine.start(launch).find(({ message }) => !known.includes(message));
      if (news && !report.damaged) inform(files.tell(source.name, news));
      // A ROM is no program to share, or to start again.
      if (files.isRom(report)) this.machine.launch = undefined;
      this.turnTo(files.isRom(report) ? undefined : "play");
      return true;
    } catch (error) {
      explain(source.name, error, report.files.length > 0 ? this.reportOffer : undefined);
      return false;
    }
  }

  private startRaw(file: File): void {
    askForAddress("Where do the bytes belong?", USUAL_ADDRESS, (address) => {
      void this.fetch(file, (source) => this.startSources([{ ...source, address }]));
    });
  }

  private edit(source: Source): void {
    attempt(source.name, () => {
      const text = decode(files.convert(this.core, source, Format.listing));
      this.work.replace({ name: files.withoutExtension(source.name), text });
    });
  }

  private insert(source: Source): void {
    attempt(source.name, () =>
      this.putInDeck({ ...source, bytes: files.convert(this.core, source, Format.tape) }),
    );
  }

  private putInDeck({ name, bytes }: Source): void {
    this.machine.insertTape(name, bytes);
    this.machine.say(`${name} is in the deck: CLOAD or R reads it, F6 plays it`);
    this.turnTo(undefined);
  }
}
