// The machine and the editor, from a keyboard.
import assert from "node:assert/strict";

import { pageTest, until } from "./browser";

pageTest("what is typed or pasted reaches BASIC, and a screen reader", async (visitor, page) => {
  await visitor.types('print 6*7;"aB"');
  await visitor.sees(/^ 42 Ab\nOk$/m);
  await visitor.reads("#screen-log", /42 Ab/);

  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", '10 PRINT "Pasted"\nRUN\n');
    document.activeElement?.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
  });
  await visitor.sees(/^Pasted$/m);

  // As a dead key gives it.
  await page.keyboard.type("?2");
  await page.keyboard.insertText("^");
  await visitor.types("5");
  await visitor.sees(/^ 32$/m);
});

pageTest("keys go by the layout, and by position where it is not Latin", async (visitor, page) => {
  const isLeftToBrowser = (key: string, code: string, ctrlKey = false) =>
    page.evaluate(
      (init) =>
        ["keydown", "keyup"].every((type) =>
          document.activeElement?.dispatchEvent(new KeyboardEvent(type, init)),
        ),
      { key, code, ctrlKey, cancelable: true },
    );
  await page.keyboard.type("?2");
  await page.keyboard.insertText("³");
  await visitor.types("");
  await visitor.sees(/^ 8$/m);

  await isLeftToBrowser("ф", "KeyA");
  await page.keyboard.type("=6*7:?a");
  await visitor.types("");
  await visitor.sees(/^ 42$/m);

  assert.ok(await isLeftToBrowser("v", "Period", true), "Dvorak's Ctrl-V");
  assert.ok(await isLeftToBrowser("м", "KeyV", true), "a Russian Ctrl-V");
  assert.ok(!(await isLeftToBrowser("k", "KeyV", true)), "Dvorak's Ctrl-K");
});

pageTest("Run draws on the canvas, in the colour chosen", async (visitor, page) => {
  const middle = () =>
    page.evaluate(() => {
      const canvas = document.querySelector("canvas");
      return String(canvas?.getContext("2d")?.getImageData(590, 420, 1, 1).data);
    });
  await until(middle, "5,16,10,255");
  await visitor.runs("10 CLS:FOR Y=15 TO 22:FOR X=46 TO 52:SET(X,Y):NEXT X,Y");
  await until(middle, "92,245,122,255");
  await page.keyboard.press("Shift+F11");
  await until(middle, "255,181,46,255");
  const { bytes } = await visitor.receives(() => page.keyboard.press("F12"));
  assert.equal(bytes.toString("latin1", 1, 4), "PNG");
});

pageTest("an endless loop at full speed can be broken", async (visitor, page) => {
  await visitor.runs('10 PRINT "GOING"\n20 GOTO 20');
  await visitor.sees(/GOING/);
  await page.keyboard.press("F5");
  await visitor.reads("#speed", /full speed/);
  await visitor.writes('10 PRINT "EDITED"\n30 GOTO 30');
  await page.focus("#keys");
  await page.keyboard.press("Escape");
  await visitor.sees(/Break in 20\nOk/);

  await page.click("#run");
  await visitor.sees(/EDITED/);
  await page.getByRole("button", { name: "Break" }).click();
  await visitor.sees(/Break in 30\nOk/);
});

pageTest("an error marks its line until the line is changed", async (visitor, page) => {
  await visitor.runs("10 A=1\n\n20 SCORE=5\n30 END");
  await visitor.reads(".cm-line.error", "20 SCORE=5");
  await visitor.reads(".note.error", "?SN Error in 20: syntax error");
  await visitor.reads(".basic-buried", "OR");
  await page.focus(".cm-content");
  await page.keyboard.type("0");
  await page.waitForSelector(".note", { state: "detached" });

  // The machine's line 10 is now not the editor's.
  await visitor.types("10 a=1/0");
  await visitor.types("run");
  await visitor.reads("#message", "?/0 Error in 10: division by zero");
  assert.equal(await page.locator(".note").count(), 0);

  const before = await visitor.screen();
  await visitor.runs("10 PRINT 1\nPRINT 2");
  await visitor.reads(".note.error", /has no number/);
  await visitor.reads(".cm-line.error", "PRINT 2");
  assert.equal(await visitor.screen(), before);
});

pageTest("an example runs, and the text that it replaces is kept", async (visitor, page) => {
  await visitor.writes("10 REM MY OWN");
  await page.click("#examples");
  await page.getByRole("button", { name: "Maze" }).click();
  await until(() => visitor.program(), /MAZE/);
  await visitor.sees(/█/);
  await visitor.reload();
  await page.click("#examples");
  await page.getByRole("button", { name: "MY OWN" }).click();
  await until(() => visitor.program(), "10 REM MY OWN");
});

pageTest("Tab reaches everything, and every control has a name", async (visitor, page) => {
  const reached: string[] = [];
  await page.focus("header button");
  for (let i = 0; i < 15; i++) {
    await page.keyboard.press("Tab");
    reached.push(
      await page.evaluate(() => {
        const element = document.activeElement;
        return element?.getAttribute("aria-label") ?? element?.textContent?.trim() ?? "";
      }),
    );
  }
  assert.equal(
    reached.join("|"),
    "Download|Share|Nascom keyboard|Break|Pause|Fast|Reset|Sound|Keys|More|1, with shift !|" +
      "Examples|From machine|Run|BASIC program",
  );
  assert.doesNotMatch(await page.locator("body").ariaSnapshot(), /- (button|textbox)(:|$)/m);

  await page.focus('[data-key="1"]');
  for (const key of ["ArrowDown", "Enter", "ArrowRight", "Space"]) await page.keyboard.press(key);
  await visitor.sees(/^QW$/m);

  await page.focus("#keys");
  await page.keyboard.press("F1");
  await page.getByRole("button", { name: "Reset F9" }).press("Enter");
  await visitor.sees(/^\s*-- NAS-SYS 3 --\n$/);
});

pageTest("a snapshot can be saved and restored", async (visitor, page) => {
  await visitor.types('a=1:?"first"');
  await visitor.sees(/^FIRST\nOk/m);
  const { name, bytes } = await visitor.receives(() => page.keyboard.press("F2"));
  for (const restore of [() => page.keyboard.press("Shift+F2"), () => visitor.drops(name, bytes)]) {
    await visitor.types('?"second"');
    await visitor.sees(/^SECOND$/m);
    await restore();
    await visitor.sees(/FIRST\nOk\n$/);
  }
});

pageTest("the loudspeaker is heard", async (visitor, page) => {
  await page.evaluate(() => {
    AudioBufferSourceNode.prototype.start = function (this: AudioBufferSourceNode) {
      const samples = this.buffer?.getChannelData(0) ?? [];
      if (Math.max(...samples) - Math.min(...samples) > 0.05) document.title = "heard";
    };
  });
  await visitor.runs("10 OUT 0,32:OUT 0,0:GOTO 10");
  await until(() => page.title(), "heard");
});
