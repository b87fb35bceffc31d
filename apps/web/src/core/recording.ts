// Decodes cassette recordings in a worker, since a long one takes seconds.
import type { Opened } from "./files";
import { type Core, Refusal, type Remark } from "./wasm";

/** build.js puts it in. */
declare const WORKER_PATH: string;

export const MAX_WAV_SIZE = 1 << 30;
/** The browser expands these whole, to some ten times their size. */
export const MAX_COMPRESSED_SIZE = 128 << 20;
const SAMPLE_RATE = 48000;

export interface Samples {
  rate: number;
  channels: Float32Array[];
}

/** A WAV file, or what the browser has made of another kind. */
export type Sound = Blob | Samples;

export interface Request {
  module: WebAssembly.Module;
  name: string;
  /** Several are takes of one tape. */
  sounds: Sound[];
}

export type Reply = { opened: Opened } | { refusal: Remark };

/** The browser would stop at the end of the first of several files that were joined with `cat`. */
function splitIntoParts(core: Core, whole: ArrayBuffer): ArrayBuffer[] {
  return core.lend(new Uint8Array(whole), (data, size) => {
    const parts = [];
    for (let start = 0; start < size;) {
      const end = core.call((c) => c.end_of_sound_part(data, size, start));
      parts.push(whole.slice(start, end));
      start = end;
    }
    return parts;
  });
}

function join(parts: AudioBuffer[]): Float32Array[] {
  const count = Math.max(...parts.map((part) => part.numberOfChannels));
  return Array.from({ length: count }, (_, channel) => {
    const pieces = parts.map((part) => part.getChannelData(channel % part.numberOfChannels));
    if (pieces.length === 1) return pieces[0];
    const samples = new Float32Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
    let at = 0;
    for (const piece of pieces) {
      samples.set(piece, at);
      at += piece.length;
    }
    return samples;
  });
}

/** FLAC, MP3, Ogg and whatever else the browser knows; undefined if `file` is none of them. */
export async function decompress(
  core: Core,
  file: Blob,
): Promise<{ samples: Samples; losses: Remark[] } | undefined> {
  const whole = file.size <= MAX_COMPRESSED_SIZE && (await file.arrayBuffer().catch(() => false));
  if (!(whole instanceof ArrayBuffer)) return undefined;
  const context = new OfflineAudioContext(1, 1, SAMPLE_RATE);
  const parts: AudioBuffer[] = [];
  const losses: Remark[] = [];
  for (const bytes of splitIntoParts(core, whole)) {
    try {
      parts.push(await context.decodeAudioData(bytes));
    } catch {
      const seconds = parts.reduce((sum, part) => sum + part.duration, 0).toFixed(1);
      losses.push({ line: 0, message: `the file is damaged, ${seconds} seconds into its sound` });
    }
  }
  if (parts.length === 0) return undefined;
  return { samples: { rate: SAMPLE_RATE, channels: join(parts) }, losses };
}

export function listen(request: Request, signal: AbortSignal): Promise<Opened> {
  signal.throwIfAborted();
  const worker = new Worker(WORKER_PATH);
  return new Promise<Opened>((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason as Error));
    worker.onerror = () => reject(new Refusal("the decoder has failed; memory may be short"));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("opened" in data) resolve(data.opened);
      else reject(new Refusal(data.refusal.message, data.refusal.line));
    };
    worker.postMessage(request);
  }).finally(() => worker.terminate());
}
