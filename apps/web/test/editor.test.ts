// The editor, the reference and the examples.
import assert from "node:assert/strict";

import { pageTest, until } from "./browser";
import { makeCore } from "./site";

pageTest("an error marks its line until the line is changed", async (visitor, page) => {
  await visitor.runs("10 A=1\n\n20 SCORE=5\n30 END");
  await visitor.isTold("fault", "20 SCORE=5", /\?SN Error in 20: syntax error/);
  await visitor.reads(".basic-buried", "OR");
  await page.focus(".cm-content");
  await page.keyboard.type("0");
  await page.waitForSelector("[data-fault]", { state: "detached" });

  // The machine's line 10 is now not the editor's.
  await visitor.types("10 a=1/0");
  await visitor.types("run");
  await visitor.reads("#message", "?/0 Error in 10: division by zero");
  assert.equal(await page.locator("[data-fault]").count(), 0);

  const before = await visitor.screen();
  await visitor.runs("10 PRINT 1\nPRINT 2");
  await visitor.isTold("fault", "PRINT 2", /has no number/);
  assert.equal(await visitor.screen(), before);
});

pageTest("an example runs, and the text that it replaces is kept", async (visitor, page) => {
  await visitor.writes("10 REM MY OWN");
  await visitor.presses("Examples");
  await page.getByRole("button", { name: "Maze" }).click();
  await until(() => visitor.program(), /MAZE/);
  await visitor.sees(/█/);
  await visitor.reload();
  await visitor.presses("Examples");
  await page.getByRole("button", { name: "MY OWN" }).click();
  await until(() => visitor.program(), "10 REM MY OWN");
});

pageTest("findings show as one types, and go when they are mended", async (visitor, page) => {
  await visitor.writes("10 PRINT 1\n\n20 GOTO 99\n30 AB1=1:AB2=2");
  await visitor.isTold("findings", "20 GOTO 99", /no line 99/);
  await visitor.isTold("findings", "30 AB1", /AB2/);
  await visitor.reads("#findings", "2 findings");
  await page.keyboard.insertText("\n99 END");
  await visitor.reads("#findings", "1 finding");
  assert.equal(await visitor.program(), "10 PRINT 1\n\n20 GOTO 99\n30 AB1=1:AB2=2\n99 END");
  await page.click("#findings");
  await visitor.reads("#alert", /AB2/);
  assert.doesNotMatch(await visitor.screen(), /RUN/);
});

pageTest("renumbering keeps the layout, and can be undone", async (visitor, page) => {
  const before = "1 gosub 7\n\n2   end\n7 return";
  await visitor.writes(before);
  await visitor.presses("Renumber");
  await page.fill("#renumber-first", "100");
  await page.keyboard.press("Enter");
  await until(() => visitor.program(), "100 gosub 120\n\n110   end\n120 return");
  await visitor.edits();
  await page.keyboard.press("ControlOrMeta+z");
  await until(() => visitor.program(), before);

  await visitor.presses("Renumber");
  await page.fill("#renumber-first", "65529");
  await page.keyboard.press("Enter");
  await visitor.reads("#notice-text", /^Cannot renumber: /);
  assert.equal(await visitor.program(), before);
});

pageTest("every keyword is explained from the manual", async (visitor, page) => {
  await visitor.writes("10 A$=MID$(B$,2)");
  await visitor.presses("Explain");
  await visitor.reads("#explanation", /MID\$\(s,start/);

  const core = await makeCore();
  const keywords = Array.from({ length: 80 }, (_, i) =>
    core.textAt(core.call((c) => c.keyword(0x80 + i))),
  );
  await visitor.writes(keywords.join("\n"));
  await page.keyboard.press("ControlOrMeta+Home");
  for (const keyword of keywords) {
    await page.keyboard.press("F1");
    const explanation = await page.textContent("#explanation");
    assert.ok(explanation?.includes(keyword), `${keyword}: ${explanation}`);
    await page.keyboard.press("ArrowDown");
  }

  await visitor.presses("Reference");
  assert.ok(await page.getByRole("cell", { name: "NEXT without FOR" }).isVisible());
  await visitor.presses("Monitor");
  assert.ok(await page.getByRole("cell", { name: "MRET", exact: true }).isVisible());
  assert.equal(await page.locator(".manual a").count(), 0);
});

pageTest("a long line wraps between words", async (visitor, page) => {
  await visitor.writes(`10 ${"RESTORE:GOSUB1000:".repeat(9)}REM${" UNBROKEN WORDS".repeat(12)}`);
  const [rows, broken] = await page.evaluate(() => {
    const line = document.querySelector(".cm-line") ?? document.body;
    const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    const [tops, broken] = [new Set<number>(), [] as string[]];
    for (let text; (text = texts.nextNode());) {
      for (const { 0: word, index } of text.textContent?.matchAll(/\w+/g) ?? []) {
        const range = new Range();
        range.setStart(text, index);
        range.setEnd(text, index + word.length);
        tops.add(range.getBoundingClientRect().top);
        if (range.getClientRects().length > 1) broken.push(word);
      }
    }
    return [tops.size, broken];
  });
  assert.ok(rows > 5);
  assert.deepEqual(broken, []);
});

pageTest("a first visit is alive at once, and the gallery has pictures", async (visitor) => {
  const newcomer = await visitor.meets();
  await newcomer.open();
  await newcomer.sees(/[\u{1fb00}-\u{1fb3b}]/u);
  assert.ok(await newcomer.page.isHidden("#keypad"));
  await newcomer.presses("Examples");
  const widths = await newcomer.page
    .locator("#example-list img")
    .evaluateAll((images: HTMLImageElement[]) =>
      Promise.all(images.map((image) => image.decode().then(() => image.naturalWidth))),
    );
  assert.ok(widths.length >= 6 && widths.every((width) => width >= 384));
});

pageTest(
  "a slow example can be skipped ahead, and the colour card has two monitors",
  async (visitor, page) => {
    await visitor.presses("Examples");
    await page.getByRole("button", { name: "Sunset" }).click();
    await visitor.presses("Skip ahead");
    await visitor.sees(/PUTS THE PICTURE AWAY/);
    await visitor.reads("#speed", "4 MHz");
    assert.ok(await page.isHidden("#skip"));

    const coloursOf = (selector: string) =>
      page.locator(selector).evaluate((canvas: HTMLCanvasElement) => {
        const image = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height);
        return String(new Set(new Uint32Array(image?.data.buffer ?? new ArrayBuffer(0))).size);
      });
    assert.match(await coloursOf("#picture"), /[678]/);
    assert.equal(await coloursOf("#second-picture"), "2");
    await page.click("#second-picture");
    await until(() => coloursOf("#picture"), "2");
  },
);
