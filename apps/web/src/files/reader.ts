// From the files that the browser hands over to what the core has read in them: through any ZIP
// files, and by way of the cassette decoder if they are sound.
import { Archive, DEEPEST_ARCHIVE, isZip, MAX_ZIP_SIZE } from "../core/archive";
import * as files from "../core/files";
import { decompress, listen, MAX_WAV_SIZE, type Sound } from "../core/recording";
import { type Bytes, type Core, Refusal, type Remark } from "../core/wasm";
import { inform } from "../notice";
import { askForMember } from "./chooser";

/** NASCOM_MAX_FILE_SIZE */
const MAX_FILE_SIZE = 16 << 20;
/** A snapshot holds the tape and the disks. */
const MAX_SNAPSHOT_SIZE = 256 << 20;
const WAV_HEADER_SIZE = 44;

interface Take {
  name: string;
  sound: Sound;
  losses: Remark[];
}

async function bytesOf(blob: Blob): Promise<Bytes> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch {
    throw new Refusal("the browser cannot read it; it may be a folder");
  }
}

/** One job of reading, which can be called off. */
export class Reader extends AbortController {
  /** The file that is being read, and so is to blame for a refusal. */
  file!: File;
  private companions: Bytes[] = [];

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly core: Core,
  ) {
    super();
  }

  /** All the recordings are taken for one tape, which comes last. */
  async open(all: File[]): Promise<files.Opened[]> {
    const opened = [];
    const takes = [];
    for (const file of all) {
      await this.unzip(file);
      const found = await this.identify();
      if ("sound" in found) takes.push(found);
      else opened.push(found);
    }
    if (takes.length > 0) opened.push(await this.hear(takes));
    this.signal.throwIfAborted();
    return opened;
  }

  /** Gives the bytes as they are, whatever they hold. */
  async fetch(file: File): Promise<files.Source> {
    await this.unzip(file);
    return this.source(MAX_FILE_SIZE);
  }

  private async unzip(file: File): Promise<void> {
    this.file = file;
    this.companions = [];
    for (let depth = 0; isZip(this.core, await bytesOf(this.file.slice(0, 4))); depth++) {
      const { name, size } = this.file;
      if (depth === DEEPEST_ARCHIVE) {
        throw new Refusal(`ZIP files may be ${depth} deep, one inside another`);
      }
      if (size > MAX_ZIP_SIZE) throw new Refusal("a ZIP file may have 512 MiB at most");
      const archive = new Archive(this.core, name, await bytesOf(this.file));
      const { members } = archive;
      const member = members.find(({ chosen }) => chosen) ?? (await askForMember(name, members));
      if (!member) {
        this.abort();
        throw this.signal.reason;
      }
      this.file = new File([archive.unpack(member)], member.name.replace(/.*[/\\]/, ""));
      this.companions = archive.companionsOf(member);
    }
  }

  private async source(limit: number): Promise<files.Source> {
    const { file, companions } = this;
    if (file.size > limit) throw new Refusal(`it is too big: the limit is ${limit >> 20} MiB`);
    return { name: file.name, bytes: await bytesOf(file), companions };
  }

  private async identify(): Promise<files.Opened | Take> {
    const { core, file } = this;
    const head = await bytesOf(file.slice(0, WAV_HEADER_SIZE));
    if (files.isWav(core, head)) {
      if (file.size > MAX_WAV_SIZE) throw new Refusal("a recording may have 1 GiB at most");
      return { name: file.name, sound: file, losses: [] };
    }
    try {
      const limit = files.isSnapshot(core, head) ? MAX_SNAPSHOT_SIZE : MAX_FILE_SIZE;
      return files.open(core, await this.source(limit));
    } catch (refusal) {
      this.signal.throwIfAborted();
      const sound = await decompress(core, file);
      if (!sound) throw refusal;
      return { name: file.name, sound: sound.samples, losses: sound.losses };
    }
  }

  private async hear(takes: Take[]): Promise<files.Opened> {
    this.signal.throwIfAborted();
    const [{ name }] = takes;
    const what = takes.length > 1 ? `${takes.length} recordings of one tape` : name;
    inform(`Listening to ${what}…`, { label: "Cancel", take: () => this.abort() });
    const sounds = takes.map(({ sound }) => sound);
    const opened = await listen({ module: this.module, name, sounds }, this.signal);
    const losses = takes.flatMap(({ losses }) => losses);
    opened.warnings.unshift(...losses);
    opened.report.damaged ||= losses.length > 0;
    return opened;
  }
}
