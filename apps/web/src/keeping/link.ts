// What a link's fragment holds. docs/internals/web-formats.md defines the formats, which must work
// for ever.
import type { Launch } from "../core/machine";
import { type Bytes, encode, joinBytes, Refusal } from "../core/wasm";
import { fromBase64, toBase64 } from "./base64";
import { DAMAGED, pack, unpack } from "./parcel";

/** In bytes of UTF-8. The longest listing that fits in the machine is shorter. */
export const MAX_TEXT_SIZE = 512 << 10;
export const MAX_PARCEL_SIZE = 16 << 20;
const MAX_FRAGMENT_LENGTH = 1 << 20;
/** Firefox opens no address longer than that, and the rest of it needs room too. */
const MAX_MADE_LENGTH = 1_000_000;

/** A piece expands a thousandfold at most, so an oversized link is refused before it is expanded. */
const PIECE_SIZE = 256;

const TEXT_TOO_BIG = `its program is longer than the limit of ${MAX_TEXT_SIZE >> 10} KiB`;
const PARCEL_TOO_BIG = `its files are bigger than the limit of ${MAX_PARCEL_SIZE >> 20} MiB`;
const TOO_LONG = "it is longer than the limit of a million characters";

export interface Link {
  /** A listing, in format 1; or files, in format 2. */
  content: string | Launch;
  /** The keys of the touch pad, as pad.ts writes them. */
  keys?: string;
  /** It is for a frame in someone else's page. */
  isEmbedded?: boolean;
}

function inPieces(bytes: Bytes): ReadableStream<Bytes> {
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      if (at < bytes.length) controller.enqueue(bytes.slice(at, (at += PIECE_SIZE)));
      else controller.close();
    },
  });
}

async function expand(bytes: Bytes, limit: number, tooBig: string): Promise<Bytes> {
  const reader = inPieces(bytes).pipeThrough<Bytes>(new DecompressionStream("deflate")).getReader();
  const pieces = [];
  let size = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > limit) {
      reader.cancel().catch(() => undefined);
      throw new Refusal(tooBig);
    }
    pieces.push(piece.value);
  }
  return joinBytes(pieces);
}

async function compress(bytes: Bytes, limit: number, tooBig: string): Promise<string> {
  if (bytes.length > limit) throw new Refusal(tooBig);
  const compressed = new Blob([bytes]).stream().pipeThrough(new CompressionStream("deflate"));
  return toBase64(new Uint8Array(await new Response(compressed).arrayBuffer()));
}

/** What follows the `#`. */
export async function toFragment({ content, keys, isEmbedded }: Link): Promise<string> {
  const data =
    typeof content === "string"
      ? `v1=${await compress(encode(content), MAX_TEXT_SIZE, TEXT_TOO_BIG)}`
      : `v2=${await compress(pack(content), MAX_PARCEL_SIZE, PARCEL_TOO_BIG)}`;
  if (data.length > MAX_MADE_LENGTH) throw new Refusal(TOO_LONG);
  return data + (keys === undefined ? "" : `&keys=${keys}`) + (isEmbedded ? "&embed" : "");
}

async function readContent(format: string, data: string): Promise<Link["content"]> {
  switch (format) {
    case "1": {
      const bytes = await expand(fromBase64(data), MAX_TEXT_SIZE, TEXT_TOO_BIG);
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    }
    case "2":
      return unpack(await expand(fromBase64(data), MAX_PARCEL_SIZE, PARCEL_TOO_BIG));
    default:
      throw new Refusal("it was made by a newer version of this page");
  }
}

export function isForEmbedding(fragment: string): boolean {
  return /&embed(?:[=&]|$)/.test(fragment);
}

export async function fromFragment(fragment: string): Promise<Link> {
  if (fragment.length > MAX_FRAGMENT_LENGTH) throw new Refusal(TOO_LONG);
  // Some mail programs escape the `=`.
  const parts = /^v(\d+)(?:=|%3D)([^&]*)/i.exec(fragment);
  if (!parts) throw new Refusal("it holds no program");
  try {
    return {
      content: await readContent(parts[1], parts[2]),
      keys: /&keys(?:=|%3D)([^&]*)/i.exec(fragment)?.[1],
      isEmbedded: isForEmbedding(fragment),
    };
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(DAMAGED);
  }
}
