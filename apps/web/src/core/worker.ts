// The worker that recording.ts starts. It has a core of its own, and decodes one tape.
import { consume, describe, Format } from "./files";
import type { Reply, Request, Samples, Sound } from "./recording";
import { Core, Refusal, type Remark } from "./wasm";

const FRAMES_AT_ONCE = 1 << 16;

function decodeSamples(core: Core, { rate, channels }: Samples): void {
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
  core.call((c) => c.finish_decoder(decoder));
}

async function hear(core: Core, sound: Sound): Promise<void> {
  if (!(sound instanceof Blob)) return decodeSamples(core, sound);
  const wav = new Uint8Array(await sound.arrayBuffer());
  core.lend(wav, (data, size) => core.call((c) => c.hear_wav(data, size)));
}

async function answer({ module, name, sounds }: Request): Promise<Reply> {
  const core = await Core.create(module);
  core.call((c) => c.begin_takes());
  // One take that is of no use does not spoil the others.
  const refusals: Refusal[] = [];
  const useless: Remark[] = [];
  for (const [i, sound] of sounds.entries()) {
    await hear(core, sound).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(error);
      useless.push({ line: 0, message: `recording ${i + 1} is left out: ${error.message}` });
    });
  }
  if (refusals.length === sounds.length) throw refusals[0];
  const [{ report, bytes }, warnings] = core.withWarnings(() =>
    consume(
      core,
      core.call((c) => c.read_takes()),
      (file) => ({
        report: describe(core, file),
        bytes: core.bytes((c) => c.write_file(file, Format.tape)),
      }),
    ),
  );
  const source = { name, bytes, format: Format.tape };
  return { opened: { source, report, warnings: [...useless, ...warnings] } };
}

self.onmessage = ({ data }: MessageEvent<Request>) => {
  void answer(data)
    .catch((error: unknown): Reply => {
      const message = error instanceof Refusal ? error.message : `cannot decode: ${String(error)}`;
      return { refusal: { line: 0, message } };
    })
    .then((reply) => self.postMessage(reply));
};
