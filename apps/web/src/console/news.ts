// What is new on the screen, for a screen reader to say.

/** Graphics would be read out by their Unicode names, one at a time. */
function wordsOf(screen: string): string[] {
  const rows = screen.split("\n").map((row) => row.replace(/[^!-~]+/g, " ").trim());
  return rows.filter((row) => row !== "");
}

/** A row that has only moved is not new, and of a row that has grown only the growth is. */
export function newRows(before: string, after: string): string[] {
  const unmatched = wordsOf(before);
  const fresh = wordsOf(after).filter((row) => {
    const same = unmatched.indexOf(row);
    if (same >= 0) unmatched.splice(same, 1);
    return same < 0;
  });
  const grown = unmatched.at(-1);
  if (grown !== undefined && fresh[0]?.startsWith(grown)) {
    fresh[0] = fresh[0].slice(grown.length).trim();
  }
  return fresh;
}
