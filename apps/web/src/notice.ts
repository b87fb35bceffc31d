// The one message that needs the visitor's attention, with perhaps something to do about it.
import { byId, makeButton, onClick } from "./dom";
import { tell } from "./files";
import { Refusal } from "./wasm";

export interface Offer {
  label: string;
  take(): void;
}

function show(kind: string, text: string, offer?: Offer): void {
  const notice = byId("notice");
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

export function complain(text: string, offer?: Offer): void {
  show("trouble", text, offer);
}

export function dismiss(): void {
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
}
