// How a visitor arrives: at their own work, or by a link. A shared program has a store of its own,
// so that the visitor's work is not touched.
import type { Launch, Machine } from "../core/machine";
import { byId, onClick } from "../dom";
import { WELCOME } from "../editor/examples";
import { isWorthKeeping, type Work } from "../editor/work";
import { complain, explain } from "../notice";
import type { View } from "../views";
import { fromFragment, isForEmbedding, type Link } from "./link";
import { addEarlier, forgetVisit, nowhere, own, type Program, type Store, visit } from "./store";

const SHARED = "shared";
/** The tab's history has this once its link has been opened, so a reload does not start afresh. */
const VISITED = "visited";

export interface Arrival {
  store: Store;
  program: Program;
  view: View;
  keys: string | undefined;
  /** The link has just been opened. Its files have been started; its text is yet to be run. */
  isFresh: boolean;
}

export function addressWith(fragment: string): string {
  const address = new URL(location.href);
  address.hash = fragment;
  return address.href;
}

/** Says what is wrong with a bad link, and takes it out of the address. */
async function readLink(
  tryOut: (launch: Launch) => unknown,
  fallback = "",
): Promise<Link | undefined> {
  const fragment = location.hash.slice(1);
  try {
    const link = fragment === "" ? undefined : await fromFragment(fragment);
    if (typeof link?.content === "object") tryOut(link.content);
    return link;
  } catch (error) {
    explain("Cannot open the link", error);
    history.replaceState(fallback === "" ? null : VISITED, "", addressWith(fallback));
    return undefined;
  }
}

function returnTo(store: Store, program: Program): Arrival {
  const view = store.get("view") ?? (store === own ? "desk" : "play");
  return {
    store,
    program: store.program() ?? program,
    view: view === "play" ? view : "desk",
    keys: store.get("pad"),
    isFresh: false,
  };
}

export async function arrive(machine: Machine): Promise<Arrival> {
  const fragment = location.hash.slice(1);
  const link = await readLink((launch) => machine.start(launch));
  const program = { name: SHARED, text: typeof link?.content === "string" ? link.content : "" };
  const fresh = { program, view: "play", keys: link?.keys, isFresh: link !== undefined } as const;
  if (isForEmbedding(fragment)) return { ...fresh, store: nowhere };
  if (link && history.state === VISITED && visit.get("link") === fragment) {
    return returnTo(visit, program);
  }
  const edited = visit.program();
  if (edited && isWorthKeeping(edited)) addEarlier(edited);
  forgetVisit();
  if (!link) return returnTo(own, WELCOME);
  visit.set("link", fragment);
  visit.set("pad", link.keys);
  history.replaceState(VISITED, "");
  return { ...fresh, store: visit };
}

/** Makes the shared program the visitor's own. Returns false if their text would be lost. */
function keep(work: Work): boolean {
  const mine = own.program();
  if (mine && work.program.text === "") work.replace(mine);
  else if (mine && isWorthKeeping(mine) && !addEarlier(mine)) {
    complain("This browser has no room to keep your own program as well.");
    return false;
  }
  for (const key of ["view", "pad", "drives"] as const) own.set(key, visit.get(key));
  forgetVisit();
  history.replaceState(null, "", addressWith(""));
  byId("visiting").hidden = true;
  return true;
}

/** `kept` is to move the work in hand to the visitor's own store. */
export function setUpVisiting(
  store: Store,
  work: Work,
  tryOut: (launch: Launch) => unknown,
  kept: () => void,
): void {
  const mine = own.program();
  byId("visiting").hidden = store !== visit;
  byId("visiting-own").hidden = !mine || !isWorthKeeping(mine);
  byId("go-home").hidden =
    !mine && own.get("machine") === undefined && own.get("view") === undefined;
  onClick("keep", () => keep(work) && kept());
  onClick("go-home", () => location.assign(addressWith("")));
  byId("unframed", HTMLAnchorElement).href = location.href.replace(/&embed\b[^&]*/, "");

  // Starting the page again leaves nothing of one program, not even its rewind, in the other's.
  addEventListener("hashchange", () => {
    const isLeaving = location.hash === "";
    void readLink(tryOut, visit.get("link")).then((link) => {
      if (link !== undefined || isLeaving) location.reload();
    });
  });
}
