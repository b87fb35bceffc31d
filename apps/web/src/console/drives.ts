// The drives' lamps, and the Disks dialog: what is in each drive, and the shelf of changed disks.
import type { Source } from "../core/files";
import type { Drive, Machine } from "../core/machine";
import {
  byId,
  dateOf,
  dialog,
  download,
  make,
  makeButton,
  setHidden,
  setPressed,
  setText,
} from "../dom";
import type { Opener } from "../files/opener";
import type { Shelf, ShelvedDisk } from "../keeping/shelf";
import { attempt, inform } from "../notice";

const BLANK: Source = { name: "blank.dsk", bytes: new Uint8Array() };

function makeRow(title: string, summary: string, buttons: HTMLElement[]): HTMLElement {
  for (const button of buttons)
    button.setAttribute("aria-label", `${button.textContent}: ${title}`);
  const text = make("p", "", make("strong", "", title), make("span", "", summary));
  return make("li", "item", text, make("div", "buttons", ...buttons));
}

export class Drives {
  constructor(
    private readonly machine: Machine,
    private readonly shelf: Shelf,
    private readonly opener: Opener,
  ) {}

  update(): void {
    const lamps = this.machine.drives().flatMap(({ hasDisk, isActive }, number) => {
      return hasDisk ? `${number}${isActive ? "●" : "○"}` : [];
    });
    setHidden(byId("lamps"), lamps.length === 0);
    setText(byId("lamps"), lamps.join(" "));
  }

  async show(): Promise<void> {
    await this.fill();
    dialog("disks").showModal();
  }

  private async fill(): Promise<void> {
    const disks = await this.shelf.list();
    const drives = this.machine.drives();
    byId("no-drives").hidden = drives.length > 0;
    byId("drive-list").replaceChildren(...drives.map((drive, i) => this.makeDrive(drive, i)));
    byId("shelf").hidden = disks.length === 0;
    byId("shelf-list").replaceChildren(...disks.map((disk) => this.makeDisk(disk, drives.length)));
  }

  /** Does something to a drive, and shows the result. */
  private change(subject: string, work: () => void): void {
    attempt(subject, work);
    void this.fill();
  }

  private makeDrive({ name, hasDisk, isProtected, isChanged }: Drive, drive: number): HTMLElement {
    const { machine } = this;
    const title = `Drive ${drive}`;
    const button = (label: string, work: () => void) =>
      makeButton(() => this.change(title, work), label);
    const insert = (source: Source) =>
      this.change(source.name, () => machine.insertDisk(drive, source));
    const choose = makeButton(() => this.opener.pickFile(insert), "Insert…");
    if (!hasDisk)
      return makeRow(title, "empty", [choose, makeButton(() => insert(BLANK), "Blank")]);
    const protect = button("Protect", () => machine.protectDisk(drive, !isProtected));
    setPressed(protect, isProtected);
    return makeRow(title, isChanged ? `${name}, changed` : name, [
      choose,
      button("Download", () => download(name, machine.diskImage(drive))),
      protect,
      button("Eject", () => machine.ejectDisk(drive)),
    ]);
  }

  private makeDisk(disk: ShelvedDisk, driveCount: number): HTMLElement {
    const start = () => {
      dialog("disks").close();
      attempt(disk.name, () => this.opener.startSources([disk]));
    };
    const remove = async () => {
      await this.shelf.remove(disk);
      await this.fill();
      const take = () => void this.shelf.putBack(disk).then(() => this.fill());
      inform(`${disk.name} has been deleted.`, { label: "Put it back", take });
    };
    const drives = Array.from({ length: driveCount }, (_, drive) => new Option(`drive ${drive}`));
    const into = make("select", "", new Option("Put in…"), ...drives);
    into.hidden = driveCount === 0;
    into.onchange = () =>
      this.change(disk.name, () => this.machine.insertDisk(into.selectedIndex - 1, disk));
    const row = makeRow(disk.name, dateOf(disk.time), [
      makeButton(start, "Start"),
      into,
      makeButton(() => download(disk.name, disk.bytes), "Download"),
      makeButton(() => void remove(), "Delete"),
    ]);
    into.setAttribute("aria-label", `Put in a drive: ${disk.name}`);
    return row;
  }
}
