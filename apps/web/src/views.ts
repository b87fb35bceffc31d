// The page has two views. The play view gives the machine the whole window, and the desk has the
// editor beside it. The style sheets do the rest.
import { byId, onDialogClosed } from "./dom";
import { own, type Place } from "./keeping/store";

export type View = "play" | "desk";

export const hasTouchScreen = () => matchMedia("(pointer: coarse)").matches;

export class Views {
  /** Whether each view has the whole keyboard. A game needs the room more. */
  private readonly keyboards = {
    play: false,
    desk: (own.get("keyboard") ?? (hasTouchScreen() ? "on" : "off")) === "on",
  };

  constructor(
    private readonly place: Place,
    private view: View,
    focusScreen: () => void,
  ) {
    this.update();
    onDialogClosed(() => this.isPlaying && focusScreen());
    byId("full-screen").hidden = !document.fullscreenEnabled;
  }

  get isPlaying(): boolean {
    return this.view === "play";
  }

  get hasKeyboard(): boolean {
    return this.keyboards[this.view];
  }

  show(view: View): void {
    this.view = view;
    this.place.store.set("view", view);
    this.update();
    // On a narrow screen the editor is below the machine.
    if (view === "desk") byId("program").scrollIntoView({ block: "nearest" });
    else scrollTo(0, 0);
  }

  toggleKeyboard(): void {
    this.keyboards[this.view] = !this.hasKeyboard;
    if (!this.isPlaying) own.set("keyboard", this.hasKeyboard ? "on" : "off");
    this.update();
  }

  async toggleFullScreen(): Promise<void> {
    if (document.fullscreenElement) return document.exitFullscreen();
    await document.documentElement.requestFullscreen();
    const { view } = this;
    this.show("play");
    document.onfullscreenchange = () => document.fullscreenElement ?? this.show(view);
  }

  private update(): void {
    document.body.dataset.view = this.view;
    byId("keypad").hidden = !this.hasKeyboard;
    byId("pad").hidden = this.hasKeyboard || !this.isPlaying || !hasTouchScreen();
  }
}
