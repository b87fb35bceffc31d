// A phone, worked by touch alone.
import assert from "node:assert/strict";

import { pageTest } from "./browser";

const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

pageTest(
  "a phone fits the page, and types, runs and breaks by touch",
  async (visitor, page) => {
    const taps = async (keys: string) => {
      for (const key of keys.split(" ")) await page.locator(`[data-key="${key}"]`).first().tap();
    };
    const boxes = await page.locator("#monitor, .key").evaluateAll((elements) =>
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

    await page.tap("#examples");
    await page.getByRole("button", { name: "Saturn" }).tap();
    await visitor.sees(/^(?![^]*Ok)/);
    assert.ok(((await page.locator("#monitor").boundingBox())?.y ?? -1) >= 0);
    await taps("SHIFT ENTER");
    await visitor.sees(/Break in \d+/);
  },
  PHONE,
);
