// Plays the loudspeaker on port 0.
import { type Machine, SAMPLE_RATE } from "../core/machine";
import { own } from "../keeping/store";

/** Sound comes a frame at a time. This much silence ahead of it covers a late frame. */
const CUSHION_SECONDS = 0.06;
/** The device's clock is not the page's, so it may fall behind. */
const MOST_QUEUED_SECONDS = 0.3;
const SILENT_MILLISECONDS = 3000;

export class Speaker {
  private on = own.get("sound") !== "off";
  private context: AudioContext | undefined;
  /** In samples, so that one piece ends exactly where the next starts. */
  private queuedUntil = 0;
  private silence: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly machine: Machine) {
    // A browser lets a page make sound only after the visitor has done something.
    for (const gesture of ["pointerup", "keydown"]) {
      addEventListener(gesture, () => this.wake(), { capture: true });
    }
  }

  get isOn(): boolean {
    return this.on;
  }

  toggle(): void {
    this.on = !this.on;
    own.set("sound", this.on ? "on" : "off");
    if (this.on) this.wake();
    else void this.context?.suspend();
  }

  /** Returns whether the machine has made a sound. */
  update(): boolean {
    let hasSounded = false;
    for (let samples; (samples = this.machine.readSound()).length > 0; hasSounded = true) {
      if (this.on && this.context) this.queue(this.context, samples);
    }
    if (hasSounded) this.listenForAWhile();
    return hasSounded;
  }

  private wake(): void {
    if (!this.on) return;
    this.context ??= new AudioContext({ sampleRate: SAMPLE_RATE });
    this.listenForAWhile();
  }

  /** A browser works hard at playing silence, so the device is let go when there is only that. */
  private listenForAWhile(): void {
    const { context } = this;
    if (!this.on || !context) return;
    if (context.state !== "running") void context.resume();
    clearTimeout(this.silence);
    this.silence = setTimeout(() => void context.suspend(), SILENT_MILLISECONDS);
  }

  private queue(context: AudioContext, samples: Int16Array): void {
    const ahead = this.queuedUntil / SAMPLE_RATE - context.currentTime;
    if (ahead > MOST_QUEUED_SECONDS) return;
    if (ahead <= 0) {
      this.queuedUntil = Math.ceil((context.currentTime + CUSHION_SECONDS) * SAMPLE_RATE);
    }
    const buffer = context.createBuffer(1, samples.length, SAMPLE_RATE);
    buffer.getChannelData(0).set(Float32Array.from(samples, (sample) => sample / 0x8000));
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(this.queuedUntil / SAMPLE_RATE);
    this.queuedUntil += samples.length;
  }
}
