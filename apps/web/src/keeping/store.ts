// What the browser keeps in web storage. docs/internals/web-formats.md defines the formats, which
// must be read for ever.

export const UNTITLED = "untitled";
const MOST_EARLIER = 20;
const MOST_EARLIER_LENGTH = 1 << 20;

/** The format that brought in each key. */
const FORMATS = {
  text: 1,
  name: 1,
  machine: 1,
  link: 1,
  earlier: 1,
  colour: 1,
  sound: 1,
  keyboard: 1,
  view: 2,
  pad: 2,
  drives: 2,
  visit: 2,
  letters: 2,
};

type Key = keyof typeof FORMATS;

const nameOf = (key: Key) => `nascom.${FORMATS[key]}.${key}`;

export interface Program {
  name: string;
  text: string;
}

/** A text that has been replaced in the editor. `time` is in milliseconds since 1970. */
export interface Earlier extends Program {
  time: number;
}

/** A browser may forbid storage, or have no room left. Either way the page goes on. */
export class Store {
  constructor(
    private readonly storage: () => Pick<Storage, "getItem" | "setItem" | "removeItem">,
  ) {}

  get(key: Key): string | undefined {
    try {
      return this.storage().getItem(nameOf(key)) ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** Undefined removes the key. Returns whether it was done. */
  set(key: Key, value: string | undefined): boolean {
    try {
      if (value === undefined) this.storage().removeItem(nameOf(key));
      else this.storage().setItem(nameOf(key), value);
      return true;
    } catch {
      return false;
    }
  }

  program(): Program | undefined {
    const text = this.get("text");
    return text === undefined ? undefined : { name: this.get("name") ?? UNTITLED, text };
  }

  /** The text matters more than the machine, which makes room for it if it must. */
  setProgram({ name, text }: Program): boolean {
    const write = () => this.set("text", text) && this.set("name", name);
    return write() || (this.set("machine", undefined) && write());
  }
}

/** The visitor's own work and settings. */
export const own = new Store(() => localStorage);
/** What becomes of a shared program, for as long as its tab is open. */
export const visit = new Store(() => sessionStorage);
/** A frame in someone else's page keeps nothing. */
export const nowhere = new Store(() => ({ getItem: () => null, setItem() {}, removeItem() {} }));

/** Where the work in hand is kept. It changes when a shared program is made the visitor's own. */
export interface Place {
  store: Store;
}

export function forgetVisit(): void {
  for (const key of Object.keys(FORMATS)) visit.set(key as Key, undefined);
}

export function isAboutProgram(event: StorageEvent): boolean {
  return event.key === nameOf("text") || event.key === nameOf("name");
}

function isEarlier(value: unknown): value is Earlier {
  const { name, text, time } = (value ?? {}) as Partial<Earlier>;
  return typeof name === "string" && typeof text === "string" && typeof time === "number";
}

/** Newest first. */
export function earlierPrograms(): Earlier[] {
  try {
    return (JSON.parse(own.get("earlier") ?? "[]") as unknown[]).filter(isEarlier);
  } catch {
    return [];
  }
}

export function addEarlier({ name, text }: Program): boolean {
  const others = earlierPrograms().filter((other) => other.text !== text);
  let length = 0;
  const kept = [{ name, text, time: Date.now() }, ...others]
    .slice(0, MOST_EARLIER)
    .filter((program) => (length += program.text.length) <= MOST_EARLIER_LENGTH);
  return own.set("earlier", JSON.stringify(kept));
}
