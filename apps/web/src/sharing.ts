// Making links, and arriving by one. A shared program has a store of its own, so that the
// visitor's work is not touched.
import { byId, onClick, setText } from "./dom";
import { WELCOME } from "./examples";
import { fromFragment, toFragment } from "./link";
import { complain, explain } from "./notice";
import { addEarlier, own, type Program, type Store, visit } from "./store";
import { isWorthKeeping, type Work } from "./work";

/** Many chat and mail programs cut a link at about this length. */
const LONG_LINK = 2000;

export interface Arrival {
  store: Store;
  program: Program;
  /** A link has just been opened, as opposed to reloaded. */
  runs: boolean;
}

function addressWith(fragment: string): string {
  const address = new URL(location.href);
  address.hash = fragment;
  return address.href;
}

/** Says what is wrong with a bad link, and takes it out of the address. */
async function readLink(fallback: string): Promise<string | undefined> {
  const fragment = location.hash.slice(1);
  try {
    return fragment === "" ? undefined : await fromFragment(fragment);
  } catch (error) {
    explain("Cannot open the link", error);
    history.replaceState(fallback === "" ? null : "visited", "", addressWith(fallback));
    return undefined;
  }
}

function forgetVisit(): void {
  for (const key of ["link", "text", "name", "machine"] as const) visit.set(key, undefined);
}

export async function arrive(): Promise<Arrival> {
  const text = await readLink("");
  const fragment = location.hash.slice(1);
  const edited = visit.program();
  if (text !== undefined && history.state === "visited" && visit.get("link") === fragment) {
    return { store: visit, program: edited ?? { name: "shared", text }, runs: false };
  }
  if (edited && isWorthKeeping(edited)) addEarlier(edited);
  forgetVisit();
  if (text === undefined) return { store: own, program: own.program() ?? WELCOME, runs: false };
  visit.set("link", fragment);
  history.replaceState("visited", "");
  return { store: visit, program: { name: "shared", text }, runs: true };
}

function keep(work: Work): void {
  const mine = own.program();
  if (mine && isWorthKeeping(mine) && !addEarlier(mine)) {
    return complain("This browser has no room to keep your own program as well.");
  }
  work.moveTo(own);
  forgetVisit();
  history.replaceState(null, "", addressWith(""));
  byId("visiting").hidden = true;
  work.editor.focus();
}

async function copyLink(): Promise<void> {
  const field = byId("link", HTMLInputElement);
  field.select();
  field.scrollLeft = 0;
  let news = "Copied.";
  try {
    await navigator.clipboard.writeText(field.value);
  } catch {
    news = "Copy it from the box.";
  }
  if (field.value.length > LONG_LINK) {
    news += ` It has ${field.value.length} characters, which some chat programs will cut short.`;
  }
  setText(byId("link-news"), news);
}

async function share(work: Work): Promise<void> {
  try {
    byId("link", HTMLInputElement).value = addressWith(await toFragment(work.program.text));
  } catch (error) {
    return explain("Cannot make the link", error);
  }
  setText(byId("link-news"), "");
  byId("share-dialog", HTMLDialogElement).showModal();
  await copyLink();
}

export function setUpSharing(work: Work): void {
  byId("visiting").hidden = work.isIn(own);
  onClick("share", () => void share(work));
  onClick("copy-link", () => void copyLink());
  onClick("keep", () => keep(work));
  onClick("go-home", () => location.assign(addressWith("")));

  // Starting the page again leaves nothing of one program, not even its rewind, in the other's.
  addEventListener("hashchange", () => {
    const isLeaving = location.hash === "";
    void readLink(work.isIn(own) ? "" : (visit.get("link") ?? "")).then((text) => {
      if (text !== undefined || isLeaving) location.reload();
    });
  });
}
