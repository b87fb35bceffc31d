// Makes HTML of a page of the manual, for the Reference dialog.
import { Marked } from "marked";

const marked = new Marked({
  renderer: {
    // The dialog has the title, and so the rest go down a level.
    heading({ tokens, depth }) {
      return depth === 1 ? "" : `<h${depth + 1}>${this.parser.parseInline(tokens)}</h${depth + 1}>`;
    },
    // The other pages are not there to go to.
    link({ tokens }) {
      return this.parser.parseInline(tokens);
    },
  },
});

export function toHtml(markdown: string): string {
  return marked.parse(markdown, { async: false });
}
