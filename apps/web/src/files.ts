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

export function withFile<T>(core: Core, source: Source, use: (file: number) => T): T {
  const { format = Format.any, address = -1, item = "" } = source;
  const file = core.lend(source.bytes, (data, size) =>
    core.lend(item, (name) => core.call((c) => c.read_file(data, size, format, address, name))),
  );
  return consume(core, file, use);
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

export function convert(core: Core, source: Source, format: number): Bytes {
  return withFile(core, source, (file) => core.bytes((c) => c.write_file(file, format)));
}

/** `signal` is a nascom_signal_t. */
export function toWav(core: Core, source: Source, signal: number): Bytes {
  return core.lend(convert(core, source, Format.tape), (tape, size) =>
    core.bytes((c) => c.encode_wav(tape, size, signal)),
  );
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

/** "game.nas:12: what is wrong". The page asks for an address where the command has an option. */
export function tell(name: string, { line, message }: Remark): string {
  return `${name}${line > 0 ? `:${line}` : ""}: ${message.replace("--address", "an address")}`;
}
