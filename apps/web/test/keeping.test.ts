// Links, reloads, and the promise that neither loses anyone's work.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { listingOf, toWav } from "../src/core/files";
import { pageTest, stateOfWorker, until, Visitor } from "./browser";
import { linkTo, makeCore } from "./site";

const THEIRS = '10 PRINT "THEIRS";6*7';
const MINE = '10 V=1979:PRINT "MINE"';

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
  await visitor.edits();
  assert.equal(await visitor.program(), THEIRS);
  await visitor.writes("10 REM CHANGED");
  await visitor.types('?"still";"here"');
  await visitor.sees(/stillhere/);
  await visitor.reload();
  await visitor.sees(/stillhere/);
  assert.equal(await visitor.program(), "10 REM CHANGED");

  await visitor.leavesBy(() => page.click("#go-home"));
  assert.equal(await visitor.program(), MINE);
  await visitor.types("print v");
  await visitor.sees(/^ 1979$/m);
  await visitor.presses("Examples");
  await visitor.reads("#earlier-list .summary", "CHANGED");
});

pageTest("keeping a shared program keeps the visitor's own too", async (visitor, page) => {
  await visitor.writes(MINE);
  await visitor.leavesBy(() => page.goto(linkTo(visitor.home, THEIRS)));
  await page.click("#keep");
  await visitor.edits();
  await visitor.reload();
  assert.equal(page.url(), visitor.home);
  assert.equal(await visitor.program(), THEIRS);
  await visitor.presses("Examples");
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
  const other = new Visitor(await page.context().newPage(), visitor.server, visitor.newProfile);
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
  await visitor.presses("Examples");
  await visitor.reads("#earlier-list .summary", "OLDER");
});

pageTest("a machine that format 1 stored is taken up, and moves on", async (visitor, page) => {
  const snapshot = readFileSync("../../tests/snapshots/format-1-basic.snap").toString("base64url");
  await page.goto(`${visitor.home}licences.txt`);
  await page.evaluate((snapshot) => localStorage.setItem("nascom.1.machine", snapshot), snapshot);
  await visitor.open();
  await visitor.types("ab7");
  await visitor.sees(/^\? 7\n 21\nOk$/m);
  await visitor.reload();
  await visitor.sees(/^\? 7\n 21\nOk$/m);
});

pageTest("what format 2 stored is read for ever", async (visitor, page) => {
  const scene = "../../tests/snapshots/format-2/nasdos-records";
  const stored = {
    machine: [...readFileSync(`${scene}/04-at-0069.snap`)],
    launch: [...Buffer.from('{"files":[{"name":"game.bas","size":7}]}\n10 END\n')],
  };
  await page.goto(`${visitor.home}licences.txt`);
  await page.evaluate(async ({ machine, launch }) => {
    localStorage.clear();
    await new Promise((done) => (indexedDB.deleteDatabase("nascom.2").onsuccess = done));
    const request = indexedDB.open("nascom.2");
    request.onupgradeneeded = () => {
      const disk = { name: "old.dsk", bytes: Uint8Array.of(1, 2, 3) };
      request.result.createObjectStore("machines").put(Uint8Array.from(machine), "own");
      request.result.createObjectStore("launches").put(Uint8Array.from(launch), "own");
      request.result.createObjectStore("disks").put(disk, 1700000000000);
    };
    await new Promise((done) => (request.onsuccess = done));
    request.result.close();
  }, stored);
  await visitor.open();
  await visitor.types("]d");
  await visitor.sees(/0:LOGGER +D7FD/);
  await visitor.shares();
  await visitor.reads("#share-what", /game\.bas/);
  await visitor.goesTo("Disks");
  const { bytes } = await visitor.receives(() => visitor.presses("Download: old.dsk"));
  assert.deepEqual([...bytes], [1, 2, 3]);
});

pageTest("with no storage the page works, and says so", async (visitor, page) => {
  await page.addInitScript(() => {
    for (const name of ["localStorage", "sessionStorage", "indexedDB"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("forbidden", "SecurityError");
        },
      });
    }
  });
  await visitor.reload();
  await visitor.writes(MINE);
  await visitor.reads("#notice-text", /will not keep your work/);
  await page.click("#run");
  await visitor.sees(/^MINE$/m);
});

pageTest(
  "the page can be installed, and works with the network off",
  async (visitor, page) => {
    await until(() => page.evaluate(stateOfWorker), "activated");
    const session = await page.context().newCDPSession(page);
    const { errors, data } = await session.send("Page.getAppManifest");
    assert.deepEqual(errors, []);
    for (const { src } of (JSON.parse(data ?? "") as { icons: { src: string }[] }).icons) {
      assert.ok(visitor.server.files.has(src));
    }
    await visitor.runs(MINE);
    await visitor.sees(/^MINE\nOk/m);

    visitor.server.stop();
    await page.context().setOffline(true);
    await visitor.reload();
    await visitor.types("print v");
    await visitor.sees(/^ 1979$/m);
    await visitor.drops("a.wav", toWav(await makeCore(), listingOf("", "10 PRINT 7*8\n"), 0));
    await visitor.sees(/^ 56$/m);
    await visitor.leavesBy(() => page.goto(linkTo(`${visitor.home}index.html?from=mail`, THEIRS)));
    await visitor.sees(/^THEIRS 42/m);
  },
  { serviceWorkers: "allow" },
);

pageTest(
  "a new version is offered, and taken up with no loss of work",
  async (visitor, page) => {
    await until(() => page.evaluate(stateOfWorker), "activated");
    const { files } = visitor.server;
    const change = (name: string, from: RegExp, to: string) =>
      files.set(name, Buffer.from(String(files.get(name)).replace(from, to)));
    change("index.html", /Nascom keyboard/, "Newer keyboard");
    change("service-worker.js", /"[\da-f]{16}"/, '"newer"');
    await visitor.runs(MINE);
    await visitor.sees(/^MINE\nOk/m);
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await visitor.reads("#notice-text", /new version/);
    await visitor.types('v=v+1:?"DONE"');
    await visitor.sees(/^DONE/m);

    await visitor.leavesBy(() => visitor.presses("Use it"));
    assert.equal(await page.getAttribute("#keys", "aria-label"), "Newer keyboard");
    assert.equal(await visitor.program(), MINE);
    await visitor.types("print v");
    await visitor.sees(/^ 1980$/m);
  },
  { serviceWorkers: "allow" },
);
