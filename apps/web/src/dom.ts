// Small helpers for the document. Text only ever goes in as text.

export function byId<T extends HTMLElement>(id: string, kind: new () => T): T;
export function byId(id: string): HTMLElement;
export function byId(id: string, kind: new () => HTMLElement = HTMLElement): HTMLElement {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no #${id}`);
  return element;
}

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  if (className !== "") element.className = className;
  element.append(...children);
  return element;
}

export function makeButton(onClick: () => void, ...children: (Node | string)[]): HTMLButtonElement {
  const button = make("button", "", ...children);
  button.type = "button";
  button.addEventListener("click", onClick);
  return button;
}

export function onClick(id: string, handler: () => void): void {
  byId(id).addEventListener("click", handler);
}

/** Writing the same text again would have a screen reader say it again. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setPressed(element: Element, pressed: boolean): void {
  if (element.getAttribute("aria-pressed") !== String(pressed)) {
    element.setAttribute("aria-pressed", String(pressed));
  }
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function download(name: string, data: BlobPart): void {
  const link = make("a", "");
  link.download = name;
  link.href = URL.createObjectURL(new Blob([data], { type: "application/octet-stream" }));
  link.click();
  // Nothing tells when the browser has taken the bytes.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function setHidden(element: HTMLElement, hidden: boolean): void {
  if (element.hidden !== hidden) element.hidden = hidden;
}

export function dateOf(time: number): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/** `id` is without its "-dialog". */
export function dialog(id: string): HTMLDialogElement {
  return byId(`${id}-dialog`, HTMLDialogElement);
}

export function isDialogOpen(): boolean {
  return document.querySelector("dialog[open]") !== null;
}

/** It is not called if another dialog has taken that one's place. */
export function onDialogClosed(handler: () => void): void {
  addEventListener("close", () => isDialogOpen() || handler(), { capture: true });
}

/** Any dialog closes by its cross, or by a click beside it. */
export function setUpDialogs(): void {
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
    let isBeside = false;
    dialog.addEventListener("pointerdown", (event) => (isBeside = event.target === dialog));
    dialog.addEventListener("click", (event) => {
      if (isBeside && event.target === dialog) dialog.close();
    });
  }
}
