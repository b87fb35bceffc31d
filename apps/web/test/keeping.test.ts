// Links, reloads, and the promise that neither loses anyone's work.
import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";

import { pageTest, until, Visitor } from "./browser";

const THEIRS = '10 PRINT "THEIRS";6*7';
const MINE = '10 V=1979:PRINT "MINE"';

const linkTo = (home: string, text: string) =>
  `${home}#v1=${deflateSync(text).toString("base64url")}`;

pageTest("the text and the machine survive a reload", async (visitor) => {
  await visitor.runs(MINE);
  await visitor.sees(/^MINE\nOk/m);
  await visitor.writes("10 REM NOT YET RUN");
  await visitor.reload();
  assert.equal(await visitor.program(), "10 REM NOT YET RUN");
  await visitor.types("print v");
  await visitor.sees(/^MINE\nOk\nPRINT V\n 1979$/m);
});

pageTest("a shared link runs, and leaves the visitor's work alone", async (visitor, page) => {
  await visitor.writes(THEIRS);
  const link = await visitor.shares();
  await visitor.runs(MINE);
  await visitor.sees(/^MINE\nOk/m);

  await visitor.leavesBy(() => page.goto(link));
  await visitor.sees(/^THEIRS 42\nOk/m);
  assert.equal(await visitor.program(), THEIRS);
  await visitor.writes("10 REM CHANGED");
  await visitor.types('?"still";"here"');
  await visitor.sees(/STILLHERE/);
  await visitor.reload();
  await visitor.sees(/STILLHERE/);
  assert.equal(await visitor.program(), "10 REM CHANGED");

  await visitor.leavesBy(() => page.click("#go-home"));
  assert.equal(await visitor.program(), MINE);
  await visitor.types("print v");
  await visitor.sees(/^ 1979$/m);
  await page.click("#examples");
  await visitor.reads("#earlier-list .summary", "CHANGED");
});

pageTest("keeping a shared program keeps the visitor's own too", async (visitor, page) => {
  await visitor.writes(MINE);
  await visitor.leavesBy(() => page.goto(linkTo(visitor.home, THEIRS)));
  await page.click("#keep");
  await visitor.reload();
  assert.equal(page.url(), visitor.home);
  assert.equal(await visitor.program(), THEIRS);
  await page.click("#examples");
  await visitor.reads("#earlier-list .summary", MINE);
});

pageTest("a bad link shows a message and changes nothing", async (visitor, page) => {
  await visitor.runs(MINE);
  await visitor.sees(/^MINE\nOk/m);
  await page.goto(linkTo(visitor.home, THEIRS).slice(0, -3));
  await visitor.reads("#notice-text", /Cannot open the link: it is damaged/);
  await page.goto("about:blank");
  await visitor.open(linkTo(visitor.home, "A".repeat(8 << 20)));
  await visitor.reads("#notice-text", /limit of 512 KiB/);
  assert.equal(await visitor.program(), MINE);
  assert.match(await visitor.screen(), /^MINE\nOk/m);
});

pageTest("two tabs do not write over each other's text", async (visitor, page) => {
  const other = new Visitor(await page.context().newPage(), visitor.home);
  await other.open();
  await other.writes(MINE);
  await until(() => visitor.program(), MINE);
  await page.close();
  await other.reload();
  assert.equal(await other.program(), MINE);
});

pageTest("work of format 1 is read, even beside damage", async (visitor, page) => {
  await page.addInitScript(() => {
    localStorage.setItem("nascom.1.text", "10 REM KEPT");
    localStorage.setItem("nascom.1.name", "old");
    localStorage.setItem("nascom.1.machine", "TkFTU05BUBoB");
    localStorage.setItem("nascom.1.colour", "amber");
    localStorage.setItem("nascom.1.earlier", '[null,{"name":"a","text":"1 REM OLDER","time":0}]');
  });
  await visitor.reload();
  await visitor.reads("#notice-text", /started afresh/);
  assert.equal(await visitor.program(), "10 REM KEPT");
  assert.equal(await page.getAttribute("#monitor", "data-colour"), "amber");
  await page.click("#examples");
  await visitor.reads("#earlier-list .summary", "OLDER");
});

pageTest("with no storage the page works, and says so", async (visitor, page) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("forbidden", "SecurityError");
      },
    });
  });
  await visitor.reload();
  await visitor.writes(MINE);
  await visitor.reads("#notice-text", /will not keep your work/);
  await page.click("#run");
  await visitor.sees(/^MINE$/m);
});
