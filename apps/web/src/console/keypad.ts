// The Nascom 2's keyboard, drawn on the page, for fingers and mice.
import type { Machine } from "../core/machine";
import { byId, make, setPressed } from "../dom";
import { type Cap, press, ROWS } from "./caps";

export class Keypad {
  private readonly element = byId("keypad");
  private readonly buttons = new Map<HTMLButtonElement, Cap>();
  /** Modifiers that a finger is on, and whether a key has been pressed meanwhile. */
  private readonly held = new Map<string, boolean>();
  /** Modifiers that have been tapped, and wait for the next key. */
  private readonly latched = new Set<string>();

  constructor(private readonly machine: Machine) {
    const rows = ROWS.map((row) => row.map((cap) => this.makeKey(cap)));
    this.element.append(...rows.map((row) => make("div", "row", ...row)));
    rows[0][0].tabIndex = 0;
    this.element.addEventListener("keydown", (event) => this.moveFocus(rows, event));
    // A long press holds the key down, and is no call for a menu.
    this.element.addEventListener("contextmenu", (event) => event.preventDefault());
    this.showModifiers();
  }

  private makeKey(cap: Cap): HTMLButtonElement {
    const { legend, shiftLegend, label = legend } = cap;
    const button = make("button", legend.length > 1 ? "key word" : "key", make("span", "", legend));
    if (shiftLegend) button.prepend(make("small", "", shiftLegend));
    button.type = "button";
    button.tabIndex = -1;
    button.dataset.key = cap.name;
    button.style.flexGrow = String(cap.width ?? 1);
    button.setAttribute("aria-label", shiftLegend ? `${label}, with shift ${shiftLegend}` : label);
    this.buttons.set(button, cap);

    let release: (() => void) | undefined;
    let wasPointedAt = false;
    button.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || release) return;
      button.setPointerCapture(event.pointerId);
      button.classList.add("down");
      wasPointedAt = true;
      release = this.press(cap);
    });
    const letGo = () => {
      button.classList.remove("down");
      release?.();
      release = undefined;
    };
    for (const type of ["pointerup", "pointercancel"]) button.addEventListener(type, letGo);
    // The focus stays where it is, so that the real keyboard still reaches the machine.
    button.addEventListener("mousedown", (event) => event.preventDefault());
    // A keyboard or a screen reader clicks without pointing.
    button.addEventListener("keydown", () => (wasPointedAt = false));
    button.addEventListener("click", () => {
      if (!wasPointedAt) this.press(cap)();
      wasPointedAt = false;
    });
    return button;
  }

  /** Returns what lets the key go. */
  private press(cap: Cap): () => void {
    const release = cap.characters ? this.pressKey(cap) : this.hold(cap.name);
    this.showModifiers();
    return () => {
      release();
      this.showModifiers();
    };
  }

  private hold(name: string): () => void {
    this.held.set(name, false);
    this.machine.matrixKey(name, true);
    return () => {
      this.machine.matrixKey(name, false);
      const wasTapped = this.held.get(name) === false;
      this.held.delete(name);
      // With raw keys a modifier may be a game's trigger, which must not stick.
      if (wasTapped && !this.latched.delete(name) && !this.machine.status().rawKeys) {
        this.latched.add(name);
      }
    };
  }

  private pressKey(cap: Cap): () => void {
    const [shift, control, graph] = ["SHIFT", "CTRL", "GRAPH"].map((name) => this.isActive(name));
    this.latched.clear();
    for (const name of this.held.keys()) this.held.set(name, true);
    return press(this.machine, cap, { shift, control, graph });
  }

  private isActive(name: string): boolean {
    return this.held.has(name) || this.latched.has(name);
  }

  private showModifiers(): void {
    this.element.classList.toggle("shifted", this.isActive("SHIFT"));
    for (const [button, cap] of this.buttons) {
      if (!cap.characters) setPressed(button, this.isActive(cap.name));
    }
  }

  /** The keyboard is one stop for Tab, and the arrows move within it. */
  private moveFocus(rows: HTMLButtonElement[][], event: KeyboardEvent): void {
    const down = Number(event.key === "ArrowDown") - Number(event.key === "ArrowUp");
    const right = Number(event.key === "ArrowRight") - Number(event.key === "ArrowLeft");
    const from = event.target as HTMLButtonElement;
    const row = rows.findIndex((row) => row.includes(from));
    if (down === 0 && right === 0) return;
    event.preventDefault();
    const within = <T>(list: T[], i: number) => list[Math.max(0, Math.min(list.length - 1, i))];
    const to = within(within(rows, row + down), rows[row].indexOf(from) + right);
    from.tabIndex = -1;
    to.tabIndex = 0;
    to.focus();
  }
}
