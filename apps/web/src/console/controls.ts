// The status line, the machine's buttons, and the actions that the player leaves to its host.
import type { Action, Launch, Machine, Status } from "../core/machine";
import type { Bytes } from "../core/wasm";
import {
  byId,
  capitalised,
  dialog,
  download,
  make,
  makeButton,
  setHidden,
  setPressed,
  setText,
} from "../dom";
import { own } from "../keeping/store";
import type { Views } from "../views";
import { paste } from "./keys";
import type { Screen } from "./screen";
import type { Speaker } from "./speaker";

/** What each `data-action` in index.html does, unless it is the player's. */
export type HostActions = Partial<Record<string, () => unknown>>;

const OTHER_KEYS: Partial<Record<string, string>> = {
  break: "Esc",
  copy: "Ctrl-Shift-C",
  paste: "Ctrl-V",
};

function keyOf({ name, functionKey, shift }: Action): string {
  return functionKey > 0 ? `${shift ? "Shift-" : ""}F${functionKey}` : (OTHER_KEYS[name] ?? "");
}

/** Actions that share a function key stand side by side, and those that have none come last. */
function placeOf({ functionKey, shift }: Action): number {
  return functionKey > 0 ? 2 * functionKey + Number(shift) : Number.MAX_SAFE_INTEGER;
}

export class Controls {
  private readonly buttons = [...document.querySelectorAll<HTMLElement>("[data-action]")];
  private readonly letters = byId("letters", HTMLSelectElement);
  private snapshot: Bytes | undefined;
  /** The machine's clock when a slow example will be done. */
  private slowUntil = 0;
  private slowLaunch: Launch | undefined;
  private isSkipping = false;

  private readonly hostActions: HostActions = {
    help: () => dialog("actions").showModal(),
    "save-snapshot": () => this.saveSnapshot(),
    "restore-snapshot": () => this.restoreSnapshot(),
    "full-screen": () => this.ifAllowed("fill the screen", () => this.views.toggleFullScreen()),
    colour: () => this.screen.nextColour(),
    screenshot: () => this.saveScreenshot(),
    copy: () => this.ifAllowed("copy", () => this.copy()),
    paste: () =>
      this.ifAllowed("read the clipboard", async () =>
        paste(this.machine, await navigator.clipboard.readText()),
      ),
    // The window has no need of these.
    sound: () => this.speaker.toggle(),
    keyboard: () => this.views.toggleKeyboard(),
    edit: () => this.views.show("desk"),
    play: () => this.views.show("play"),
    skip: () => this.skipAhead(),
    power: () => this.machine.switchOffAndOn(),
  };

  constructor(
    private readonly machine: Machine,
    private readonly screen: Screen,
    private readonly speaker: Speaker,
    private readonly views: Views,
    otherActions: HostActions,
  ) {
    Object.assign(this.hostActions, otherActions);
    this.letters.value = own.get("letters") ?? "";
    this.letters.selectedIndex = Math.max(0, this.letters.selectedIndex);
    machine.setLetters(this.letters.selectedIndex);
    this.letters.addEventListener("change", () => {
      machine.setLetters(this.letters.selectedIndex);
      own.set("letters", this.letters.value);
    });
    for (const button of this.buttons) {
      button.addEventListener("click", (event) => {
        button.closest("dialog")?.close();
        // After a click the keys should go on reaching the machine; after Tab, they should not.
        if (event.detail > 0 && (views.isPlaying || button.closest("#machine"))) screen.focus();
        this.act(button.dataset.action ?? "");
      });
    }
    byId("action-list").append(
      ...machine.actions
        .filter(({ name }) => !["help", "letters"].includes(name))
        .sort((a, b) => placeOf(a) - placeOf(b))
        .map((action) => this.makeEntry(action.name, action.summary, keyOf(action))),
      this.makeEntry("power", "switch off and on", ""),
    );
  }

  act(name: string): void {
    const hostAction = this.hostActions[name];
    if (hostAction) hostAction();
    else this.machine.act(name);
  }

  /** Offers to skip the next so many T-states, for as long as the program that has just begun runs. */
  offerToSkip(tStates: number): void {
    this.slowUntil = this.machine.status().clock + tStates;
    this.slowLaunch = this.machine.launch;
  }

  update(status: Status): void {
    if (status.letters !== this.letters.selectedIndex) {
      this.letters.selectedIndex = status.letters;
      own.set("letters", this.letters.value);
    }
    this.followSkipping(status);
    setText(byId("speed"), status.speed + (status.rawKeys ? ", raw keys" : ""));
    setText(byId("title"), status.program === "" ? "Nascom 2" : `${status.program} – Nascom 2`);
    setText(byId("tape"), status.tape);
    setText(byId("message"), status.message);
    byId("led").classList.toggle("lit", status.led);
    const pressed: Partial<Record<string, boolean>> = {
      pause: status.paused,
      "full-speed": status.fullSpeed,
      sound: this.speaker.isOn,
      keyboard: this.views.hasKeyboard,
    };
    for (const button of this.buttons) {
      const isPressed = pressed[button.dataset.action ?? ""];
      if (isPressed !== undefined) setPressed(button, isPressed);
    }
  }

  private makeEntry(name: string, summary: string, key: string): HTMLElement {
    const act = () => {
      dialog("actions").close();
      this.screen.focus();
      this.act(name);
    };
    const keys = key === "" ? [] : [make("kbd", "", key)];
    return make("li", "", makeButton(act, make("span", "", capitalised(summary)), ...keys));
  }

  private followSkipping(status: Status): void {
    const isOver = status.clock >= this.slowUntil || status.waitsForKey;
    if (isOver || this.machine.launch !== this.slowLaunch) this.slowUntil = 0;
    if (this.isSkipping && this.slowUntil === 0 && status.fullSpeed) this.machine.act("full-speed");
    this.isSkipping &&= this.slowUntil > 0 && status.fullSpeed;
    setHidden(byId("skip"), this.slowUntil === 0 || status.fullSpeed);
  }

  private skipAhead(): void {
    if (this.machine.status().paused) this.machine.act("pause");
    this.machine.act("full-speed");
    this.isSkipping = true;
  }

  private saveSnapshot(): void {
    this.snapshot = this.machine.snapshot();
    download("nascom.snapshot", this.snapshot);
    this.machine.say("snapshot saved: Shift-F2 restores it");
  }

  private restoreSnapshot(): void {
    if (this.snapshot) this.machine.restore(this.snapshot);
    this.machine.say(this.snapshot ? "restored" : "no snapshot yet: F2 saves one, F3 opens one");
  }

  private async saveScreenshot(): Promise<void> {
    const png = await this.screen.screenshot();
    if (png) download("nascom.png", png);
    this.machine.say(png ? "screenshot saved" : "the browser cannot make a screenshot");
  }

  private async copy(): Promise<void> {
    await navigator.clipboard.writeText(this.machine.screenText());
    this.machine.say("the screen has been copied");
  }

  private async ifAllowed(what: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch {
      this.machine.say(`the browser does not let the page ${what}`);
    }
  }
}
