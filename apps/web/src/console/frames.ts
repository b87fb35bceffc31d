// When the page works. While things are happening, that is in every frame of the display. Otherwise
// the page rests: it runs the machine just as far, but in a few long steps each second.

/** A program that is only quiet may do something at any moment. One that is waiting will not. */
const RESTING_MILLISECONDS = { quiet: 100, waiting: 330 };
/** The page rests once nothing has happened for this long. */
const CALM_MILLISECONDS = 1000;
const INPUTS = [
  "keydown",
  "keyup",
  "pointerdown",
  "pointerup",
  "click",
  "paste",
  "drop",
  "input",
  "change",
];

export type Activity = "lively" | "quiet" | "waiting";

/** `frame` is told whether something has happened of late, and says what is happening now. */
export function runFrames(frame: (now: number, isLively: boolean) => Activity): void {
  let livelyAt = performance.now();
  let rest: ReturnType<typeof setTimeout> | undefined;

  const step = () => {
    const now = performance.now();
    rest = undefined;
    // A hidden page gets no animation frames, so it waits here until it is seen again.
    if (document.hidden) return void requestAnimationFrame(step);
    const isLively = now - livelyAt < CALM_MILLISECONDS;
    const activity = frame(now, isLively);
    if (activity === "lively") livelyAt = now;
    if (activity === "lively" || isLively) requestAnimationFrame(step);
    else rest = setTimeout(step, RESTING_MILLISECONDS[activity]);
  };

  // The machine catches up before it is given a key, or the key would seem to be held for longer.
  const wake = () => {
    livelyAt = performance.now();
    if (rest === undefined) return;
    clearTimeout(rest);
    step();
  };
  for (const type of INPUTS) addEventListener(type, wake, { capture: true });
  step();
}
