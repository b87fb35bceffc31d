// Decodes cassette recordings in a worker, since a long one takes seconds.
import type { Opened } from "./files";
import { Refusal, type Remark } from "./wasm";

export const MAX_WAV_SIZE = 1 << 30;
/** The browser expands these whole, to some ten times their size. */
export const MAX_COMPRESSED_SIZE = 128 << 20;
const SAMPLE_RATE = 48000;

export interface Samples {
  rate: number;
  channels: Float32Array[];
}

export interface Request {
  module: WebAssembly.Module;
  name: string;
  sound: Blob | Samples;
}

export type Reply = { opened: Opened } | { refusal: Remark };

/** FLAC, MP3, Ogg and whatever else the browser knows; undefined if `file` is none of them. */
export async function decompress(file: Blob): Promise<Samples | undefined> {
  if (file.size > MAX_COMPRESSED_SIZE) return undefined;
  try {
    const context = new OfflineAudioContext(1, 1, SAMPLE_RATE);
    const audio = await context.decodeAudioData(await file.arrayBuffer());
    const channels = Array.from({ length: audio.numberOfChannels }, (_, channel) =>
      audio.getChannelData(channel),
    );
    return { rate: audio.sampleRate, channels };
  } catch {
    return undefined;
  }
}

export function listen(request: Request, signal: AbortSignal): Promise<Opened> {
  signal.throwIfAborted();
  const worker = new Worker("worker.js");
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
