// The reference, which generate/reference.ts has made from the manual and put into index.html.
import { byId, dialog, make, onClick, setPressed } from "../dom";

const PAGES = ["basic", "monitor"];

function turnTo(page: string): void {
  for (const other of PAGES) {
    byId(`reference-${other}`).hidden = other !== page;
    setPressed(byId(`turn-to-${other}`), other === page);
  }
}

export function showReference(): void {
  dialog("reference").showModal();
}

/** The row of the BASIC page's tables that is about a keyword. */
function findRow(keyword: string): HTMLTableRowElement | undefined {
  const name = keyword.replace(/\($/, "");
  const names = (cell: Element) =>
    [...cell.querySelectorAll("code")].some(({ textContent }) =>
      textContent?.match(/[A-Z]+\$?|[^\w\s]/g)?.includes(name),
    );
  const rows = [...byId("reference-basic").querySelectorAll("tr")];
  return rows.find((row) => names(row.cells[0])) ?? rows.find(names);
}

/** Shows under the editor what a keyword does. */
export function explainKeyword(keyword: string | undefined): void {
  const row = keyword === undefined ? undefined : findRow(keyword);
  const paragraphs = row
    ? [...row.cells].map((cell) => make("p", "", ...cell.cloneNode(true).childNodes))
    : [make("p", "", "Put the cursor on a keyword, and ask again.")];
  // The rows for operators give only their order, which is in the table's heading.
  if (row?.closest("table")?.rows[0].cells[1].textContent === "") {
    const table = row.closest("table")?.cloneNode(true) as HTMLTableElement;
    table.rows[row.rowIndex].className = "meant";
    paragraphs.splice(0, Infinity, make("p", "", table));
  }
  byId("explanation-text").replaceChildren(...paragraphs);
  byId("explanation").hidden = false;
  byId("explanation").scrollIntoView({ block: "nearest" });
}

export function setUpReference(): void {
  for (const page of PAGES) onClick(`turn-to-${page}`, () => turnTo(page));
  turnTo(PAGES[0]);
  onClick("explanation-close", () => (byId("explanation").hidden = true));
}
