// The machine and its player (host/player/player.h), in the page's terms.
import { type Source, withFile } from "./files";
import {
  type Action,
  type BasicError,
  type Bytes,
  type Core,
  decode,
  Refusal,
  type Remark,
  type Status,
} from "./wasm";

export const SAMPLE_RATE = 48000;

/** The rest of a frame is the browser's, whatever the program does. */
const MILLISECONDS_IN_FRAME = 10;

/** Values of player_motion_t. */
export const Motion = { tap: 0, press: 1, repeat: 2, release: 3 } as const;

/** The PLAYER_KEY values, by the names that browsers give those keys. */
export const SPECIAL_KEYS = {
  Shift: 0x01,
  Control: 0x02,
  Alt: 0x03,
  Backspace: 0x08,
  Enter: 0x0d,
  ArrowLeft: 0x11,
  ArrowRight: 0x12,
  ArrowUp: 0x13,
  ArrowDown: 0x14,
  Delete: 0x15,
  Insert: 0x16,
  Home: 0x17,
  Escape: 0x1b,
} as const;

/** As player_key_t. */
export interface Key {
  motion: number;
  character: number;
  position?: number;
  shift?: boolean;
  control?: boolean;
  graph?: boolean;
}

/** What has come of running for a frame. */
export interface Events {
  errors: BasicError[];
  recordings: Bytes[];
}

export class Machine {
  readonly actions: Action[] = [];
  private events: Events = { errors: [], recordings: [] };
  private lastStatus!: Status;
  private readonly whenNew: Bytes;

  constructor(private readonly core: Core) {
    core.listener = {
      action: (action) => this.actions.push(action),
      status: (status) => (this.lastStatus = status),
      recorded: (bytes) => this.events.recordings.push(bytes),
      basicError: (error) => this.events.errors.push(error),
    };
    core.call((c) => c.list_actions());
    core.call((c) => c.switch_on(SAMPLE_RATE));
    this.whenNew = this.snapshot();
  }

  runFrame(): Events {
    const start = performance.now();
    for (let now = start; now - start < MILLISECONDS_IN_FRAME; now = performance.now()) {
      if (this.core.call((c) => c.run(now / 1000)) > 0) break;
    }
    const events = this.events;
    this.events = { errors: [], recordings: [] };
    return events;
  }

  /** Does one of the player's own actions. */
  act(name: string): void {
    const action = this.actions.find((action) => action.name === name);
    if (!action) throw new Error(`there is no action ${name}`);
    this.core.call((c) => c.act(action.number));
  }

  key({
    motion,
    character,
    position = 0,
    shift = false,
    control = false,
    graph = false,
  }: Key): void {
    this.core.call((c) => c.key(motion, character, position, shift, control, graph));
  }

  /** `name` is as nascom_find_key takes it. */
  matrixKey(name: string, down: boolean): void {
    this.core.lend(name, (at) => this.core.call((c) => c.matrix_key(at, down)));
  }

  releaseKeys(): void {
    this.core.call((c) => c.release_keys());
  }

  paste(text: string): void {
    this.core.lend(text, (at, size) => this.core.call((c) => c.paste(at, size)));
  }

  status(): Status {
    this.core.call((c) => c.status());
    return this.lastStatus;
  }

  say(message: string): void {
    this.core.lend(message, (at) => this.core.call((c) => c.say(at)));
  }

  /** A monitor's picture, unless it is the same as last time. */
  draw(isSecond: boolean, ink: number, paper: number): ImageData | undefined {
    const pixels = this.core.bytes((c) => c.draw(isSecond, ink, paper));
    const width = this.core.call((c) => c.picture_width(isSecond));
    if (pixels.length === 0) return undefined;
    return new ImageData(new Uint8ClampedArray(pixels.buffer), width);
  }

  hasSecondMonitor(): boolean {
    return this.core.call((c) => c.picture_width(true)) > 0;
  }

  screenText(): string {
    return decode(this.core.bytes((c) => c.screen_text()));
  }

  readSound(): Int16Array {
    return new Int16Array(this.core.bytes((c) => c.read_sound()).buffer);
  }

  /** Returns the warnings. On failure the machine is as it was. */
  start(source: Source): Remark[] {
    const { core } = this;
    const [, warnings] = core.withWarnings(() =>
      withFile(core, source, (file) => {
        const start = () =>
          core.lend(source.name, (at) => core.call((c) => c.start_file(file, at)));
        try {
          start();
        } catch (error) {
          // An earlier file may have taken BASIC's place, and the page's machine is never off.
          if (!core.call((c) => c.has_other_basic())) throw error;
          this.inNewMachine(start);
        }
      }),
    );
    return warnings;
  }

  insertTape(name: string, bytes: Bytes): void {
    this.core.lend(bytes, (at, size) => this.core.call((c) => c.insert_tape(at, size)));
    this.nameTape(name);
  }

  nameTape(name: string): void {
    this.core.lend(name, (at) => this.core.call((c) => c.name_tape(at)));
  }

  snapshotSize(): number {
    return this.core.call((c) => c.snapshot_size());
  }

  snapshot(): Bytes {
    return this.core.bytes((c) => c.save_snapshot());
  }

  restore(snapshot: Bytes): void {
    this.core.lend(snapshot, (at, size) => this.core.call((c) => c.restore_snapshot(at, size)));
  }

  switchOffAndOn(): void {
    this.restore(this.whenNew);
  }

  /** The BASIC program in memory, as text. */
  listing(): string {
    const text = decode(this.core.bytes((c) => c.list_program()));
    if (text === "") throw new Refusal("the machine holds no BASIC program");
    return text;
  }

  /** The line of `listing` that is this line of the machine's program; 0 if none is. */
  placeOfLine(listing: Source, line: number): number {
    try {
      return withFile(this.core, listing, (file) =>
        this.core.call((c) => c.place_of_line(file, line)),
      );
    } catch (error) {
      if (error instanceof Refusal) return 0;
      throw error;
    }
  }

  private inNewMachine(work: () => void): void {
    const before = this.snapshot();
    this.switchOffAndOn();
    try {
      work();
    } catch (error) {
      this.restore(before);
      throw error;
    }
  }
}
