// When the page works. While things are happening, that is in every frame of the display. Otherwise
// the page rests: it runs the machine just as far, but in a few long steps each second.

const RESTING_MILLISECONDS = 125;
/** The page rests once nothing has happened for this long. */
const CALM_MILLISECONDS = 1000;
const INPUTS = [
  "keydown",
  "keyup",
  "pointerdown",
  "pointerup",
  "click",
  "paste",
  "input",
  "change",
];

/** `frame` is told whether something has happened of late, and returns whether something just has. */
export function runFrames(frame: (now: number, isLively: boolean) => boolean): void {
  let livelyAt = performance.now();
  let rest: ReturnType<typeof setTimeout> | undefined;

  const step = () => {
    const now = performance.now();
    rest = undefined;
    if (!document.hidden && frame(now, now - livelyAt < CALM_MILLISECONDS)) livelyAt = now;
    // A hidden page gets no animation frames, so it waits there until it is seen again.
    if (document.hidden || now - livelyAt < CALM_MILLISECONDS) requestAnimationFrame(step);
    else rest = setTimeout(step, RESTING_MILLISECONDS);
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
