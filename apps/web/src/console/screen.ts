// The picture on its canvas, and the same screen as text for those who cannot see it.
import type { Machine, Rows } from "../core/machine";
import { byId, make, setHidden, setText } from "../dom";
import { own } from "../keeping/store";
import { newRows } from "./news";

/** Of a screenshot, in pixels. */
const SCREENSHOT = { width: 1152, height: 896 };

const COLOURS = ["green", "amber", "white"];

/** Each blink costs the browser a whole frame, so on a resting page the cursor blinks slowly. */
const RESTING_BLINK_MILLISECONDS = 950;

/** A screen is read out once it has been still for a moment, or has been busy for a long time. */
const STILL_MILLISECONDS = 400;
const BUSY_MILLISECONDS = 5000;
const MOST_IN_LOG = 8;

/** From "#rrggbb" to a number. */
function pixelOf(colour: string): number {
  return parseInt(colour.trim().slice(1), 16);
}

function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext("2d", { alpha: false });
  if (!context) throw new Error("this browser has no canvas");
  return context;
}

/** Dots are enlarged by whole numbers, so that the browser smooths only the last small step. */
function enlarge(
  dots: HTMLCanvasElement,
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
) {
  canvas.width = dots.width * Math.max(1, Math.ceil(width / dots.width));
  canvas.height = dots.height * Math.max(1, Math.ceil(height / dots.height));
  copyRows(dots, canvas, 0, dots.height);
}

function copyRows(dots: HTMLCanvasElement, canvas: HTMLCanvasElement, top: number, count: number) {
  const down = canvas.height / dots.height;
  const context = contextOf(canvas);
  context.imageSmoothingEnabled = false;
  context.drawImage(dots, 0, top, dots.width, count, 0, top * down, canvas.width, count * down);
}

/** One monitor's canvas. */
class Picture {
  private readonly dots = make("canvas", "");

  constructor(readonly canvas: HTMLCanvasElement) {
    new ResizeObserver(() => this.fit()).observe(canvas);
  }

  paint({ width, height, top, pixels }: Rows): void {
    const { dots } = this;
    const isResized = dots.width !== width || dots.height !== height;
    if (isResized) Object.assign(dots, { width, height });
    const rows = new ImageData(new Uint8ClampedArray(pixels.buffer), width);
    contextOf(dots).putImageData(rows, 0, top);
    if (isResized) this.fit();
    else copyRows(dots, this.canvas, top, rows.height);
  }

  screenshot(): Promise<Blob | null> {
    const canvas = make("canvas", "");
    enlarge(this.dots, canvas, SCREENSHOT.width, SCREENSHOT.height);
    return new Promise((resolve) => canvas.toBlob(resolve));
  }

  private fit(): void {
    const { clientWidth, clientHeight } = this.canvas;
    enlarge(
      this.dots,
      this.canvas,
      clientWidth * devicePixelRatio,
      clientHeight * devicePixelRatio,
    );
  }
}

export class Screen {
  private readonly monitor = byId("monitor");
  private readonly first = new Picture(byId("picture", HTMLCanvasElement));
  private readonly second = new Picture(byId("second-picture", HTMLCanvasElement));
  private readonly mirror = byId("screen-text");
  private readonly log = byId("screen-log");
  private colour = 0;
  private ink = 0;
  private paper = 0;
  private readOut = "";
  private readOutAt = 0;
  private paintedAt = 0;
  private changedAt = 0;

  constructor(private readonly machine: Machine) {
    this.setColour(Math.max(0, COLOURS.indexOf(own.get("colour") ?? "")));
  }

  /** Returns whether more has changed than a blinking cursor. */
  update(now: number, isLively: boolean): boolean {
    const holdsCursor = !isLively && now - this.paintedAt < RESTING_BLINK_MILLISECONDS;
    const hasSecond = this.machine.hasSecondMonitor();
    const first = this.machine.draw(false, this.ink, this.paper, holdsCursor);
    const second = hasSecond
      ? this.machine.draw(true, this.ink, this.paper, holdsCursor)
      : undefined;
    setHidden(this.second.canvas, !hasSecond);
    if (first) this.first.paint(first);
    if (second) this.second.paint(second);
    if (first ?? second) {
      this.paintedAt = now;
      const text = this.machine.screenText();
      if (text !== this.mirror.textContent) this.changedAt = now;
      setText(this.mirror, text);
    }
    if (now - this.changedAt > STILL_MILLISECONDS || now - this.readOutAt > BUSY_MILLISECONDS) {
      this.readOutAt = now;
      this.readOutNews();
    }
    return first?.isBlink === false || second?.isBlink === false;
  }

  focus(): void {
    byId("keys").focus({ preventScroll: true });
    this.monitor.scrollIntoView({ block: "nearest" });
  }

  nextColour(): void {
    this.setColour((this.colour + 1) % COLOURS.length);
    own.set("colour", COLOURS[this.colour]);
  }

  screenshot(): Promise<Blob | null> {
    return this.first.screenshot();
  }

  private setColour(colour: number): void {
    this.colour = colour;
    this.monitor.dataset.colour = COLOURS[colour];
    const style = getComputedStyle(this.monitor);
    this.ink = pixelOf(style.getPropertyValue("--ink"));
    this.paper = pixelOf(style.getPropertyValue("--paper"));
  }

  private readOutNews(): void {
    const text = this.mirror.textContent ?? "";
    if (text === this.readOut) return;
    const rows = newRows(this.readOut, text);
    this.readOut = text;
    if (rows.length === 0) return;
    this.log.append(make("p", "", rows.join("\n")));
    if (this.log.childElementCount > MOST_IN_LOG) this.log.firstElementChild?.remove();
  }
}
