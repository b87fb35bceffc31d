// A program in a link's fragment. docs/web.md defines the format, which must work for ever.
import { fromBase64, toBase64 } from "./base64";
import { type Bytes, encode, Refusal } from "./wasm";

/** In bytes of UTF-8. The longest listing that fits in the machine is shorter. */
export const MAX_TEXT_SIZE = 512 << 10;
const MAX_FRAGMENT_LENGTH = 1 << 20;

/** A piece expands a thousandfold at most, so an oversized link is refused before it is expanded. */
const PIECE_SIZE = 256;

const TOO_BIG = `its program is longer than the limit of ${MAX_TEXT_SIZE >> 10} KiB`;
const DAMAGED = "it is damaged, or has been cut short";

function inPieces(bytes: Bytes): ReadableStream<Bytes> {
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      if (at < bytes.length) controller.enqueue(bytes.slice(at, (at += PIECE_SIZE)));
      else controller.close();
    },
  });
}

async function expand(bytes: Bytes): Promise<string> {
  const reader = inPieces(bytes).pipeThrough<Bytes>(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  let text = "";
  let size = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > MAX_TEXT_SIZE) {
      reader.cancel().catch(() => undefined);
      throw new Refusal(TOO_BIG);
    }
    text += decoder.decode(piece.value, { stream: true });
  }
  return text + decoder.decode();
}

/** What follows the `#`. */
export async function toFragment(text: string): Promise<string> {
  const bytes = encode(text);
  if (bytes.length > MAX_TEXT_SIZE) throw new Refusal(TOO_BIG);
  const compressed = new Blob([bytes]).stream().pipeThrough(new CompressionStream("deflate"));
  return `v1=${toBase64(new Uint8Array(await new Response(compressed).arrayBuffer()))}`;
}

export async function fromFragment(fragment: string): Promise<string> {
  if (fragment.length > MAX_FRAGMENT_LENGTH) throw new Refusal(TOO_BIG);
  // Some mail programs escape the `=`.
  const parts = /^v(\d+)(?:=|%3D)([^&]*)/i.exec(fragment);
  if (!parts) throw new Refusal("it holds no program");
  if (parts[1] !== "1") throw new Refusal("it was made by a newer version of this page");
  try {
    return await expand(fromBase64(parts[2]));
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(DAMAGED);
  }
}
