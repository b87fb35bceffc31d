// What a file holds, with the health of each block on a tape.
import { byId, dialog, make, makeButton, setText } from "../dom";
import type { Block, Item, Opened } from "../core/files";

/** `item` is as Source takes it. */
export interface Uses {
  start(item: string): void;
  startAt(item: string, address: number | null): void;
  edit(item: string): void;
  insert(): void;
}

const FORMATS: Partial<Record<string, string>> = {
  dump: "Memory dump",
  tape: "Tape",
  hex: "Intel HEX",
  raw: "Raw bytes",
  listing: "BASIC listing",
  recording: "Cassette recording",
  polydos: "PolyDos disk",
  nasdos: "NAS-DOS disk",
  cpm: "CP/M disk",
  snapshot: "Snapshot",
};

const KINDS = {
  memory: "Machine code or data",
  basic: "BASIC program",
  array: "BASIC array",
  pascal: "Pascal source",
  data: "Data",
};

const HEALTHS = { good: "", repaired: "+", bad: "×", missing: "?" };

export const hex = (value: number, digits = 4) =>
  value.toString(16).toUpperCase().padStart(digits, "0");
const range = (address: number, size: number) => `${hex(address)}-${hex(address + size - 1)}`;
const counted = (count: number, what: string) => `${count} ${what}${count === 1 ? "" : "s"}`;

function timeOf(seconds: number): string {
  const tenths = Math.round(seconds * 10);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`;
}

function factsOf({ lines, size, kind, ranges, start, start_is_guess, damaged }: Item): string {
  const where = ranges.slice(0, 3).map(({ address, size }) => range(address, size));
  return [
    lines !== null && counted(lines, "line"),
    counted(size, "byte"),
    kind === "memory" && where.join(" ") + (ranges.length > where.length ? " …" : ""),
    start !== null && `${start_is_guess ? "probably starts" : "starts"} at ${hex(start)}`,
    damaged && "damaged",
  ]
    .filter(Boolean)
    .join(" · ");
}

function makeTable(blocks: Block[]): HTMLElement {
  const hasTimes = blocks.some(({ seconds }) => seconds !== null);
  const row = (tag: "th" | "td", health: string, cells: string[]) =>
    make("tr", health, ...cells.slice(0, hasTimes ? 4 : 3).map((cell) => make(tag, "", cell)));
  return make(
    "table",
    "",
    row("th", "", ["Block", "Addresses", "Health", "Time"]),
    ...blocks.map(({ number, address, size, health, seconds }) =>
      row("td", health, [
        hex(number, 2),
        address !== null && size ? range(address, size) : "",
        health,
        seconds === null ? "" : timeOf(seconds),
      ]),
    ),
  );
}

function makeBlocks(blocks: Block[]): HTMLElement {
  const tally = Object.keys(HEALTHS)
    .map((health) => [blocks.filter((block) => block.health === health).length, health] as const)
    .filter(([count]) => count > 0)
    .map(([count, health]) => `${count} ${health}`);
  const strip = make(
    "span",
    "strip",
    ...blocks.map(({ health }) => make("i", health, HEALTHS[health])),
  );
  strip.setAttribute("aria-hidden", "true");
  const summary = `${counted(blocks.length, "block")}: ${tally.join(", ")}`;
  const details = make("details", "", make("summary", "", summary, strip));
  details.addEventListener("toggle", () => details.append(makeTable(blocks)), { once: true });
  return details;
}

function makeItem(item: Item, index: number, all: Item[], uses: Uses): HTMLElement {
  const isNamed = item.name && all.filter(({ name }) => name === item.name).length === 1;
  const key = isNamed ? (item.name ?? "") : String(index + 1);
  const kind = item.rom === null ? KINDS[item.kind] : `ROM image (${item.rom})`;
  const title = item.name ? `${kind} “${item.name}”` : kind;
  const button = (label: string, use: () => void) => {
    const button = makeButton(() => (dialog("report").close(), use()), label);
    button.setAttribute("aria-label", `${label} ${title}`);
    return button;
  };
  const isProgram = item.kind === "basic" || item.kind === "memory";
  const heading = make(
    "div",
    "item",
    make("p", "", make("strong", "", title), make("span", "", factsOf(item))),
    ...(item.kind === "memory" ? [button("Start at…", () => uses.startAt(key, item.start))] : []),
    ...(item.kind === "basic" ? [button("Edit", () => uses.edit(key))] : []),
    ...(isProgram ? [button("Start", () => uses.start(key))] : []),
  );
  return make("li", "", heading, ...(item.blocks.length > 0 ? [makeBlocks(item.blocks)] : []));
}

export function fillReport({ source, report, warnings }: Opened, uses: Uses): void {
  const facts = [FORMATS[report.format], report.title, report.damaged && "damaged"];
  setText(byId("report-name"), source.name);
  setText(byId("report-format"), facts.filter(Boolean).join(", "));
  byId("report-items").replaceChildren(
    ...report.files.map((item, index, all) => makeItem(item, index, all, uses)),
  );
  byId("report-warnings").replaceChildren(
    ...warnings.map(({ line, message }) =>
      make("li", "", line > 0 ? `Line ${line}: ` : "", message),
    ),
  );
  const insert = byId("report-insert");
  insert.hidden = report.format !== "tape" && report.format !== "recording";
  insert.onclick = () => (dialog("report").close(), uses.insert());
  document.body.classList.add("has-file");
}
