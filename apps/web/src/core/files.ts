// Files, as the core reads and writes them.
import { type Bytes, type Core, decode, encode, type Remark } from "./wasm";

/** Values of nascom_format_t. */
export const Format = { any: 0, tape: 2, listing: 5 } as const;

/** A file's bytes, and how to read them. */
export interface Source {
  name: string;
  bytes: Bytes;
  format?: number;
  /** Makes it raw bytes that belong there. */
  address?: number;
  /** The name or number of one file of a tape or disk. */
  item?: string;
  /** The notes and ROM images that were packed with it. */
  companions?: Bytes[];
}

/** What `nascom info --json` prints; see docs/files.md. */
export interface Report {
  format: string;
  title: string | null;
  damaged: boolean;
  files: Item[];
}

export interface Item {
  kind: "memory" | "basic" | "array" | "pascal" | "data";
  name: string | null;
  size: number;
  lines: number | null;
  start: number | null;
  start_is_guess: boolean;
  /** Which ROM it is the image of. */
  rom: string | null;
  damaged: boolean;
  ranges: { address: number; size: number }[];
  blocks: Block[];
}

export interface Block {
  health: "good" | "repaired" | "bad" | "missing";
  number: number;
  address: number | null;
  size: number | null;
  seconds: number | null;
}

/** A file that has been read. A recording's source is the tape that was heard in it. */
export interface Opened {
  source: Source;
  report: Report;
  warnings: Remark[];
}

export function isDisk({ format }: Report): boolean {
  return ["polydos", "nasdos", "cpm"].includes(format);
}

export function isRom({ files }: Report): boolean {
  return files.length === 1 && files[0].rom !== null;
}

export function listingOf(name: string, text: string): Source {
  return { name, bytes: encode(text), format: Format.listing };
}

/** Gives `use` a nascom_file_t that is freed afterwards. */
export function consume<T>(core: Core, file: number, use: (file: number) => T): T {
  try {
    return use(file);
  } finally {
    core.call((c) => c.free_file(file));
  }
}

/** Returns a nascom_file_t, which borrows `name`. */
export function read(core: Core, source: Source, name: number): number {
  const { format = Format.any, address = -1, item = "", companions = [] } = source;
  const file = core.lendAll([source.bytes, item], ([data, item]) =>
    core.call((c) => c.read_file(name, data, source.bytes.length, format, address, item)),
  );
  for (const bytes of companions) {
    core.lend(bytes, (data, size) => core.call((c) => c.add_companion(file, data, size)));
  }
  return file;
}

export function withFile<T>(core: Core, source: Source, use: (file: number) => T): T {
  return core.lend(source.name, (name) => consume(core, read(core, source, name), use));
}

export function describe(core: Core, file: number): Report {
  return JSON.parse(decode(core.bytes((c) => c.describe_file(file)))) as Report;
}

export function open(core: Core, source: Source): Opened {
  const [report, warnings] = core.withWarnings(() =>
    withFile(core, source, (file) => describe(core, file)),
  );
  return { source, report, warnings };
}

/** Puts into the report where the program really starts. That can take half a second. */
export function findStart(core: Core, { source, report }: Opened): void {
  if (!report.files.some(({ start_is_guess }) => start_is_guess)) return;
  const found = withFile(core, source, (file) => {
    core.call((c) => c.find_start(file));
    return describe(core, file).files;
  });
  report.files.forEach((item, i) => {
    const { start, start_is_guess } = found.at(i) ?? item;
    Object.assign(item, { start, start_is_guess });
  });
}

export function convert(core: Core, source: Source, format: number): Bytes {
  return withFile(core, source, (file) => core.bytes((c) => c.write_file(file, format)));
}

/** `signal` is a nascom_signal_t. */
export function toWav(core: Core, source: Source, signal: number): Bytes {
  return core.lend(convert(core, source, Format.tape), (tape, size) =>
    core.bytes((c) => c.encode_wav(tape, size, signal)),
  );
}

/** A formatted, empty disk for the part of this name. */
export function makeDisk(core: Core, system: string): Source {
  return { name: "new.dsk", bytes: core.lend(system, (at) => core.bytes((c) => c.make_disk(at))) };
}

export function isWav(core: Core, head: Bytes): boolean {
  return core.lend(head, (data, size) => core.call((c) => c.is_wav(data, size))) !== 0;
}

export function isSnapshot(core: Core, head: Bytes): boolean {
  return core.lend(head, (data, size) => core.call((c) => c.is_snapshot(data, size))) !== 0;
}

export function withoutExtension(name: string): string {
  return name.replace(/(.)\.[^.]*$/, "$1");
}

/** "game.nas:12: what is wrong". */
export function tell(name: string, { line, message }: Remark): string {
  return `${name}${line > 0 ? `:${line}` : ""}: ${message}`;
}
