// The machine and its player (host/player/player.h), in the page's terms.
import { convert, Format, read, type Source, withFile } from "./files";
import { type BasicError, type Bytes, type Core, decode, Refusal, type Remark } from "./wasm";

export const SAMPLE_RATE = 48000;

/** Values of nascom_rom_t. */
export const Rom = { monitor: 0, BASIC: 1, character: 2, disk: 3 } as const;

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

export interface Action {
  number: number;
  name: string;
  summary: string;
  /** From 1; 0 if it has none. */
  functionKey: number;
  shift: boolean;
}

export interface Status {
  speed: string;
  tape: string;
  message: string;
  /** The name of the file that was last started. */
  program: string;
  led: boolean;
  paused: boolean;
  fullSpeed: boolean;
  rawKeys: boolean;
  wantsTape: boolean;
  waitsForKey: boolean;
  /** A player_letters_t. */
  letters: number;
  /** In T-states. */
  clock: number;
}

/** The rows of a picture that have changed, from `top` down. */
export interface Rows {
  width: number;
  /** Of the whole picture. */
  height: number;
  top: number;
  /** It has only gone back to what it was before, as when a cursor blinks. */
  isBlink: boolean;
  /** Red, green, blue and alpha. */
  pixels: Bytes;
}

export interface Part {
  name: string;
  summary: string;
  isFitted: boolean;
}

export interface Drive {
  name: string;
  hasDisk: boolean;
  isProtected: boolean;
  isChanged: boolean;
  isActive: boolean;
}

/** All that it takes to start a program again, here or for whoever opens a link. */
export interface Launch {
  /** As if they were named together on the command line: programs, disks and ROM images. */
  files: Source[];
  /** An address to start at, whatever the file says. */
  start?: number;
  /** Parts to fit, whatever the file needs. */
  parts?: string[];
  /** The one file is the editor's text. */
  isFromEditor?: boolean;
}

/** A drive's disk has been written to, and this is its image; or else it may be another disk. */
export type DiskEvent =
  { drive: number; name: string; image: Bytes } | { drive: number; inserted: Source | undefined };

/** What has come of running. */
export interface Events {
  errors: BasicError[];
  recordings: Bytes[];
  disks: DiskEvent[];
}

const noEvents = (): Events => ({ errors: [], recordings: [], disks: [] });

/** A drive keeps no folders in its disk's name, and only the characters that fit in 63 bytes. */
function nameInDrive({ name }: Source): string {
  const base = name.slice(name.lastIndexOf("/") + 1);
  return base.slice(0, new TextEncoder().encodeInto(base, new Uint8Array(63)).read);
}

export class Machine {
  readonly actions: Action[];
  /** What was started last, unless the machine has been switched off since. */
  launch: Launch | undefined;
  /** Goes up whenever the visitor types at the machine, or puts something else in it. */
  uses = 0;
  /** The parts that have been asked for by name. */
  private chosen: string[] = [];
  private events = noEvents();
  private readonly whenNew: Bytes;

  constructor(private readonly core: Core) {
    core.listener = {
      diskChanged: (drive, name, image) => this.events.disks.push({ drive, name, image }),
      recorded: (bytes) => this.events.recordings.push(bytes),
      basicError: (error) => this.events.errors.push(error),
    };
    this.actions = core.objects((c) => c.list_actions());
    core.call((c) => c.switch_on(SAMPLE_RATE));
    this.whenNew = this.snapshot();
  }

  /** As player_run: returns for how many seconds there is nothing more to do. */
  run(seconds: number): number {
    return this.core.call((c) => c.run(seconds));
  }

  takeEvents(): Events {
    const events = this.events;
    this.events = noEvents();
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
    if (character >= SPECIAL_KEYS.Backspace) this.uses++;
    this.core.call((c) => c.key(motion, character, position, shift, control, graph));
  }

  /** `name` is as nascom_find_key takes it. */
  matrixKey(name: string, down: boolean): void {
    this.core.lend(name, (at) => this.core.call((c) => c.matrix_key(at, down)));
  }

  setLetters(letters: number): void {
    this.core.call((c) => c.set_letters(letters));
  }

  releaseKeys(): void {
    this.core.call((c) => c.release_keys());
  }

  paste(text: string): void {
    this.uses++;
    this.core.lend(text, (at, size) => this.core.call((c) => c.paste(at, size)));
  }

  status(): Status {
    return this.core.objects<Status>((c) => c.status())[0];
  }

  say(message: string): void {
    this.core.lend(message, (at) => this.core.call((c) => c.say(at)));
  }

  /** What has changed on a monitor since the last call, if anything has. */
  draw(isSecond: boolean, ink: number, paper: number, holdsCursor = false): Rows | undefined {
    let pixels = new Uint8Array();
    const [rows] = this.core.objects<Omit<Rows, "pixels">>(() => {
      pixels = this.core.bytes((c) => c.draw(isSecond, ink, paper, holdsCursor));
    });
    return rows && { ...rows, pixels };
  }

  hasSecondMonitor(): boolean {
    return this.core.call((c) => c.has_second_monitor()) !== 0;
  }

  screenText(): string {
    return decode(this.core.bytes((c) => c.screen_text()));
  }

  readSound(): Int16Array {
    return new Int16Array(this.core.bytes((c) => c.read_sound()).buffer);
  }

  /** Returns the warnings. On failure the machine is as it was. */
  start(launch: Launch): Remark[] {
    const start = () => this.core.withWarnings(() => this.load(launch))[1];
    let warnings;
    try {
      warnings = this.orUndo(start);
    } catch (error) {
      // An earlier file may have taken BASIC's place, and the page's machine is never off.
      if (!this.hasRom(Rom.BASIC)) throw error;
      warnings = this.orUndo(() => (this.switchOffAndOn(), start()));
    }
    this.launch = { ...launch, parts: this.chosenParts() };
    this.uses++;
    if (!launch.isFromEditor) this.noteDisks(launch.files);
    return warnings;
  }

  /** Takes note of how the machine that has just been restored was started. */
  resume(launch: Launch): void {
    this.launch = launch;
    this.chosen = launch.parts ?? [];
  }

  insertTape(name: string, bytes: Bytes): void {
    this.core.lend(bytes, (at, size) => this.core.call((c) => c.insert_tape(at, size)));
    this.nameTape(name);
  }

  nameTape(name: string): void {
    this.core.lend(name, (at) => this.core.call((c) => c.name_tape(at)));
  }

  snapshot(): Bytes {
    return this.core.bytes((c) => c.save_snapshot());
  }

  restore(snapshot: Bytes): void {
    this.core.lend(snapshot, (at, size) => this.core.call((c) => c.restore_snapshot(at, size)));
    this.launch = undefined;
    this.chosen = [];
    this.noteDisks([]);
  }

  switchOffAndOn(): void {
    this.restore(this.whenNew);
  }

  parts(): Part[] {
    return this.core.objects((c) => c.list_parts());
  }

  chosenParts(): string[] {
    const fitted = this.parts().filter(({ isFitted }) => isFitted);
    return fitted.map(({ name }) => name).filter((name) => this.chosen.includes(name));
  }

  /** This switches the machine off and on, but its tape, disks and ROM images stay. */
  fit(name: string, fits: boolean): void {
    this.core.lend(name, (at) => this.core.call((c) => c.fit(at, fits)));
    this.chosen = [...this.chosen.filter((other) => other !== name), ...(fits ? [name] : [])];
  }

  hasRom(rom: number): boolean {
    return this.core.call((c) => c.has_rom(rom)) !== 0;
  }

  installDiskRom({ bytes }: Source): void {
    this.core.lend(bytes, (at, size) => this.core.call((c) => c.install_disk_rom(at, size)));
  }

  installEprom(source: Source): void {
    withFile(this.core, source, (file) => this.core.call((c) => c.install_eprom(file)));
  }

  /** There are none until a disk system is fitted. */
  drives(): Drive[] {
    return this.core.objects((c) => c.list_drives());
  }

  /** With no bytes, the disk is unformatted. */
  insertDisk(drive: number, source: Source): void {
    this.core.lendAll([source.name, source.bytes], ([name, image]) =>
      this.core.call((c) => c.insert_disk(drive, name, image, source.bytes.length)),
    );
    this.events.disks.push({ drive, inserted: source });
  }

  ejectDisk(drive: number): void {
    this.core.call((c) => c.eject_disk(drive));
  }

  protectDisk(drive: number, isProtected: boolean): void {
    this.core.call((c) => c.protect_disk(drive, isProtected));
  }

  diskImage(drive: number): Bytes {
    return this.core.bytes((c) => c.disk_image(drive));
  }

  /** Has the changed disks join the events now, and not when their drives come to rest. */
  flushDisks(): void {
    this.core.call((c) => c.save_disks());
  }

  /** The same launch, but with what has been written to its disks since. */
  upToDate(launch: Launch): Launch {
    const unclaimed = this.drives().map(({ name, hasDisk }) => (hasDisk ? name : undefined));
    const files = launch.files.map((source) => {
      const drive = unclaimed.indexOf(nameInDrive(source));
      if (drive < 0) return source;
      unclaimed[drive] = undefined; // two disks may have one name
      return { ...source, bytes: this.diskImage(drive) };
    });
    return { ...launch, files };
  }

  /** The BASIC program in memory, as text. */
  listing(): string {
    const text = decode(this.core.bytes((c) => c.list_program()));
    if (text === "") throw new Refusal("the machine holds no BASIC program");
    return text;
  }

  /** Whether the machine's BASIC program is this one. */
  holds(listing: Source): boolean {
    try {
      return decode(convert(this.core, listing, Format.listing)).endsWith(this.listing());
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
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

  private load({ files, start = -1, parts = [] }: Launch): void {
    const { core } = this;
    const chosen = this.chosenParts();
    for (const name of parts) if (!chosen.includes(name)) this.fit(name, true);
    const names = files.map(({ name }) => name);
    core.lendAll(names, (names) => {
      const pointers: number[] = [];
      try {
        files.forEach((source, i) => pointers.push(read(core, source, names[i])));
      } catch (error) {
        for (const file of pointers) core.call((c) => c.free_file(file));
        throw error;
      }
      const arrays = [pointers, names].map((list) => new Uint8Array(Uint32Array.from(list).buffer));
      core.lendAll(arrays, ([files, names]) =>
        core.call((c) => c.start_files(files, names, pointers.length, start)),
      );
    });
  }

  private noteDisks(sources: Source[]): void {
    this.drives().forEach(({ name }, drive) => {
      this.events.disks.push({ drive, inserted: sources.find((source) => source.name === name) });
    });
  }

  private orUndo<T>(work: () => T): T {
    const { launch, chosen } = this;
    const before = this.snapshot();
    try {
      return work();
    } catch (error) {
      // Restoring also ends a pause and lets go of the keys, so it is done only if it must be.
      const after = this.snapshot();
      if (after.length !== before.length || after.some((byte, i) => byte !== before[i])) {
        this.restore(before);
      }
      Object.assign(this, { launch, chosen });
      throw error;
    }
  }
}
