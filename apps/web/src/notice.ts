// The one message that needs the visitor's attention, with perhaps something to do about it.
import { byId, makeButton, onClick, onDialogClosed } from "./dom";
import { tell } from "./core/files";
import { Refusal } from "./core/wasm";

export interface Offer {
  label: string;
  take(): void;
}

const MILLISECONDS_TO_READ = 8000;

let fading: ReturnType<typeof setTimeout> | undefined;

function show(kind: string, text: string, offer?: Offer): void {
  const notice = byId("notice");
  clearTimeout(fading);
  // All that is outside an open dialog is out of reach.
  (document.querySelector("dialog[open]") ?? document.body).append(notice);
  notice.dataset.kind = kind;
  notice.hidden = false;
  byId("notice-text").textContent = text;
  const take = () => {
    dismiss();
    offer?.take();
  };
  byId("notice-offer").replaceChildren(...(offer ? [makeButton(take, offer.label)] : []));
  announce(text);
}

export function inform(text: string, offer?: Offer): void {
  show("news", text, offer);
}

/** The same, for what is not worth leaving in the way of a game. */
export function mention(text: string, offer?: Offer): void {
  inform(text, offer);
  fading = setTimeout(dismiss, MILLISECONDS_TO_READ);
}

export function complain(text: string, offer?: Offer): void {
  show("trouble", text, offer);
}

let hasComplainedOfStorage = false;

export function complainOfStorage(): void {
  if (hasComplainedOfStorage) return;
  hasComplainedOfStorage = true;
  complain("This browser will not keep your work. Download it or share it to keep it.");
}

export function dismiss(): void {
  clearTimeout(fading);
  byId("notice").hidden = true;
}

/** Has a screen reader say `text` at once. */
export function announce(text: string): void {
  byId("alert").replaceChildren(text);
}

/** Shows why `subject` was refused. Any other error is a mistake of ours, and is thrown on. */
export function explain(subject: string, error: unknown, offer?: Offer): void {
  if (!(error instanceof Refusal)) throw error;
  complain(tell(subject, error), offer);
}

export function attempt(subject: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    explain(subject, error);
  }
}

export function setUpNotice(): void {
  onClick("notice-close", dismiss);
  onDialogClosed(() => document.body.append(byId("notice")));
}
