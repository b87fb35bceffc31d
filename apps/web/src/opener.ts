// Files that the visitor drops or picks.
import { Archive, DEEPEST_ARCHIVE, isZip, MAX_ZIP_SIZE } from "./archive";
import { askForMember } from "./chooser";
import { byId, onClick } from "./dom";
import * as files from "./files";
import { Format, type Opened, type Source } from "./files";
import type { Machine } from "./machine";
import { attempt, dismiss, explain, inform } from "./notice";
import { decompress, listen, MAX_WAV_SIZE } from "./recording";
import { showReport } from "./report";
import type { Screen } from "./screen";
import { type Core, decode, Refusal } from "./wasm";
import type { Work } from "./work";

/** NASCOM_MAX_FILE_SIZE */
const MAX_FILE_SIZE = 16 << 20;
/** A snapshot holds the tape and the disks. */
const MAX_SNAPSHOT_SIZE = 256 << 20;
const MAX_RAW_SIZE = 0x10000;
const WAV_HEADER_SIZE = 44;

type Purpose = "start" | "insert";

async function bytesOf(blob: Blob) {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch {
    throw new Refusal("the browser cannot read it; it may be a folder");
  }
}

export class Opener {
  /** The file whose report is showing. */
  opened: Opened | undefined;
  private readonly picker = byId("picker", HTMLInputElement);
  private purpose: Purpose = "start";
  private reading = new AbortController();

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly core: Core,
    private readonly machine: Machine,
    private readonly screen: Screen,
    private readonly work: Work,
  ) {
    this.picker.addEventListener("change", () => {
      const file = this.picker.files?.[0];
      if (file) void this.take(file, this.purpose);
      this.picker.value = "";
    });
    onClick("report-close", () => {
      this.opened = undefined;
      byId("report").hidden = true;
      screen.focus();
    });
    this.acceptDrops();
  }

  pick(purpose: Purpose): void {
    this.purpose = purpose;
    this.picker.click();
  }

  /** The listeners capture, or the editor would take a file's bytes for text. */
  private acceptDrops(): void {
    const onFiles = (type: "dragover" | "drop", handle: (files: FileList) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        document.body.classList.toggle("dropping", type === "dragover");
        handle(event.dataTransfer.files);
      };
      addEventListener(type, listener, { capture: true });
    };
    onFiles("dragover", () => undefined);
    onFiles("drop", (dropped) => {
      if (dropped.length !== 1) return inform("Drop one file at a time.");
      void this.take(dropped[0], this.machine.status().wantsTape ? "insert" : "start");
    });
    addEventListener("dragleave", (event) => {
      if (!event.relatedTarget) document.body.classList.remove("dropping");
    });
  }

  private async take(file: File, purpose: Purpose): Promise<void> {
    this.reading.abort();
    const reading = (this.reading = new AbortController());
    try {
      for (let depth = 0; isZip(this.core, await bytesOf(file.slice(0, 4))); depth++) {
        if (depth === DEEPEST_ARCHIVE) {
          throw new Refusal(`ZIP files may be ${depth} deep, one inside another`);
        }
        const member = await this.unzip(file);
        if (!member) return;
        file = member;
      }
      const opened = await this.read(file, reading);
      if (reading.signal.aborted) return;
      dismiss();
      this.use(opened, purpose);
    } catch (error) {
      if (reading.signal.aborted) return;
      const fitsInMemory = file.size > 0 && file.size <= MAX_RAW_SIZE;
      const offer =
        purpose === "insert"
          ? { label: "Insert it as it is", take: () => void this.insertRaw(file) }
          : { label: "Load as raw bytes…", take: () => this.askForAddress(file) };
      explain(file.name, error, fitsInMemory ? offer : undefined);
    }
  }

  /** Gives undefined if the visitor is asked, and picks nothing. */
  private async unzip(file: File): Promise<File | undefined> {
    if (file.size > MAX_ZIP_SIZE) throw new Refusal("a ZIP file may have 512 MiB at most");
    const archive = new Archive(this.core, file.name, await bytesOf(file));
    const { members } = archive;
    const member = members.find(({ chosen }) => chosen) ?? (await askForMember(file.name, members));
    return member && new File([archive.unpack(member)], member.name.replace(/.*[/\\]/, ""));
  }

  private async read(file: File, reading: AbortController): Promise<Opened> {
    const { name, size } = file;
    const hear = (sound: Parameters<typeof listen>[0]["sound"]) => {
      reading.signal.throwIfAborted();
      inform(`Listening to ${name}…`, { label: "Cancel", take: () => reading.abort() });
      return listen({ module: this.module, name, sound }, reading.signal);
    };
    try {
      const head = await bytesOf(file.slice(0, WAV_HEADER_SIZE));
      if (files.isWav(this.core, head)) {
        if (size > MAX_WAV_SIZE) throw new Refusal("a recording may have 1 GiB at most");
        return await hear(file);
      }
      const limit = files.isSnapshot(this.core, head) ? MAX_SNAPSHOT_SIZE : MAX_FILE_SIZE;
      if (size > limit) throw new Refusal(`it is too big: the limit is ${limit >> 20} MiB`);
      return files.open(this.core, { name, bytes: await bytesOf(file) });
    } catch (refusal) {
      reading.signal.throwIfAborted();
      const sound = await decompress(this.core, file);
      if (!sound) throw refusal;
      const opened = await hear(sound.samples);
      opened.warnings.unshift(...sound.losses);
      opened.report.damaged ||= sound.losses.length > 0;
      return opened;
    }
  }

  private use(opened: Opened, purpose: Purpose): void {
    const { source, report } = opened;
    this.opened = opened;
    showReport(opened, {
      start: (item) => this.start({ ...source, item }),
      edit: (item) => {
        this.edit({ ...source, item });
        this.work.editor.focus();
      },
      insert: () => this.insert(source),
    });
    if (purpose === "insert") return this.insert(source);
    if (this.start(source) && report.format === "listing") this.edit(source);
  }

  private start(source: Source): boolean {
    try {
      const known = this.opened?.warnings.map(({ message }) => message) ?? [];
      const news = this.machine.start(source).find(({ message }) => !known.includes(message));
      if (news && this.opened?.report.damaged !== true) inform(files.tell(source.name, news));
      this.screen.focus();
      return true;
    } catch (error) {
      explain(source.name, error);
      return false;
    }
  }

  private edit(source: Source): void {
    attempt(source.name, () => {
      const text = decode(files.convert(this.core, source, Format.listing));
      this.work.replace({ name: files.withoutExtension(source.name), text });
    });
  }

  private insert(source: Source): void {
    attempt(source.name, () =>
      this.putInDeck(source.name, files.convert(this.core, source, Format.tape)),
    );
  }

  private putInDeck(name: string, bytes: Source["bytes"]): void {
    this.machine.insertTape(name, bytes);
    this.machine.say(`${name} is in the deck: CLOAD or R reads it, F6 plays it`);
    this.screen.focus();
  }

  private async insertRaw(file: File): Promise<void> {
    try {
      this.putInDeck(file.name, await bytesOf(file));
    } catch (error) {
      explain(file.name, error);
    }
  }

  private async startRaw(file: File, address: number): Promise<void> {
    try {
      const source = { name: file.name, bytes: await bytesOf(file), address };
      this.use(files.open(this.core, source), "start");
    } catch (error) {
      explain(file.name, error);
    }
  }

  private askForAddress(file: File): void {
    byId("address-form", HTMLFormElement).onsubmit = () =>
      void this.startRaw(file, parseInt(byId("address", HTMLInputElement).value, 16));
    byId("address-dialog", HTMLDialogElement).showModal();
  }
}
