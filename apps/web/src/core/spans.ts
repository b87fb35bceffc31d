// Finds what to highlight in a line of a listing, from the tokens that the core makes of it.
import type { Core } from "./wasm";

export type Kind =
  "label" | "keyword" | "buried" | "operator" | "string" | "data" | "remark" | "separator";

export interface Span {
  from: number;
  to: number;
  kind: Kind;
}

interface Token {
  from: number;
  to: number;
  /** A keyword's spelling, or else the one character. */
  text: string;
  isKeyword: boolean;
}

/** An escape is one character, which is no part of any keyword. */
const CHARACTERS = /\\x[\dA-Fa-f]{2}|./gsu;
const NO_LETTER = "\\".charCodeAt(0);
const UNKNOWN = "?".charCodeAt(0);

function codeOf(core: Core, character: string): number {
  if (character.charCodeAt(0) < 0x80) return character.charCodeAt(0);
  const [code = NO_LETTER] = core.lend(character, (at, size) =>
    core.bytes((c) => c.codes_of_text(at, size)),
  );
  return code === UNKNOWN || code >= 0x80 ? NO_LETTER : code;
}

function tokenise(core: Core, line: string, start: number): Token[] {
  const characters = [...line.slice(start).matchAll(CHARACTERS)];
  const codes = Uint8Array.from(characters, ([character]) => codeOf(core, character));
  let count = 0;
  const result = core.lend(codes, (at, size) => core.bytes((c) => (count = c.tokenise(at, size))));
  const origins = new Uint32Array(result.buffer, 0, count);
  const place = (i: number) => (i < count ? start + characters[origins[i]].index : line.length);
  return Array.from(result.subarray(origins.byteLength), (token, i) => {
    const keyword = core.call((c) => c.keyword(token));
    const text = keyword ? core.textAt(keyword) : String.fromCharCode(token);
    return { from: place(i), to: place(i + 1), text, isKeyword: keyword !== 0 };
  });
}

function isLetter(token: Token | undefined): boolean {
  return token !== undefined && !token.isKeyword && /[A-Z]/.test(token.text);
}

/** A keyword with a letter on either side, as in SCORE, may well be a surprise. */
function kindOfKeyword(tokens: Token[], i: number): Kind {
  if (!/^[A-Z]/.test(tokens[i].text)) return "operator";
  return isLetter(tokens[i - 1]) && isLetter(tokens[i + 1]) ? "buried" : "keyword";
}

export function findSpans(core: Core, line: string): Span[] {
  const label = /^\s*\\?\d+/.exec(line)?.[0].length ?? 0;
  const spans: Span[] = label > 0 ? [{ from: 0, to: label, kind: "label" }] : [];
  const add = ({ from, to }: Token, kind: Kind) => {
    const last = spans.at(-1);
    if (last?.kind === kind && last.to === from) last.to = to;
    else spans.push({ from, to, kind });
  };

  const tokens = tokenise(core, line, label);
  let rest: "data" | "remark" | undefined;
  let inString = false;
  tokens.forEach((token, i) => {
    if (rest === "remark") {
      add(token, rest);
    } else if (inString || token.text === '"') {
      inString = inString !== (token.text === '"');
      add(token, "string");
    } else if (token.isKeyword) {
      add(token, kindOfKeyword(tokens, i));
      rest = token.text === "REM" ? "remark" : token.text === "DATA" ? "data" : undefined;
    } else if (token.text === ":") {
      add(token, "separator");
      rest = undefined;
    } else if (rest) {
      add(token, rest);
    } else if (token.text === "," || token.text === ";") {
      add(token, "separator");
    }
  });
  return spans;
}

/** The spelling of the keyword at a place in a line, or else of the nearest one before it. */
export function keywordAt(core: Core, line: string, place: number): string | undefined {
  const keywords = tokenise(core, line, 0).filter(({ isKeyword }) => isKeyword);
  const isWord = ({ text }: Token) => /^[A-Z]/.test(text);
  const touched = keywords.filter(({ from, to }) => from <= place && place <= to);
  const earlier = keywords.filter((token) => token.from < place && isWord(token));
  return (touched.find(isWord) ?? touched[0] ?? earlier.at(-1) ?? keywords.find(isWord))?.text;
}
