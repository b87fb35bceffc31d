// What the browser keeps. docs/web.md defines the format, which must be read for ever.

const PREFIX = "nascom.1.";
export const MAX_SNAPSHOT_SIZE = 1 << 20;
export const UNTITLED = "untitled";
const MOST_EARLIER = 20;
const MOST_EARLIER_LENGTH = 1 << 20;

type Key = "text" | "name" | "machine" | "link" | "earlier" | "colour" | "sound" | "keyboard";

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
  constructor(private readonly storage: () => Storage) {}

  get(key: Key): string | undefined {
    try {
      return this.storage().getItem(PREFIX + key) ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** Undefined removes the key. Returns whether it was done. */
  set(key: Key, value: string | undefined): boolean {
    try {
      if (value === undefined) this.storage().removeItem(PREFIX + key);
      else this.storage().setItem(PREFIX + key, value);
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

export function isAboutProgram(event: StorageEvent): boolean {
  return event.key === `${PREFIX}text` || event.key === `${PREFIX}name`;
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
