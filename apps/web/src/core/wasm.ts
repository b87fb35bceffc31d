// The page's side of binding/binding.h: calls into the core, with bytes, text and errors carried
// across.

type Pointer = number;
type Flag = number | boolean;

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;

  allocate(size: number): Pointer;
  release(memory: Pointer): void;
  is_snapshot(data: Pointer, size: number): number;
  is_wav(data: Pointer, size: number): number;
  read_file(
    name: Pointer,
    data: Pointer,
    size: number,
    format: number,
    address: number,
    item: Pointer,
  ): Pointer;
  add_companion(file: Pointer, data: Pointer, size: number): void;
  free_file(file: Pointer): void;
  find_start(file: Pointer): void;
  describe_file(file: Pointer): void;
  write_file(file: Pointer, format: number): void;
  make_disk(system: Pointer): void;
  encode_wav(tape: Pointer, size: number, signal: number): void;
  end_of_sound_part(data: Pointer, size: number, start: number): number;
  begin_takes(): void;
  hear_wav(data: Pointer, size: number): void;
  create_decoder(rate: number, channels: number): Pointer;
  feed_decoder(decoder: Pointer, frames: Pointer, count: number): void;
  finish_decoder(decoder: Pointer): void;
  read_takes(): Pointer;

  tokenise(codes: Pointer, length: number): number;
  keyword(token: number): Pointer;
  codes_of_text(text: Pointer, size: number): void;
  list_program(): void;
  place_of_line(listing: Pointer, line: number): number;
  check_listing(listing: Pointer): void;
  renumber_listing(text: Pointer, size: number, first: number, step: number): void;

  is_zip(data: Pointer, size: number): number;
  create_archive(): Pointer;
  free_archive(archive: Pointer): void;
  add_member(archive: Pointer, index: number, name: Pointer, size: number): void;
  list_members(archive: Pointer, archiveName: Pointer): void;
  list_companions(archive: Pointer, place: number): void;
  unpack_member(archive: Pointer, place: number): void;

  switch_on(sampleRate: number): void;
  run(now: number): number;
  list_actions(): void;
  act(action: number): void;
  key(
    motion: number,
    character: number,
    position: number,
    shift: Flag,
    control: Flag,
    graph: Flag,
  ): void;
  matrix_key(name: Pointer, down: Flag): void;
  set_letters(letters: number): void;
  release_keys(): void;
  paste(text: Pointer, size: number): void;
  status(): void;
  say(message: Pointer): void;
  read_sound(): void;
  start_files(files: Pointer, names: Pointer, count: number, start: number): void;
  insert_tape(bytes: Pointer, size: number): void;
  name_tape(name: Pointer): void;
  save_snapshot(): void;
  restore_snapshot(snapshot: Pointer, size: number): void;

  has_second_monitor(): number;
  draw(isSecond: Flag, ink: number, paper: number, holdsCursor: Flag): void;
  screen_text(): void;

  list_parts(): void;
  fit(name: Pointer, fits: Flag): void;
  has_rom(rom: number): number;
  install_disk_rom(data: Pointer, size: number): void;
  install_eprom(file: Pointer): void;
  list_drives(): void;
  insert_disk(drive: number, name: Pointer, image: Pointer, size: number): void;
  eject_disk(drive: number): void;
  protect_disk(drive: number, isProtected: Flag): void;
  disk_image(drive: number): void;
  save_disks(): void;
}

export type Bytes = Uint8Array<ArrayBuffer>;

/** Something said about a file. `line` counts from 1, and is 0 if no line is concerned. */
export interface Remark {
  line: number;
  message: string;
}

/** Bad input, as opposed to a mistake of ours. */
export class Refusal extends Error implements Remark {
  constructor(
    message: string,
    readonly line = 0,
  ) {
    super(message);
  }
}

export interface BasicError {
  /** Undefined for a command that was typed with no line number. */
  line: number | undefined;
  code: string;
  meaning: string;
}

/** These are called in the middle of a call, so must not call the core themselves. */
export interface Listener {
  diskChanged(drive: number, name: string, image: Bytes): void;
  recorded(bytes: Bytes): void;
  basicError(error: BasicError): void;
}

/** The C library's snprintf brings in these calls, which the core never makes. */
const badDescriptor = () => 8;
const NO_FILES = { fd_close: badDescriptor, fd_seek: badDescriptor, fd_write: badDescriptor };

const encoder = new TextEncoder();
const decoder = new TextDecoder();
export const encode = (text: string): Bytes => encoder.encode(text) as Bytes;
export const decode = (bytes: Uint8Array): string => decoder.decode(bytes);

export function joinBytes(pieces: Uint8Array[]): Bytes {
  const bytes = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}

/** As nascom_time_t. */
function localTime(): Uint8Array {
  const now = new Date();
  const date = [now.getFullYear(), now.getMonth() + 1, now.getDate(), now.getDay()];
  const time = [now.getHours(), now.getMinutes(), now.getSeconds()];
  return new Uint8Array(Int32Array.from([...date, ...time]).buffer);
}

export class Core {
  listener: Listener | undefined;
  /** Fills `out` with the start of a ZIP file's member, and returns a zip_fault_t. */
  unpacker: ((index: number, out: Bytes) => number) | undefined;
  private exports!: Exports;
  private result: Bytes = new Uint8Array();
  private objectsGiven: Record<string, unknown>[] = [];
  private refusal: Refusal | undefined;
  private warnings: Remark[] = [];

  static async create(module: WebAssembly.Module): Promise<Core> {
    const core = new Core();
    const instance = await WebAssembly.instantiate(module, {
      page: core.imports(),
      wasi_snapshot_preview1: NO_FILES,
    });
    core.exports = instance.exports as unknown as Exports;
    core.exports._initialize();
    return core;
  }

  /** Makes a call, and throws its error if it has one. */
  call<T>(use: (c: Exports) => T): T {
    const value = use(this.exports);
    const refusal = this.refusal;
    this.refusal = undefined;
    if (refusal) throw refusal;
    return value;
  }

  /** The same, for a call whose result is bytes. */
  bytes(use: (c: Exports) => void): Bytes {
    this.call(use);
    const result = this.result;
    this.result = new Uint8Array();
    return result;
  }

  /** The same, for a call whose result is objects. The binding must give the fields of `T`. */
  objects<T>(use: (c: Exports) => void): T[] {
    this.objectsGiven = [];
    this.call(use);
    return this.objectsGiven as T[];
  }

  /** Lends the core a copy of `data`, with a zero byte after it. */
  lend<T>(data: Uint8Array | string, use: (at: Pointer, size: number) => T): T {
    const bytes = typeof data === "string" ? encode(data) : data;
    const at = this.exports.allocate(bytes.length + 1) >>> 0;
    if (at === 0) throw new Refusal("there is not enough memory");
    try {
      const copy = this.view(at, bytes.length + 1);
      copy.set(bytes);
      copy[bytes.length] = 0;
      return use(at, bytes.length);
    } finally {
      this.exports.release(at);
    }
  }

  /** The same for several things. */
  lendAll<T>(all: (Uint8Array | string)[], use: (places: Pointer[]) => T): T {
    if (all.length === 0) return use([]);
    return this.lend(all[0], (at) => this.lendAll(all.slice(1), (rest) => use([at, ...rest])));
  }

  /** What `work` gives, with the warnings of the calls that it makes. */
  withWarnings<T>(work: () => T): [T, Remark[]] {
    this.warnings = [];
    return [work(), this.warnings];
  }

  textAt(at: Pointer): string {
    const rest = this.view(at);
    return decode(rest.subarray(0, rest.indexOf(0)));
  }

  /** Memory moves when it grows, so a view does not outlast the next call. */
  private view(at: Pointer, size?: number): Bytes {
    return new Uint8Array(this.exports.memory.buffer, at >>> 0, size);
  }

  private imports(): Record<string, (...numbers: number[]) => unknown> {
    const setField = (field: Pointer, value: unknown) => {
      this.objectsGiven[this.objectsGiven.length - 1][this.textAt(field)] = value;
    };
    return {
      result: (at, size) => {
        this.result = this.view(at, size).slice();
      },
      error: (line, message) => {
        this.refusal = new Refusal(this.textAt(message), line);
      },
      warning: (line, message) => {
        this.warnings.push({ line, message: this.textAt(message) });
      },
      unpack: (index, at, size) => this.unpacker?.(index, this.view(at, size)),
      object: () => this.objectsGiven.push({}),
      text: (field, text) => setField(field, this.textAt(text)),
      number: (field, number) => setField(field, number),
      flag: (field, flag) => setField(field, flag !== 0),
      disk_changed: (drive, name, at, size) =>
        this.listener?.diskChanged(drive, this.textAt(name), this.view(at, size).slice()),
      local_time: (at) => this.view(at).set(localTime()),
      recorded: (at, size) => this.listener?.recorded(this.view(at, size).slice()),
      basic_error: (line, code, meaning) =>
        this.listener?.basicError({
          line: line < 0 ? undefined : line,
          code: this.textAt(code),
          meaning: this.textAt(meaning),
        }),
    };
  }
}
