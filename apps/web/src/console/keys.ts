// The visitor's own keyboard. Keys go to a text field that lies over the screen, because only a
// field hears of dead keys and pastes in every browser.
import { byId } from "../dom";
import { type Machine, Motion, SPECIAL_KEYS } from "../core/machine";

const MAX_PASTE_LENGTH = 1 << 20;

/** What these keys give alone on a US keyboard. */
const POSITIONS: Partial<Record<string, string>> = {
  Space: " ",
  Minus: "-",
  Equal: "=",
  BracketLeft: "[",
  BracketRight: "]",
  Backslash: "\\",
  Semicolon: ";",
  Quote: "'",
  Backquote: "`",
  Comma: ",",
  Period: ".",
  Slash: "/",
  NumpadDecimal: ".",
};

function specialKey({ key, code }: KeyboardEvent): number {
  const isSpecial = Object.hasOwn(SPECIAL_KEYS, key) && !(key === "Alt" && code === "AltRight");
  return isSpecial ? SPECIAL_KEYS[key as keyof typeof SPECIAL_KEYS] : 0;
}

function positionOf(event: KeyboardEvent): number {
  const plain = /^(?:Key|Digit|Numpad)(.)$/.exec(event.code)?.[1] ?? POSITIONS[event.code];
  return specialKey(event) || (plain?.toLowerCase().charCodeAt(0) ?? 0);
}

/** Windows reports AltGr as Ctrl with Alt. */
function hasControl(event: KeyboardEvent): boolean {
  return event.ctrlKey && !event.altKey && !event.getModifierState("AltGraph");
}

function characterOf(event: KeyboardEvent): number {
  return [...event.key].length > 1 ? specialKey(event) : (event.key.codePointAt(0) ?? 0);
}

/** Shortcuts go by the layout's letter, and by position only where it has no Latin ones. */
function isLetter(event: KeyboardEvent, letter: string): boolean {
  if (event.key.length !== 1) return false;
  const isLatin = event.key <= "~";
  return (isLatin ? event.key.toLowerCase() : String.fromCharCode(positionOf(event))) === letter;
}

function actionOf(event: KeyboardEvent, machine: Machine): string | undefined {
  const isCommand = event.metaKey || (event.ctrlKey && event.shiftKey);
  if (isCommand && isLetter(event, "c")) return "copy";
  if (event.altKey && event.key === "Enter") return "full-screen";
  if (event.ctrlKey || event.altKey || event.metaKey) return undefined;
  return machine.actions.find(
    ({ functionKey, shift }) => event.key === `F${functionKey}` && shift === event.shiftKey,
  )?.name;
}

/** Tab must always lead out of the screen, and a paste comes back as an event of its own. */
function isForBrowser(event: KeyboardEvent): boolean {
  const isPaste =
    (hasControl(event) && isLetter(event, "v")) || (event.shiftKey && event.key === "Insert");
  const isZoom = hasControl(event) && /^[-+=0]$/.test(event.key);
  return event.key === "Tab" || event.metaKey || event.isComposing || isPaste || isZoom;
}

export function paste(machine: Machine, text: string): void {
  if (text.length <= MAX_PASTE_LENGTH) machine.paste(text);
  else machine.say("that is too long to paste: the limit is 1 MiB");
}

export function setUpKeys(machine: Machine, act: (name: string) => void): void {
  const field = byId("keys", HTMLTextAreaElement);

  field.addEventListener("keydown", (event) => {
    const action = actionOf(event, machine);
    if (action !== undefined) {
      event.preventDefault();
      if (!event.repeat || action === "step-back") act(action);
      return;
    }
    const character = characterOf(event);
    if (isForBrowser(event) || (character === 0 && !machine.status().rawKeys)) return;
    event.preventDefault();
    machine.key({
      motion: event.repeat ? Motion.repeat : Motion.press,
      character,
      position: positionOf(event),
      shift: event.shiftKey,
      control: hasControl(event),
    });
  });
  field.addEventListener("keyup", (event) => {
    // macOS reports no release of a key that comes up while Command is down.
    if (event.key === "Meta") machine.releaseKeys();
    machine.key({ motion: Motion.release, character: 0, position: positionOf(event) });
  });
  field.addEventListener("blur", () => machine.releaseKeys());

  field.addEventListener("paste", (event) => {
    event.preventDefault();
    paste(machine, event.clipboardData?.getData("text/plain") ?? "");
  });
  const takeComposed = () => {
    for (const character of field.value.replaceAll("\n", "\r")) {
      machine.key({ motion: Motion.tap, character: character.codePointAt(0) ?? 0 });
    }
    field.value = "";
  };
  field.addEventListener("compositionend", takeComposed);
  field.addEventListener("input", (event) => {
    if (!(event as InputEvent).isComposing) takeComposed();
  });
}
