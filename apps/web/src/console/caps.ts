// The keys of the Nascom 2, as the keyboard and the pad on the page draw and press them.
import { type Machine, Motion, SPECIAL_KEYS } from "../core/machine";

export interface Cap {
  /** As nascom_find_key takes it. */
  name: string;
  legend: string;
  shiftLegend?: string;
  /** For a screen reader, if the legend will not do. */
  label?: string;
  /** What it types, alone and with SHIFT. A modifier types nothing. */
  characters?: [number, number];
  /** In keys. */
  width?: number;
}

const LINE_FEED = 0x0a;

/** The Nascom draws these two codes in its own way. */
const drawn = (character: string) => character.replace("#", "£").replace("^", "↑");

/** Each word is a letter, or what a key gives alone and with SHIFT. */
function caps(words: string): Cap[] {
  return words.split(" ").map(([name, shifted = name]) => ({
    name,
    legend: name,
    shiftLegend: shifted === name ? undefined : drawn(shifted),
    characters: [name.toLowerCase().charCodeAt(0), shifted.charCodeAt(0)],
  }));
}

function special(name: string, legend: string, label: string, code: number, more = {}): Cap {
  return { name, legend, label, characters: [code, code], ...more };
}

const modifier = (name: string, width: number): Cap => ({ name, legend: name, width });
const { Backspace, Enter, Escape, Home, ArrowLeft, ArrowRight, ArrowUp, ArrowDown } = SPECIAL_KEYS;

export const ROWS: Cap[][] = [
  caps(`1! 2" 3# 4$ 5% 6& 7' 8( 9) 0^ -= [\\ ]_`),
  [
    ...caps("Q W E R T Y U I O P @"),
    special("BS", "BS", "Backspace", Backspace, { shiftLegend: "CS", width: 1.6 }),
  ],
  [
    ...caps("A S D F G H J K L ;+ :*"),
    special("ENTER", "ENTER", "Enter", Enter, {
      shiftLegend: "ESC",
      characters: [Enter, Escape],
      width: 2,
    }),
  ],
  [modifier("SHIFT", 1.6), ...caps("Z X C V B N M ,< .> /?"), modifier("SHIFT", 1.6)],
  [
    modifier("CTRL", 1.5),
    modifier("GRAPH", 1.8),
    special("LEFT", "←", "Left", ArrowLeft),
    special("UP", "↑", "Up", ArrowUp),
    special("SPACE", "", "Space", 0x20, { width: 4.5 }),
    special("DOWN", "↓", "Down", ArrowDown),
    special("RIGHT", "→", "Right", ArrowRight),
    special("CH", "CH", "Cursor home", Home, {
      shiftLegend: "LF",
      characters: [Home, LINE_FEED],
      width: 1.2,
    }),
  ],
];

export function findCap(name: string): Cap | undefined {
  return ROWS.flat().find((cap) => cap.name === name);
}

export interface Modifiers {
  shift?: boolean;
  control?: boolean;
  graph?: boolean;
}

/** Returns what lets the key go. Characters wait their turn, so none is lost on a busy machine. */
export function press(machine: Machine, cap: Cap, modifiers: Modifiers = {}): () => void {
  const { name, characters } = cap;
  if (!characters || machine.status().rawKeys) {
    machine.matrixKey(name, true);
    return () => machine.matrixKey(name, false);
  }
  const character = characters[modifiers.shift ? 1 : 0];
  const key = { character, position: characters[0], ...modifiers };
  machine.key({ ...key, motion: Motion.press });
  return () => machine.key({ ...key, motion: Motion.release });
}
