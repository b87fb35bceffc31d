// Writes a picture of few colours as a PNG file.
import { deflateSync } from "node:zlib";

import { checksumOf } from "../src/core/zip";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const BITS_IN_PIXEL = 8;
const WITH_PALETTE = 3;

function bigEndian(number: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(number);
  return bytes;
}

function chunk(type: string, data: Buffer): Buffer {
  const checked = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([bigEndian(data.length), checked, bigEndian(checksumOf(checked))]);
}

/** `colourAt` gives 0xRRGGBB, in 256 colours at most. */
export function toPng(
  width: number,
  height: number,
  colourAt: (x: number, y: number) => number,
): Buffer {
  const palette: number[] = [];
  // Each row starts with a zero, which says that it is not filtered.
  const rows = Buffer.alloc((width + 1) * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const colour = colourAt(x, y);
      if (!palette.includes(colour)) palette.push(colour);
      rows[y * (width + 1) + 1 + x] = palette.indexOf(colour);
    }
  }
  const form = Buffer.of(BITS_IN_PIXEL, WITH_PALETTE, 0, 0, 0);
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", Buffer.concat([bigEndian(width), bigEndian(height), form])),
    chunk("PLTE", Buffer.concat(palette.map((colour) => bigEndian(colour).subarray(1)))),
    chunk("IDAT", deflateSync(rows, { level: 9 })),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}
