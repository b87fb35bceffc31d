// Puts the page's parts together, and runs the machine a frame at a time.
import wasmPath from "nascom.wasm";

import { Controls } from "./controls";
import { onClick, setUpDialogs } from "./dom";
import { Downloads } from "./downloads";
import { setUpExamples } from "./examples";
import { Keypad } from "./keypad";
import { setUpKeys } from "./keys";
import { Machine } from "./machine";
import { attempt, complain, dismiss, setUpNotice } from "./notice";
import { Opener } from "./opener";
import { Screen } from "./screen";
import { arrive, setUpSharing } from "./sharing";
import { Speaker } from "./speaker";
import { isAboutProgram, own } from "./store";
import { Core } from "./wasm";
import { Work } from "./work";

/** Not compileStreaming, which would need the server to know WebAssembly's media type. */
async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(wasmPath);
  if (!response.ok) throw new Error(`${wasmPath} is missing`);
  return WebAssembly.compile(await response.arrayBuffer());
}

function setUpEditing(work: Work): void {
  const run = () => {
    dismiss();
    work.run();
  };
  onClick("run", run);
  onClick("pull", () => attempt("Nothing to edit", () => work.pullFromMachine()));
  const runOnControlEnter = (event: KeyboardEvent) => {
    const isRun = event.key === "Enter" && (event.ctrlKey || event.metaKey);
    if (!isRun || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) run();
  };
  addEventListener("keydown", runOnControlEnter, { capture: true });
  setUpExamples((program, runs) => {
    dismiss();
    work.replace(program);
    if (runs) work.run();
    else work.editor.focus();
  });
}

function setUpKeeping(work: Work): void {
  addEventListener("pagehide", () => work.saveMachine());
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) work.saveMachine();
  });
  // A page that Back has brought out of the browser's cache has missed the news.
  const follow = () => work.isIn(own) && work.follow();
  addEventListener("pageshow", (event) => event.persisted && follow());
  addEventListener("storage", (event) => isAboutProgram(event) && follow());
}

async function main(): Promise<void> {
  setUpNotice();
  setUpDialogs();
  const [module, arrival] = await Promise.all([compile(), arrive()]);
  const core = await Core.create(module);
  const machine = new Machine(core);
  const screen = new Screen(machine);
  const speaker = new Speaker(machine);
  const work = new Work(core, machine, screen, arrival.store, arrival.program);
  const opener = new Opener(module, core, machine, screen, work);
  const downloads = new Downloads(core, machine, work, opener);
  const controls = new Controls(machine, screen, speaker, opener);
  new Keypad(machine);
  setUpKeys(machine, (name) => controls.act(name));
  setUpEditing(work);
  setUpKeeping(work);
  setUpSharing(work);

  if (arrival.runs) work.run();
  else work.restoreMachine();
  if (document.activeElement === document.body) screen.focus();

  const frame = (now: number) => {
    const { errors, recordings } = machine.runFrame();
    for (const error of errors.slice(-1)) work.showError(error);
    for (const bytes of recordings) downloads.addRecording(bytes);
    speaker.update();
    screen.update(now);
    controls.update();
    work.saveMachineIfDue(now);
    requestAnimationFrame(frame);
  };
  requestAnimationFrame(frame);
}

main().catch((error: unknown) => {
  complain(`The Nascom cannot start in this browser: ${String(error)}`);
  throw error;
});
