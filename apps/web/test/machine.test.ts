// The machine, from a keyboard.
import assert from "node:assert/strict";

import { measureLoad, pageTest, until } from "./browser";

pageTest("what is typed or pasted reaches BASIC, and a screen reader", async (visitor, page) => {
  await visitor.types('print 6*7;"aB"');
  await visitor.sees(/^ 42 aB\nOk$/m);
  await visitor.reads("#screen-log", /42 aB/);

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
      const { width = 0, height = 0 } = canvas ?? {};
      return String(canvas?.getContext("2d")?.getImageData(0.51 * width, 0.47 * height, 1, 1).data);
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

pageTest("Tab reaches everything, and every control has a name", async (visitor, page) => {
  const reached: string[] = [];
  await visitor.presses("Keys");
  await page.focus('[data-action="open"]');
  for (let i = 0; i < 20; i++) {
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
    "Examples|Download|Share|Play|Nascom keyboard|Break|Pause|Fast|Reset|Sound|Keys|Full screen|" +
      "More|1, with shift !|From machine|Run|BASIC program|Explain|Renumber|Reference",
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
  await visitor.types('a=1:?"FIRST"');
  await visitor.sees(/^FIRST\nOk/m);
  const { name, bytes } = await visitor.receives(() => page.keyboard.press("F2"));
  for (const restore of [() => page.keyboard.press("Shift+F2"), () => visitor.drops(name, bytes)]) {
    await visitor.types('?"SECOND"');
    await visitor.sees(/^SECOND$/m);
    await restore();
    await visitor.sees(/FIRST\nOk\n$/);
  }
});

pageTest("the loudspeaker is heard", async (visitor, page) => {
  await page.evaluate(() => {
    AudioBufferSourceNode.prototype.start = function (this: AudioBufferSourceNode) {
      const samples = this.buffer?.getChannelData(0) ?? [];
      if (Math.max(...samples) - Math.min(...samples) > 0.05) document.body.title = "heard";
    };
  });
  await visitor.runs("10 OUT 0,32:OUT 0,0:GOTO 10");
  await until(() => page.getAttribute("body", "title"), "heard");
});

pageTest("the choice of letters is kept", async (visitor, page) => {
  await visitor.presses("More");
  await page.selectOption("#letters", "as-typed");
  await visitor.reload();
  await visitor.types("rem Mixed");
  await visitor.sees(/^rem Mixed$/m);
});

pageTest(
  "a program that has ended is not said to be running, and Fast ends with it",
  async (visitor, page) => {
    await visitor.runs("10 INPUT A");
    await visitor.reads("#message", /running/);
    await visitor.presses("Fast");
    await visitor.reads("#speed", /full speed/);
    // The message would go by itself in ten seconds, so the two are looked at together.
    await visitor.types("1");
    await visitor.sees(/Ok\n$/);
    assert.equal(await page.textContent("#message"), "");
    await page.click("#run");
    await visitor.reads("#speed", "4 MHz");
  },
);

pageTest(
  "an idle or paused page asks for no frames, and wakes for a key",
  async (visitor, page, t) => {
    await page.evaluate(() => {
      const [animate, wait] = [requestAnimationFrame, setTimeout];
      let rests = 0;
      window.requestAnimationFrame = (step) => (
        (rests = 0),
        (document.body.title = "busy"),
        animate(step)
      );
      Object.assign(window, {
        setTimeout: (step: () => void, time: number) => {
          if (++rests === 12) document.body.title = "resting";
          return wait(step, time);
        },
      });
    });
    await until(() => page.getAttribute("body", "title"), "resting");
    t.diagnostic(`idle: ${await measureLoad()}`);
    const picture = () =>
      page.locator("#picture").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
    const before = await picture();
    await until(async () => ((await picture()) === before ? "still" : "blinked"), "blinked");
    await visitor.runs("10 A=A+1:PRINT A:GOTO 10");
    await visitor.sees(/^ \d{3}$/m);
    assert.equal(await page.getAttribute("body", "title"), "busy");
    await page.keyboard.press("F8");
    await until(() => page.getAttribute("body", "title"), "resting");
    t.diagnostic(`paused: ${await measureLoad()}`);
  },
);
