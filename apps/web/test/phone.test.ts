// A phone, worked by touch alone.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { pageTest, PHONE, type Visitor } from "./browser";
import { KEY_CODES, linkTo } from "./site";

const NARROW_PHONE = { ...PHONE, viewport: { width: 360, height: 740 } };

pageTest(
  "a phone fits the page, and types, runs and breaks by touch",
  async (visitor, page) => {
    const taps = async (keys: string) => {
      for (const key of keys.split(" ")) await page.locator(`[data-key="${key}"]`).first().tap();
    };
    const boxes = await page.locator("#monitor, #keypad .key").evaluateAll((elements) =>
      elements.map((element) => {
        const { left, right, top, bottom } = element.getBoundingClientRect();
        return { left, right, top, bottom };
      }),
    );
    for (const { left, right, top, bottom } of boxes) {
      assert.ok(left >= 0 && right <= 360 && top >= 0 && bottom <= 740);
      assert.ok(right - left >= 24 && bottom - top >= 40);
    }
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

    await taps("SHIFT / 1 1 SHIFT : 3 3 BS ENTER");
    await visitor.sees(/^\?11\*3\n 33\nOk/m);
    await taps("GRAPH A A");
    await visitor.sees(/Ok\n🬀A\n$/u);

    await page.tap('[data-action="examples"]');
    await page.getByRole("button", { name: "Saturn" }).tap();
    await visitor.sees(/^(?![^]*Ok)/);
    assert.ok(((await page.locator("#monitor").boundingBox())?.y ?? -1) >= 0);
    await page.tap('[data-action="keyboard"]');
    await taps("SHIFT ENTER");
    await visitor.sees(/Break in \d+/);
  },
  NARROW_PHONE,
);

async function assertAllInSight({ page }: Visitor): Promise<void> {
  const { width, height } = page.viewportSize() ?? assert.fail();
  for (const element of await page.locator("#monitor, #pad .key, button:visible").all()) {
    const box = (await element.boundingBox()) ?? assert.fail();
    assert.ok(
      box.x >= 0 && box.x + box.width <= width && box.y >= 0 && box.y + box.height <= height,
    );
    if (await element.getAttribute("data-pad")) assert.ok(box.width >= 48 && box.height >= 48);
  }
  const extent = await page.evaluate(() => [
    scrollY,
    document.documentElement.scrollWidth,
    document.documentElement.scrollHeight,
  ]);
  assert.deepEqual(extent, [0, width, height]);
}

pageTest("a shared game is played by touch, with no scrolling", async (visitor) => {
  const player = await visitor.meets(PHONE);
  const { page } = player;
  await player.open(linkTo(visitor.home, readFileSync("../../examples/snake.bas", "utf8")));
  await assertAllInSight(player);
  assert.ok((await player.box("#picture")).width >= 350);

  // The snake starts in the middle row, going right. Where it dies shows which way it was sent.
  await player.sees(/GAME OVER/);
  for (const [key, wall] of [
    ["UP", /┌─*\*[^]*GAME OVER/],
    ["DOWN", /GAME OVER[^]*└─*\*/],
  ] as const) {
    // The two taps follow closely, or on a busy host the snake could die between them.
    const boxes = await Promise.all(
      ["ENTER", key].map((name) => player.box(`[data-pad="${name}"]`)),
    );
    for (const { x, y } of boxes) await page.touchscreen.tap(x + 20, y + 20);
    await player.sees(wall);
  }

  await page.setViewportSize({ width: 664, height: 340 });
  await assertAllInSight(player);
});

pageTest(
  "the pad's keys are chosen by the player or the link, and a thumb can slide",
  async (visitor, page) => {
    await visitor.drops("keys.hex", KEY_CODES);
    await visitor.sees(/^\*$/m);
    await page.tap('[data-pad="SPACE"]');
    await visitor.sees(/^\*20$/m);
    await visitor.presses("Choose keys");
    await page.getByRole("combobox", { name: "Left" }).selectOption("Z");
    await page.getByRole("combobox", { name: "Button 3" }).selectOption(",");
    await visitor.presses("Close");
    await visitor.reload();

    const player = await visitor.meets(PHONE);
    await player.open(await visitor.shares());
    await player.sees(/^\*$/m);
    await player.page.tap('[data-pad=","]');
    const session = await player.page.context().newCDPSession(player.page);
    const touches = async (type: "touchStart" | "touchMove", key: string) => {
      const { x, y } = await player.box(`[data-pad="${key}"]`);
      await session.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: [{ x: x + 20, y: y + 20 }],
      });
    };
    await touches("touchStart", "Z");
    await player.sees(/^\*2C5A/m);
    await touches("touchMove", "UP");
    await player.sees(/5A13/m);
  },
  PHONE,
);
