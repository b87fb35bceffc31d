// A launch as bytes, for links and for storage. docs/internals/web-formats.md defines the format.
import type { Source } from "../core/files";
import type { Launch } from "../core/machine";
import { type Bytes, decode, encode, joinBytes, Refusal } from "../core/wasm";

const NEWLINE = 0x0a;
export const MOST_FILES = 32;

export const DAMAGED = "it is damaged, or has been cut short";

type Fields = Partial<Record<string, unknown>>;

export function pack({ files, start, parts }: Launch): Bytes {
  const entries = files.map(({ name, bytes, format, address, item, companions }) => {
    const sizes = companions?.map(({ length }) => length);
    return { name, size: bytes.length, format, address, item, companions: sizes };
  });
  const heading = JSON.stringify({ files: entries, start, parts });
  const contents = files.flatMap(({ bytes, companions = [] }) => [bytes, ...companions]);
  return joinBytes([encode(`${heading}\n`), ...contents]);
}

function damaged(): never {
  throw new Refusal(DAMAGED);
}

const text = (value: unknown) => (typeof value === "string" ? value : damaged());
const list = (value: unknown = []): unknown[] =>
  Array.isArray(value) && value.length <= MOST_FILES ? value : damaged();
const upTo = (most: number) => (value: unknown) =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) <= most
    ? Number(value)
    : damaged();
const optional = <T>(read: (value: unknown) => T, value: unknown) =>
  value === undefined ? undefined : read(value);

/** Trusts nothing: the bytes may come from anyone. */
export function unpack(parcel: Bytes): Launch {
  let at = parcel.indexOf(NEWLINE) + 1;
  let heading: Fields;
  try {
    heading = { ...(JSON.parse(decode(parcel.subarray(0, at))) as Fields) };
  } catch {
    damaged();
  }
  const take = (size: unknown) => parcel.slice(at, (at += upTo(parcel.length - at)(size)));
  const files = list(heading.files).map((entry): Source => {
    const { name, size, format, address, item, companions } = { ...(entry as Fields) };
    return {
      name: text(name),
      bytes: take(size),
      companions: list(companions).map(take),
      format: optional(upTo(0xff), format),
      address: optional(upTo(0xffff), address),
      item: optional(text, item),
    };
  });
  if (files.length === 0) damaged();
  const start = optional(upTo(0xffff), heading.start);
  return { files, start, parts: list(heading.parts).map(text) };
}
