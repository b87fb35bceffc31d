// The play view, and sharing what is not the editor's text.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";

import { toFragment } from "../src/keeping/link";
import { encode } from "../src/core/wasm";
import { LAPTOP, pageTest, until } from "./browser";
import { KEY_CODES, linkTo, tapeOf } from "./site";

pageTest(
  "a link gives a laptop a big picture, and a newcomer no talk of their work",
  async (visitor) => {
    const newcomer = await visitor.meets(LAPTOP);
    const { page } = newcomer;
    await newcomer.open(linkTo(visitor.home, "10 PRINT 6*7"));
    await newcomer.sees(/^ 42$/m);
    const { width, y, height } = await newcomer.box("#picture");
    assert.ok(width >= 600 && y + height <= 650, `${width} pixels`);
    assert.doesNotMatch(await page.innerText("body"), /own work|my work/);
    for (const part of ["#keypad", "#pad", "#editor"]) assert.ok(await page.isHidden(part), part);

    await newcomer.presses("Full screen");
    await page.waitForSelector("header", { state: "hidden" });
    assert.ok((await newcomer.box("#picture")).width > width);
    await newcomer.presses("Full screen");
    await newcomer.presses("Keys");
    assert.ok(await page.isVisible("#keypad"));
    await newcomer.presses("Edit");
    assert.equal(await newcomer.program(), "10 PRINT 6*7");
  },
);

pageTest("machine code is shared from its start, or as it is now", async (visitor, page) => {
  await visitor.writes("10 REM UNRELATED");
  await visitor.drops("keys.hex", KEY_CODES);
  await visitor.sees(/^\*$/m);
  assert.ok(await page.isHidden("#editor"));
  await page.keyboard.press("a");
  await visitor.sees(/^\*41$/m);
  await visitor.reload();

  const fromStart = await visitor.shares();
  assert.match(fromStart, /#v2=[\w-]+$/);
  await visitor.presses("Share");
  await page.selectOption("#share-what", "machine");
  await until(async () => String((await page.inputValue("#link")) === fromStart), "false");

  for (const [link, screen] of [
    [fromStart, /^\*42$/m],
    [await page.inputValue("#link"), /^\*4142$/m],
  ] as const) {
    const friend = await visitor.meets();
    await friend.open(link);
    await friend.page.keyboard.press("b");
    await friend.sees(screen);
    await friend.reload();
    await friend.sees(screen);
  }
});

pageTest(
  "a link has the program that was picked from a tape, or that was typed",
  async (visitor, page) => {
    const tapes = await Promise.all(["10 PRINT 6*7\n", "10 PRINT 7*8\n"].map(tapeOf));
    const friend = await visitor.meets();
    await visitor.writes("10 REM UNRELATED");
    await visitor.types("10 ?8*9");
    await visitor.sees(/8\*9\n/);
    await friend.open(await visitor.shares());
    await friend.types("run");
    await friend.sees(/^ 72$/m);

    await visitor.drops("two.cas", Buffer.concat(tapes));
    await visitor.presses("Contents");
    await page.getByRole("button", { name: "Start BASIC program" }).last().click();
    await visitor.sees(/^ 56$/m);
    const link = await visitor.shares();
    await friend.leavesBy(() => friend.page.goto(link));
    await friend.sees(/^ 56$/m);
  },
);

pageTest("what is too big for a link says so, and can be downloaded", async (visitor, page) => {
  const tape = Buffer.concat([await tapeOf("10 PRINT 6*7\n"), randomBytes(900_000)]);
  await visitor.drops("long.cas", tape);
  await visitor.sees(/^ 42$/m);
  assert.equal(await visitor.shares(), "");
  await visitor.presses("Share");
  await visitor.reads("#link-trouble", /too big for a link/);
  const { name, bytes } = await visitor.receives(() => page.click("#share-download"));
  assert.equal(name, "long.cas");
  assert.ok(bytes.equals(tape));
});

pageTest("a link whose files will not start changes nothing", async (visitor, page) => {
  await visitor.runs('10 PRINT "MINE"');
  await visitor.sees(/^MINE\nOk/m);
  const files = [{ name: "http://example.invalid/<b>", bytes: encode("Dear Sir") }];
  const link = `${visitor.home}#${await toFragment({ content: { files, parts: ["nasbug"] } })}`;
  for (const from of [visitor.home, "about:blank"]) {
    await page.goto(from);
    await visitor.open(link);
    await visitor.reads("#notice-text", /^Cannot open the link: not a Nascom file/);
    await visitor.sees(/^MINE\nOk/m);
    assert.equal(page.url(), visitor.home);
  }
});

pageTest(
  "an embedded machine waits to be seen, and takes and keeps nothing",
  async (visitor, page) => {
    await visitor.writes("10 INPUT A:PRINT A*7");
    await visitor.presses("Share");
    await page.selectOption("#share-form", "embed");
    await until(() => page.inputValue("#link"), /^<iframe /);
    const html = `<input autofocus><div style="height: 3000px"></div>${await page.inputValue("#link")}`;
    visitor.server.files.set("blog.html", Buffer.from(html));

    const { page: blog } = await visitor.meets();
    await blog.goto(`${visitor.home}blog.html`);
    const frame = blog.frameLocator("iframe");
    const screen = () => frame.locator("#screen-text").textContent();
    await until(screen, /RUN\n$/);
    assert.deepEqual(await blog.evaluate(() => [scrollY, document.activeElement?.tagName]), [
      0,
      "INPUT",
    ]);
    await frame.locator("#keys").click();
    await blog.keyboard.type("6\n");
    await until(screen, /^ 42$/m);
    assert.ok(await frame.locator("header").isHidden());
    assert.match((await frame.locator("#unframed").getAttribute("href")) ?? "", /#v1=[\w-]+$/);
    const stored = await blog.evaluate(async () => [
      localStorage.length,
      sessionStorage.length,
      (await indexedDB.databases()).length,
    ]);
    assert.deepEqual(stored, [0, 0, 0]);
  },
);
