// The list from which the visitor picks one of a ZIP file's programs.
import type { Member } from "../core/archive";
import { byId, make, makeButton } from "../dom";

const STARTABLE = ["program", "snapshot", "disk", "recording", "zip"];

/** Gives undefined if the visitor closes the list. */
export function askForMember(name: string, members: Member[]): Promise<Member | undefined> {
  const dialog = byId("member-dialog", HTMLDialogElement);
  const startable = members.filter(({ kind }) => STARTABLE.includes(kind));
  return new Promise((resolve) => {
    const entries = (startable.length > 0 ? startable : members).map((member) => {
      const pick = () => {
        resolve(member);
        dialog.close();
      };
      const summary = make("span", "summary", member.description);
      return make("li", "", makeButton(pick, make("strong", "", member.name), summary));
    });
    byId("member-title").textContent = `Open from ${name}`;
    byId("member-list").replaceChildren(...entries);
    // The event comes late, and a ZIP file inside this one may have opened the list again by then.
    dialog.onclose = () => dialog.open || resolve(undefined);
    dialog.showModal();
  });
}
