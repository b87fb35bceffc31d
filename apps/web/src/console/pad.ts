// The pad: a few large keys, for playing a game by touch.
import type { Machine } from "../core/machine";
import { byId, dialog, make, onClick } from "../dom";
import type { Place } from "../keeping/store";
import { type Cap, findCap, press, ROWS } from "./caps";

/** The first four are a cross for one thumb, and the rest are buttons for the other. */
const PLACES = ["Left", "Right", "Up", "Down", "Button 1", "Button 2", "Button 3", "Button 4"];
const IN_CROSS = 4;
const USUAL_KEYS = "LEFT,RIGHT,UP,DOWN,SPACE,ENTER";

/** A name that is no key's leaves its place empty. */
function capsOf(keys: string): (Cap | undefined)[] {
  const names = keys.toUpperCase().split(",");
  const unescaped = (name = "") =>
    name.replace(/%([\dA-F]{2})/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  const caps = PLACES.map((_, place) => findCap(unescaped(names[place])));
  return caps.some(Boolean) ? caps : capsOf(USUAL_KEYS);
}

const nameOf = ({ label, legend }: Cap) => label ?? legend;

export class Pad {
  private readonly element = byId("pad");
  private readonly caps = new Map<Element, Cap>();
  /** For each finger on the pad, the key that it is on. */
  private readonly fingers = new Map<number, Element | undefined>();
  private readonly releases = new Map<Element, () => void>();

  /** `keys` is as a link has them: undefined for the usual ones. */
  constructor(
    private readonly machine: Machine,
    private readonly place: Place,
    public keys: string | undefined,
  ) {
    this.layOut();
    onClick("pad-usual", () => {
      this.choose(USUAL_KEYS);
      dialog("pad").close();
    });
    // A thumb may slide from one key to the next without being lifted.
    const follow = ({ pointerId, clientX, clientY }: PointerEvent) => {
      const key = document.elementFromPoint(clientX, clientY)?.closest("#pad .key");
      this.fingers.set(pointerId, key ?? undefined);
      this.update();
    };
    this.element.addEventListener("pointerdown", (event) => event.button === 0 && follow(event));
    addEventListener("pointermove", (event) => this.fingers.has(event.pointerId) && follow(event));
    for (const type of ["pointerup", "pointercancel"] as const) {
      addEventListener(type, ({ pointerId }) => this.fingers.delete(pointerId) && this.update());
    }
    for (const type of ["mousedown", "contextmenu"]) {
      this.element.addEventListener(type, (event) => event.preventDefault());
    }
  }

  showChoices(): void {
    const names = [...new Set(ROWS.flat().map(({ name }) => name))].sort(
      (a, b) => Number(a.length === 1) - Number(b.length === 1) || a.localeCompare(b),
    );
    const lists = capsOf(this.keys ?? USUAL_KEYS).map((cap) => {
      const list = make(
        "select",
        "",
        new Option("none", ""),
        ...names.map((name) => new Option(name)),
      );
      list.value = cap?.name ?? "";
      list.onchange = () => this.choose(lists.map(({ value }) => encodeURIComponent(value)).join());
      return list;
    });
    const labels = lists.map((list, i) => make("label", "", make("span", "", PLACES[i]), list));
    byId("pad-choices").replaceChildren(...labels);
    dialog("pad").showModal();
  }

  private choose(keys: string): void {
    keys = keys.replace(/,+$/, "");
    this.keys = keys === USUAL_KEYS ? undefined : keys;
    this.place.store.set("pad", this.keys);
    this.layOut();
  }

  private layOut(): void {
    this.caps.clear();
    const keys = capsOf(this.keys ?? USUAL_KEYS).map((cap) => {
      if (!cap) return make("span", "");
      const legend = cap.legend || cap.name;
      const key = make("button", legend.length > 1 ? "key word" : "key", legend);
      key.type = "button";
      key.dataset.pad = cap.name;
      key.setAttribute("aria-label", nameOf(cap));
      // A keyboard or a screen reader clicks without pointing.
      key.addEventListener("click", ({ detail }) => detail === 0 && press(this.machine, cap)());
      this.caps.set(key, cap);
      return key;
    });
    byId("pad-cross").replaceChildren(...keys.slice(0, IN_CROSS));
    byId("pad-buttons").replaceChildren(
      ...keys.slice(IN_CROSS).filter((key) => this.caps.has(key)),
    );
  }

  private update(): void {
    const touched = [...this.fingers.values()];
    for (const [key, release] of this.releases) {
      if (touched.includes(key)) continue;
      release();
      key.classList.remove("down");
      this.releases.delete(key);
    }
    for (const [key, cap] of this.caps) {
      if (!touched.includes(key) || this.releases.has(key)) continue;
      this.releases.set(key, press(this.machine, cap));
      key.classList.add("down");
    }
  }
}
