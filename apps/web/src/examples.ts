// The menu of programs: our examples, and the texts that the editor held earlier.
import { byId, capitalised, make, makeButton, onClick } from "./dom";
import { earlierPrograms, type Program } from "./store";

/** The listings in examples/, put in by build.js. */
declare const EXAMPLES: Program[];

export const WELCOME: Program = {
  name: "welcome",
  text: `10 REM A FIGURE. TRY OTHER A AND B
20 A=3:B=2
30 CLS
40 FOR T=0 TO 6.28 STEP .015
50 SET(48+44*SIN(A*T),18+17*SIN(B*T))
60 NEXT T
70 SCREEN 17,13:PRINT "HELLO FROM 1979"
`,
};

export function isExample(text: string): boolean {
  return [WELCOME, ...EXAMPLES].some((example) => example.text === text);
}

export function setUpExamples(choose: (program: Program, runs: boolean) => void): void {
  const dialog = byId("examples-dialog", HTMLDialogElement);
  const entry = (program: Program, title: string, runs: boolean) => {
    const firstLine = program.text.trimStart().slice(0, 200).split("\n")[0];
    const take = () => {
      dialog.close();
      choose(program, runs);
    };
    const summary = make("span", "summary", firstLine.replace(/^\d+ *REM */i, ""));
    return make("li", "", makeButton(take, make("strong", "", title), summary));
  };

  onClick("examples", () => {
    byId("example-list").replaceChildren(
      ...[WELCOME, ...EXAMPLES].map((example) => entry(example, capitalised(example.name), true)),
    );
    const earlier = earlierPrograms().map((program) => {
      const format = { dateStyle: "medium", timeStyle: "short" } as const;
      const time = new Date(program.time).toLocaleString(undefined, format);
      return entry(program, `${program.name}, ${time}`, false);
    });
    byId("earlier-list").replaceChildren(...earlier);
    byId("earlier").hidden = earlier.length === 0;
    dialog.showModal();
  });
}
