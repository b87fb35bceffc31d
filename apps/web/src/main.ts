// Puts the page's parts together, and runs the machine a frame at a time.
import wasmPath from "nascom.wasm";

import { Controls } from "./console/controls";
import { Drives } from "./console/drives";
import { runFrames } from "./console/frames";
import { Keypad } from "./console/keypad";
import { setUpKeys } from "./console/keys";
import { Pad } from "./console/pad";
import { Parts } from "./console/parts";
import { Screen } from "./console/screen";
import { Speaker } from "./console/speaker";
import { open } from "./core/files";
import { Machine } from "./core/machine";
import { Core } from "./core/wasm";
import { byId, isDialogOpen, setUpDialogs } from "./dom";
import { findExample, showExamples } from "./editor/examples";
import { setUpReference, showReference } from "./editor/reference";
import { Work } from "./editor/work";
import { Downloads } from "./files/downloads";
import { Opener } from "./files/opener";
import { arrive, setUpVisiting } from "./keeping/arrival";
import { Keeper } from "./keeping/keeper";
import { isForEmbedding } from "./keeping/link";
import { setUpOffline } from "./keeping/offline";
import { Sharing } from "./keeping/sharing";
import { Shelf } from "./keeping/shelf";
import { isAboutProgram, own, type Program } from "./keeping/store";
import { attempt, complain, dismiss, setUpNotice } from "./notice";
import { hasTouchScreen, type View, Views } from "./views";

/** The rest of a frame is the browser's, whatever the program does. */
const MILLISECONDS_IN_FRAME = 10;

const isEmbedded = isForEmbedding(location.hash);

/** Not compileStreaming, which would need the server to know WebAssembly's media type. */
async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(wasmPath);
  if (!response.ok) throw new Error(`${wasmPath} is missing`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Returns whether the machine has more to do than there was time for. */
function runForAFrame(machine: Machine, start: number): boolean {
  for (let now = start; now - start < MILLISECONDS_IN_FRAME; now = performance.now()) {
    if (machine.run(now / 1000) > 0) return false;
  }
  return true;
}

/** Returns what tells whether the machine should wait, so that no game is lost unseen. */
function watchAttention(): () => boolean {
  let isScrolledAway = isEmbedded;
  if (isEmbedded) {
    const note = (seen: IntersectionObserverEntry[]) =>
      (isScrolledAway = !seen.at(-1)?.isIntersecting);
    new IntersectionObserver(note).observe(byId("monitor"));
  }
  return () => isScrolledAway || isDialogOpen();
}

function followOtherTabs(follow: () => void): void {
  // A page that Back has brought out of the browser's cache has missed the news.
  addEventListener("pageshow", (event) => event.persisted && follow());
  addEventListener("storage", (event) => isAboutProgram(event) && follow());
}

async function main(): Promise<void> {
  // The right view from the start, and not once the machine has loaded.
  if (location.hash !== "") document.body.dataset.view = "play";
  document.body.classList.toggle("embedded", isEmbedded);
  setUpNotice();
  setUpDialogs();
  setUpReference();

  const module = await compile();
  const core = await Core.create(module);
  const machine = new Machine(core);
  const arrival = await arrive(machine);
  const place = { store: arrival.store };
  const keeper = new Keeper(machine, place);
  const shelf = new Shelf(machine, place);
  const isRestored = !arrival.isFresh && (await keeper.restore());
  if (isRestored) shelf.resume();

  const screen = new Screen(machine);
  const speaker = new Speaker(machine);
  const views = new Views(place, arrival.view, () => screen.focus());
  const pad = new Pad(machine, place, arrival.keys);
  // A frame that took the focus would scroll the page that it is in.
  const focusScreen = () => (!isEmbedded || document.hasFocus()) && screen.focus();
  const work = new Work(core, machine, place, arrival.program, () => {
    controls.offerToSkip(findExample(work.program.text)?.slowTime ?? 0);
    focusScreen();
  });
  const turnTo = (view: View | undefined) => {
    if (view) views.show(view);
    if (view === "desk") work.editor.focus();
    else focusScreen();
  };
  const takeExample = (program: Program, runs: boolean) => {
    dismiss();
    work.replace(program);
    turnTo(runs ? (hasTouchScreen() ? "play" : undefined) : "desk");
    if (runs) work.run();
  };
  const opener = new Opener(module, core, machine, work, turnTo);
  const downloads = new Downloads(core, machine, work, opener);
  const drives = new Drives(machine, shelf, opener);
  const parts = new Parts(machine, (use) => opener.pickFile(use));
  const sharing = new Sharing(machine, work, pad);
  const controls = new Controls(machine, screen, speaker, views, {
    open: () => opener.pick("start"),
    "insert-tape": () => opener.pick("insert"),
    "change-disk": () => drives.show(),
    contents: () => opener.showReport(),
    download: () => downloads.show(),
    examples: () => showExamples(takeExample),
    pad: () => pad.showChoices(),
    parts: () => parts.show(),
    reference: showReference,
    share: () => sharing.show(!views.isPlaying),
  });
  new Keypad(machine);
  setUpKeys(machine, (name) => controls.act(name));

  const takeEvents = () => {
    const { errors, recordings, disks } = machine.takeEvents();
    for (const error of errors.slice(-1)) work.showError(error);
    for (const bytes of recordings) downloads.addRecording(bytes);
    for (const event of disks) shelf.follow(event);
    if (disks.length > 0) void keeper.save();
  };
  const saveAll = () => {
    machine.flushDisks();
    takeEvents();
    return keeper.saveAtOnce();
  };
  addEventListener("pagehide", () => void saveAll());
  document.addEventListener("visibilitychange", () => document.hidden && void saveAll());
  followOtherTabs(() => place.store === own && work.follow());
  setUpVisiting(
    place.store,
    work,
    ({ files }) => files.map((source) => open(core, source)),
    () => {
      place.store = own;
      views.show(views.isPlaying ? "play" : "desk");
      work.save();
      void saveAll();
      focusScreen();
    },
  );

  const { launch } = machine;
  if (launch) attempt(launch.files[0].name, () => opener.describe(launch, arrival.isFresh));
  else if (!isRestored && (place.store !== own || !own.program()) && work.program.text !== "") {
    if (!work.run() && !isEmbedded) turnTo("desk");
  }
  if (document.activeElement === document.body) focusScreen();

  const mustWait = watchAttention();
  runFrames((now, isLively) => {
    const isHeld = mustWait();
    const isBusy = !isHeld && runForAFrame(machine, now);
    takeEvents();
    const status = machine.status();
    const hasSounded = speaker.update();
    const hasMoved = screen.update(now, isLively);
    controls.update(status);
    drives.update();
    keeper.update(now, isLively);
    if (isBusy || hasSounded || hasMoved) return "lively";
    return isHeld || status.paused || status.waitsForKey ? "waiting" : "quiet";
  });
  if (!isEmbedded) await setUpOffline(saveAll);
}

main().catch((error: unknown) => {
  complain(`The Nascom cannot start in this browser: ${String(error)}`);
  throw error;
});
