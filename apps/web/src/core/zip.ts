// The ZIP format: its directory, and its members' bytes.
//
// fflate's own readers expand a member whole, however big it turns out to be, and check no
// checksum. So the directory is read here, and fflate inflates a little at a time.
import { Inflate } from "fflate";

import { decode, Refusal } from "./wasm";

/** Values of zip_fault_t. */
export const Fault = { none: 0, damaged: 1, locked: 2, method: 3 } as const;

export interface Entry {
  name: string;
  size: number;
  packedSize: number;
  /** Of its header. */
  offset: number;
  method: number;
  checksum: number;
  isLocked: boolean;
}

const Mark = { member: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, locator: 0x07064b50 };
const Method = { stored: 0, deflated: 8 };
const END_SIZE = 22;
const LOCATOR_SIZE = 20;
const ENTRY_SIZE = 46;
const HEADER_SIZE = 30;
/** A number too big for its field is this, and is then among the entry's ZIP64 extras. */
const ELSEWHERE = 0xffffffff;
/** Deflate expands about a thousand times at most, so this bounds what one step can make. */
const BYTES_AT_ONCE = 1 << 12;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  return value;
});

export function checksumOf(bytes: Uint8Array): number {
  return ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 0xff] ^ (crc >>> 8), ~0) >>> 0;
}

export class Zip {
  readonly entries: Entry[] = [];
  private readonly view: DataView;

  /** Reads no more than one entry past `most`. */
  constructor(
    private readonly bytes: Uint8Array,
    most: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    try {
      let at = this.findDirectory();
      while (this.long(at) === Mark.entry && this.entries.length <= most) at = this.readEntry(at);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new Refusal("the ZIP file is cut short or damaged");
    }
  }

  /** Fills `out` with the start of a member, and returns a Fault. */
  unpack(entry: Entry, out: Uint8Array): number {
    if (entry.isLocked) return Fault.locked;
    if (entry.method !== Method.stored && entry.method !== Method.deflated) return Fault.method;
    try {
      const isWhole = out.length === entry.size;
      const count = this.expand(entry, out, isWhole ? out.length + 1 : out.length);
      const isSound = isWhole
        ? count === out.length && checksumOf(out) === entry.checksum
        : count >= out.length;
      return isSound ? Fault.none : Fault.damaged;
    } catch {
      return Fault.damaged; // an offset is out of range, or fflate has met a bad code
    }
  }

  /** Goes on until it has made `enough` bytes, keeps those that fit, and returns how many. */
  private expand({ offset, packedSize, method }: Entry, out: Uint8Array, enough: number): number {
    if (this.long(offset) !== Mark.member) return -1;
    const start = offset + HEADER_SIZE + this.short(offset + 26) + this.short(offset + 28);
    const packed = this.bytes.subarray(start, start + packedSize);
    let count = 0;
    const keep = (piece: Uint8Array) => {
      if (count < out.length) out.set(piece.subarray(0, out.length - count), count);
      count += piece.length;
    };
    if (method === Method.stored) {
      keep(packed);
      return count;
    }
    const inflate = new Inflate(keep);
    for (let at = 0; at < packed.length && count < enough; at += BYTES_AT_ONCE) {
      inflate.push(packed.subarray(at, at + BYTES_AT_ONCE), at + BYTES_AT_ONCE >= packed.length);
    }
    return count;
  }

  /** The file ends with a record that points to the directory, and perhaps a comment. */
  private findDirectory(): number {
    let end = this.bytes.length - END_SIZE;
    while (this.long(end) !== Mark.end) end--;
    const isZip64 = end >= LOCATOR_SIZE && this.long(end - LOCATOR_SIZE) === Mark.locator;
    return isZip64 ? this.huge(this.huge(end - LOCATOR_SIZE + 8) + 48) : this.long(end + 16);
  }

  /** Returns where the next one is. */
  private readEntry(at: number): number {
    const extras = at + ENTRY_SIZE + this.short(at + 28);
    const comment = extras + this.short(at + 30);
    let zip64 = extras;
    while (zip64 < comment && this.short(zip64) !== 1) zip64 += 4 + this.short(zip64 + 2);
    const [size, packedSize, offset] = [24, 20, 42].map((field) => {
      if (this.long(at + field) !== ELSEWHERE || zip64 >= comment) return this.long(at + field);
      zip64 += 8;
      return this.huge(zip64 - 4);
    });
    this.entries.push({
      name: decode(this.bytes.subarray(at + ENTRY_SIZE, extras)),
      size,
      packedSize,
      offset,
      method: this.short(at + 10),
      checksum: this.long(at + 16),
      isLocked: (this.short(at + 8) & 1) !== 0,
    });
    return comment + this.short(at + 32);
  }

  private short(at: number): number {
    return this.view.getUint16(at, true);
  }

  private long(at: number): number {
    return this.view.getUint32(at, true);
  }

  private huge(at: number): number {
    return Math.min(Number(this.view.getBigUint64(at, true)), Number.MAX_SAFE_INTEGER);
  }
}
