// The gallery of examples, and the texts that the editor held earlier.
import { byId, capitalised, dateOf, dialog, make, makeButton } from "../dom";
import { earlierPrograms, type Program } from "../keeping/store";

export interface Example extends Program {
  /** The address of a picture of it. */
  picture: string;
  /** How long it takes, in T-states, if that is long enough to be worth skipping; or else 0. */
  slowTime: number;
}

/** Made by build.js. The first is for a first visit. */
declare const EXAMPLES: Example[];

export const [WELCOME] = EXAMPLES;

export function findExample(text: string): Example | undefined {
  return EXAMPLES.find((example) => example.text === text);
}

function summaryOf({ text }: Program): HTMLElement {
  const firstLine = text.trimStart().slice(0, 200).split("\n")[0];
  return make("span", "summary", firstLine.replace(/^\d+ *REM */i, ""));
}

export function showExamples(choose: (program: Program, runs: boolean) => void): void {
  const entry = (program: Program, runs: boolean, ...heading: HTMLElement[]) => {
    const take = () => {
      dialog("examples").close();
      choose({ name: program.name, text: program.text }, runs);
    };
    return make("li", "", makeButton(take, ...heading, summaryOf(program)));
  };
  const examples = EXAMPLES.map((example) => {
    const picture = Object.assign(make("img", ""), { src: example.picture, alt: "" });
    return entry(example, true, picture, make("strong", "", capitalised(example.name)));
  });
  const earlier = earlierPrograms().map((program) =>
    entry(program, false, make("strong", "", `${program.name}, ${dateOf(program.time)}`)),
  );
  byId("example-list").replaceChildren(...examples);
  byId("earlier-list").replaceChildren(...earlier);
  byId("earlier").hidden = earlier.length === 0;
  dialog("examples").showModal();
}
