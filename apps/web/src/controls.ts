// The status line, the machine's buttons, and the actions that the player leaves to its host.
import { byId, capitalised, download, make, makeButton, setPressed, setText } from "./dom";
import { paste } from "./keys";
import type { Machine } from "./machine";
import type { Opener } from "./opener";
import type { Screen } from "./screen";
import type { Speaker } from "./speaker";
import { own } from "./store";
import type { Action, Bytes } from "./wasm";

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
  private readonly dialog = byId("actions-dialog", HTMLDialogElement);
  private readonly keypad = byId("keypad");
  private readonly buttons = [...document.querySelectorAll<HTMLElement>("[data-action]")];
  private snapshot: Bytes | undefined;

  private readonly hostActions: Partial<Record<string, () => unknown>> = {
    help: () => this.dialog.showModal(),
    "save-snapshot": () => this.saveSnapshot(),
    "restore-snapshot": () => this.restoreSnapshot(),
    open: () => this.opener.pick("start"),
    "insert-tape": () => this.opener.pick("insert"),
    "full-screen": () => this.ifAllowed("fill the screen", () => this.screen.toggleFullScreen()),
    colour: () => this.screen.nextColour(),
    screenshot: () => this.saveScreenshot(),
    copy: () => this.ifAllowed("copy", () => this.copy()),
    paste: () =>
      this.ifAllowed("read the clipboard", async () =>
        paste(this.machine, await navigator.clipboard.readText()),
      ),
    // The window has no need of these.
    sound: () => this.speaker.toggle(),
    keyboard: () => this.toggleKeypad(),
    power: () => this.machine.switchOffAndOn(),
  };

  constructor(
    private readonly machine: Machine,
    private readonly screen: Screen,
    private readonly speaker: Speaker,
    private readonly opener: Opener,
  ) {
    this.keypad.hidden = own.get("keyboard") === "off";
    for (const button of this.buttons) {
      button.addEventListener("click", (event) => {
        // After a click the keys should go on reaching the machine; after Tab, they should not.
        if (event.detail > 0 && button.closest("#machine")) screen.focus();
        this.act(button.dataset.action ?? "");
      });
    }
    byId("action-list").append(
      ...machine.actions
        .filter(({ name }) => name !== "help")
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

  update(): void {
    const status = this.machine.status();
    setText(byId("speed"), status.speed + (status.rawKeys ? ", raw keys" : ""));
    setText(byId("tape"), status.tape);
    setText(byId("message"), status.message);
    byId("led").classList.toggle("lit", status.led);
    const pressed: Partial<Record<string, boolean>> = {
      pause: status.paused,
      "full-speed": status.fullSpeed,
      sound: this.speaker.isOn,
      keyboard: !this.keypad.hidden,
    };
    for (const button of this.buttons) {
      const isPressed = pressed[button.dataset.action ?? ""];
      if (isPressed !== undefined) setPressed(button, isPressed);
    }
  }

  private makeEntry(name: string, summary: string, key: string): HTMLElement {
    const act = () => {
      this.dialog.close();
      this.screen.focus();
      this.act(name);
    };
    const keys = key === "" ? [] : [make("kbd", "", key)];
    return make("li", "", makeButton(act, make("span", "", capitalised(summary)), ...keys));
  }

  private toggleKeypad(): void {
    this.keypad.hidden = !this.keypad.hidden;
    own.set("keyboard", this.keypad.hidden ? "off" : "on");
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
