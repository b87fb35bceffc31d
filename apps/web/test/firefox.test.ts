// The main paths, in the Firefox on PATH. Playwright drives only its own build of Firefox, so this
// uses Puppeteer, which speaks WebDriver BiDi.
import assert from "node:assert/strict";
import { test } from "node:test";

import puppeteer from "puppeteer-core";

import { listingOf, makeDisk, toWav } from "../src/core/files";
import { dropFiles, findProgram, LAPTOP, PATIENCE, stateOfWorker, until } from "./browser";
import { KEY_CODES, linkTo, makeCore, Server } from "./site";

test("Firefox opens links and files, shares, keeps a disk, and works offline", async (t) => {
  const server = await Server.start();
  t.after(() => server.stop());
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findProgram("firefox-esr", "firefox"),
    defaultViewport: LAPTOP.viewport,
    timeout: PATIENCE,
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE);
  const faults: unknown[] = [];
  page.on("pageerror", (error) => void faults.push(error));

  const reads = (selector: string, wanted: RegExp) =>
    until(
      () =>
        page.evaluate((selector) => document.querySelector(selector)?.textContent ?? "", selector),
      wanted,
    );
  const sees = (wanted: RegExp) => reads("#screen-text", wanted);
  const drops = (name: string, bytes: Uint8Array | string) =>
    page.evaluate(dropFiles, [[name, Buffer.from(bytes).toString("base64")]]);
  const opens = async (address: string) => {
    await page.goto("about:blank");
    await page.goto(address);
    await sees(/./);
  };
  const core = await makeCore();

  await opens(linkTo(server.home, "10 INPUT A:PRINT A*7\n20 GOTO 99"));
  await page.keyboard.type("6\n");
  await sees(/^ 42$/m);
  assert.ok((await page.$eval("#picture", ({ clientWidth }) => clientWidth)) >= 600);
  await page.click('[data-action="edit"]');
  await reads("[data-findings]", /99/);

  await drops("side.wav", toWav(core, listingOf("", "10 PRINT 7*8\n"), 0));
  await sees(/^ 56$/m);
  await drops("keys.hex", KEY_CODES);
  await sees(/^\*$/m);
  await page.click('[data-action="share"]');
  await page.waitForSelector("#share-dialog[open]");
  await opens(await page.$eval("input#link", ({ value }) => value));
  await page.keyboard.type("a");
  await sees(/^\*41$/m);

  await opens(server.home);
  await drops("new.dsk", makeDisk(core, "nasdos").bytes);
  await reads("#lamps", /0/);
  await page.keyboard.type("j\n\n10 PRINT 8*9\n]B:KEPT:\n");
  await reads("#message", /new\.dsk has changed/);

  await until(() => page.evaluate(stateOfWorker), "activated");
  server.stop();
  await opens(server.home);
  await page.keyboard.type("new\n]E:KEPT:\n");
  await sees(/^ 72$/m);
  await page.click("#lamps");
  await reads("#shelf-list", /new\.dsk/);
  assert.deepEqual(faults, []);
});
