// The worker that recording.ts starts. It has a core of its own, and decodes one recording.
import { consume, describe, Format, withFile } from "./files";
import type { Reply, Request, Samples } from "./recording";
import { Core, Refusal } from "./wasm";

const FRAMES_AT_ONCE = 1 << 16;

function decodeSamples(core: Core, { rate, channels }: Samples): number {
  const decoder = core.call((c) => c.create_decoder(rate, channels.length));
  for (let start = 0; start < channels[0].length; start += FRAMES_AT_ONCE) {
    const count = Math.min(FRAMES_AT_ONCE, channels[0].length - start);
    const frames = new Float32Array(count * channels.length);
    channels.forEach((samples, channel) => {
      for (let i = 0; i < count; i++) frames[i * channels.length + channel] = samples[start + i];
    });
    core.lend(new Uint8Array(frames.buffer), (at) =>
      core.call((c) => c.feed_decoder(decoder, at, count)),
    );
  }
  return core.call((c) => c.finish_decoder(decoder));
}

async function answer({ module, name, sound }: Request): Promise<Reply> {
  const core = await Core.create(module);
  const heard = sound instanceof Blob ? new Uint8Array(await sound.arrayBuffer()) : sound;
  const extract = (file: number) => ({
    report: describe(core, file),
    bytes: core.bytes((c) => c.write_file(file, Format.tape)),
  });
  const [{ report, bytes }, warnings] = core.withWarnings(() =>
    heard instanceof Uint8Array
      ? withFile(core, { name, bytes: heard }, extract)
      : consume(core, decodeSamples(core, heard), extract),
  );
  return { opened: { source: { name, bytes, format: Format.tape }, report, warnings } };
}

self.onmessage = ({ data }: MessageEvent<Request>) => {
  void answer(data)
    .catch((error: unknown): Reply => {
      const message = error instanceof Refusal ? error.message : `cannot decode: ${String(error)}`;
      return { refusal: { line: 0, message } };
    })
    .then((reply) => self.postMessage(reply));
};
