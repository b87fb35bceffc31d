// The gallery's pictures and the page's icon, which the machine itself draws when the page is built.
import { listingOf } from "../src/core/files";
import { Machine } from "../src/core/machine";
import { Core } from "../src/core/wasm";
import { toPng } from "./png";

const INK = 0x5cf57a;
const PAPER = 0x05100a;

const HERTZ = 4_000_000;
const SECONDS_IN_STEP = 0.25;
/** A program is done when its picture has not changed for this long. */
const STILL_SECONDS = 30;
const MOST_SECONDS = 1200;
const SLOW_SECONDS = 20;

/** With nobody playing, a game is soon lost. So its picture is taken after this many seconds. */
const GAMES: Partial<Record<string, number>> = { snake: 3.5 };

interface Run {
  width: number;
  height: number;
  colourAt: (x: number, y: number) => number;
  /** Until the picture last changed. */
  seconds: number;
}

async function run(module: WebAssembly.Module, text: string, mostSeconds: number): Promise<Run> {
  const machine = new Machine(await Core.create(module));
  machine.start({ files: [listingOf("", text)] });
  let [seconds, width, height, pixels] = [0, 0, 0, Buffer.alloc(0)];
  for (let now = 0; now <= mostSeconds && now < seconds + STILL_SECONDS; now += SECONDS_IN_STEP) {
    machine.run(now);
    const rows = machine.draw(false, INK, PAPER);
    if (!rows) continue;
    if (!rows.isBlink) seconds = now;
    if (rows.width !== width || rows.height !== height) pixels = Buffer.alloc(rows.pixels.length);
    ({ width, height } = rows);
    pixels.set(rows.pixels, 4 * width * rows.top);
  }
  return { width, height, seconds, colourAt: (x, y) => pixels.readUIntBE(4 * (y * width + x), 3) };
}

export async function runExample(module: WebAssembly.Module, name: string, text: string) {
  const { width, height, colourAt, seconds } = await run(module, text, GAMES[name] ?? MOST_SECONDS);
  const slowTime = seconds > SLOW_SECONDS ? (seconds + SECONDS_IN_STEP) * HERTZ : 0;
  return { png: toPng(width, height, colourAt), slowTime };
}

/** Two characters from the top left of the screen, with the margin that a round icon needs. */
export async function drawIcon(module: WebAssembly.Module): Promise<Buffer> {
  const [SIZE, ACROSS, DOWN, LEFT, TOP] = [512, 18, 22, 120, 146];
  const { colourAt } = await run(module, '10 CLS:SCREEN 1,16:PRINT "N_";\n20 GOTO 20', 1);
  return toPng(SIZE, SIZE, (x, y) => {
    const [column, row] = [Math.floor((x - LEFT) / ACROSS), Math.floor((y - TOP) / DOWN)];
    return column >= 0 && row >= 0 ? colourAt(column, row) : PAPER;
  });
}
