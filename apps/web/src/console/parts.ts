// The Parts dialog: monitors, disk systems and cards, for when a file does not choose the right ones.
import type { Source } from "../core/files";
import { type Machine, type Part, Rom } from "../core/machine";
import { byId, dialog, make, onClick, setText } from "../dom";
import { attempt } from "../notice";

export class Parts {
  constructor(
    private readonly machine: Machine,
    pickFile: (use: (source: Source) => void) => void,
  ) {
    const offer = (id: string, install: (source: Source) => void, result: string) =>
      onClick(id, () => {
        dialog("parts").close();
        pickFile((source) => {
          install(source);
          machine.say(`${source.name} ${result}`);
        });
      });
    offer("parts-eprom", (source) => machine.installEprom(source), "is in read-only memory");
    offer("parts-disk-rom", (source) => machine.installDiskRom(source), "is the disk ROM");
    byId("part-list").append(...machine.parts().map((part) => this.makeEntry(part)));
  }

  show(): void {
    this.update();
    dialog("parts").showModal();
  }

  private update(): void {
    const boxes = byId("part-list").querySelectorAll("input");
    this.machine.parts().forEach(({ isFitted }, i) => (boxes[i].checked = isFitted));
    const roms = Object.entries(Rom).flatMap(([name, rom]) =>
      this.machine.hasRom(rom) ? name : [],
    );
    setText(byId("parts-roms"), roms.length > 0 ? `Images in use: ${roms.join(", ")}.` : "");
  }

  private makeEntry({ name, summary }: Part): HTMLElement {
    const box = make("input", "");
    box.type = "checkbox";
    box.addEventListener("change", () => {
      attempt(name, () => this.fit(name, box.checked));
      this.update();
    });
    const text = make("span", "", make("strong", "", name), make("span", "summary", summary));
    return make("li", "", make("label", "", box, text));
  }

  /** Starting the file again would only put back a part that has been taken out. */
  private fit(name: string, fits: boolean): void {
    const { machine } = this;
    const launch = machine.launch && machine.upToDate(machine.launch);
    machine.fit(name, fits);
    if (fits && launch && !launch.isFromEditor) machine.start({ ...launch, parts: [] });
  }
}
