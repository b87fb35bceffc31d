// The Share dialog, which makes a link to whatever is running.
import type { Pad } from "../console/pad";
import { listingOf, type Source } from "../core/files";
import type { Machine } from "../core/machine";
import { encode, Refusal } from "../core/wasm";
import { byId, dialog, download, onClick, setText } from "../dom";
import type { Work } from "../editor/work";
import { addressWith } from "./arrival";
import { type Link, toFragment } from "./link";

/** Many chat and mail programs cut a link at about this length. */
const LONG_LINK = 2000;

const frameOf = (address: string) =>
  `<iframe src="${address.replaceAll("&", "&amp;")}" title="Nascom 2" width="640" height="560" ` +
  `style="max-width: 100%; border: 0" allow="fullscreen"></iframe>`;

export class Sharing {
  private readonly what = byId("share-what", HTMLSelectElement);
  private readonly form = byId("share-form", HTMLSelectElement);
  private readonly field = byId("link", HTMLInputElement);
  private contents: Link["content"][] = [];
  /** Counts the links that have been begun, so that a slow one does not replace a later one. */
  private begun = 0;

  constructor(
    private readonly machine: Machine,
    private readonly work: Work,
    private readonly pad: Pad,
  ) {
    for (const list of [this.what, this.form])
      list.addEventListener("change", () => void this.make());
    onClick("copy-link", () => void this.copy());
    onClick("share-download", () => {
      for (const { name, bytes } of this.sources()) download(name, bytes);
    });
  }

  /** `isEditing` says that the editor is in sight. */
  async show(isEditing: boolean): Promise<void> {
    const { machine, work } = this;
    const launch = machine.launch?.isFromEditor ? undefined : machine.launch;
    const { name, text } = work.program;
    const parts = machine.chosenParts();
    const choices = {
      file: launch && {
        label: `${launch.files.map(({ name, item }) => (item ? `${name}: ${item}` : name)).join(", ")}`,
        content: machine.upToDate(launch),
      },
      editor: text.trim() !== "" && {
        label: "The program in the editor",
        // Format 1 is shorter, and older copies of the page read it too.
        content: parts.length > 0 ? { files: [listingOf(`${name}.bas`, text)], parts } : text,
      },
      machine: {
        label: "The machine, as it is now",
        content: { files: [{ name: "nascom.snapshot", bytes: machine.snapshot() }] },
      },
    };
    const offered = Object.entries(choices).flatMap(([key, choice]) =>
      choice ? { key, ...choice } : [],
    );
    this.contents = offered.map(({ content }) => content);
    this.what.replaceChildren(...offered.map(({ key, label }) => new Option(label, key)));
    const isOfEditor = isEditing && work.isLatest ? true : !launch && machine.holds(work.listing);
    this.what.value = choices.editor && isOfEditor ? "editor" : launch ? "file" : "machine";

    const isMade = await this.make();
    dialog("share").showModal();
    if (isMade) await this.copy();
  }

  private sources(): Source[] {
    const content = this.contents[this.what.selectedIndex];
    if (typeof content !== "string") return content.files;
    return [{ name: `${this.work.program.name}.bas`, bytes: encode(content) }];
  }

  private async make(): Promise<boolean> {
    const content = this.contents[this.what.selectedIndex];
    const isEmbedded = this.form.value === "embed";
    const number = ++this.begun;
    let link = "";
    let news = "";
    try {
      link = addressWith(await toFragment({ content, keys: this.pad.keys, isEmbedded }));
      if (link.length > LONG_LINK && !isEmbedded) {
        news = `It has ${link.length} characters, which some chat programs will cut short.`;
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      news = `This is too big for a link: ${error.message}.`;
    }
    if (number !== this.begun) return false;
    this.field.value = isEmbedded && link !== "" ? frameOf(link) : link;
    byId("link-field").hidden = link === "";
    byId("share-instead").hidden = news === "";
    setText(
      byId("link-trouble"),
      news && `${news} You can send it as a file, for the other person to open here.`,
    );
    setText(byId("link-news"), "");
    return link !== "";
  }

  private async copy(): Promise<void> {
    this.field.select();
    this.field.scrollLeft = 0;
    try {
      await navigator.clipboard.writeText(this.field.value);
      setText(byId("link-news"), "Copied.");
    } catch {
      setText(byId("link-news"), "Copy it from the box.");
    }
  }
}
