// The picture on its canvas, and the same screen as text for those who cannot see it.
import { byId, make, setText } from "./dom";
import type { Machine } from "./machine";
import { newRows } from "./news";
import { own } from "./store";

/** Dots are enlarged by whole numbers, and the browser smooths only the last step. */
const LEAST_WIDTH = 1152;
const DOWN = 4;

const COLOURS = ["green", "amber", "white"];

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

/** One monitor's canvas. */
class Picture {
  private readonly small = make("canvas", "");

  constructor(readonly canvas: HTMLCanvasElement) {}

  paint(picture: ImageData): void {
    const { canvas, small } = this;
    if (small.width !== picture.width || small.height !== picture.height) {
      small.width = picture.width;
      small.height = picture.height;
      canvas.width = picture.width * Math.ceil(LEAST_WIDTH / picture.width);
      canvas.height = picture.height * DOWN;
    }
    contextOf(small).putImageData(picture, 0, 0);
    const context = contextOf(canvas);
    context.imageSmoothingEnabled = false;
    context.drawImage(small, 0, 0, canvas.width, canvas.height);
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
  private changedAt = 0;

  constructor(private readonly machine: Machine) {
    this.setColour(Math.max(0, COLOURS.indexOf(own.get("colour") ?? "")));
  }

  update(now: number): void {
    const hasSecond = this.machine.hasSecondMonitor();
    const first = this.machine.draw(false, this.ink, this.paper);
    const second = hasSecond ? this.machine.draw(true, this.ink, this.paper) : undefined;
    this.second.canvas.hidden = !hasSecond;
    if (first) this.first.paint(first);
    if (second) this.second.paint(second);
    if (first ?? second) {
      const text = this.machine.screenText();
      if (text !== this.mirror.textContent) this.changedAt = now;
      setText(this.mirror, text);
    }
    if (now - this.changedAt > STILL_MILLISECONDS || now - this.readOutAt > BUSY_MILLISECONDS) {
      this.readOutAt = now;
      this.readOutNews();
    }
  }

  focus(): void {
    byId("keys").focus({ preventScroll: true });
    this.monitor.scrollIntoView({ block: "nearest" });
  }

  nextColour(): void {
    this.setColour((this.colour + 1) % COLOURS.length);
    own.set("colour", COLOURS[this.colour]);
  }

  async toggleFullScreen(): Promise<void> {
    if (document.fullscreenElement) await document.exitFullscreen();
    else await byId("machine").requestFullscreen();
  }

  screenshot(): Promise<Blob | null> {
    return new Promise((resolve) => this.first.canvas.toBlob(resolve));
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
