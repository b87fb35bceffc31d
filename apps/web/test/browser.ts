// A visitor at the page, in the Chromium on PATH. Tests wait for conditions and never for a time,
// so a busy machine makes them slow but not wrong.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";

import * as esbuild from "esbuild";
import { type BrowserContextOptions, chromium, type Page } from "playwright-core";

import { SITE } from "./site";

const PATIENCE = 180_000;

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = ["chromium", "chromium-browser"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return paths.find((path) => existsSync(path)) ?? assert.fail("there is no chromium on PATH");
}

async function launch() {
  const browser = await chromium.launch({ executablePath: findChromium(), timeout: PATIENCE });
  const server = await esbuild.context({});
  const { port } = await server.serve({ servedir: SITE, host: "127.0.0.1", port: 0 });
  return { browser, server, home: `http://127.0.0.1:${port}/` };
}

let launched: ReturnType<typeof launch> | undefined;

after(async () => {
  const running = await launched;
  await running?.browser.close();
  await running?.server.dispose();
});

/** Looks until what it sees matches. A string must be all of it. */
export async function until(
  look: () => Promise<string | null>,
  wanted: RegExp | string,
): Promise<void> {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    const seen = (await look()) ?? "";
    if (typeof wanted === "string" ? seen === wanted : wanted.test(seen)) return;
    assert.ok(Date.now() < deadline, `waited for ${String(wanted)}, but saw:\n${seen}`);
    await setTimeout(50);
  }
}

export class Visitor {
  constructor(
    readonly page: Page,
    readonly home: string,
  ) {}

  async open(address = this.home): Promise<void> {
    await this.page.goto(address);
    await this.sees(/./);
  }

  /** Does something that starts the page again. */
  async leavesBy(act: () => Promise<unknown>): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), act()]);
    await this.sees(/./);
  }

  reload(): Promise<void> {
    return this.leavesBy(() => this.page.reload());
  }

  async screen(): Promise<string> {
    return (await this.page.textContent("#screen-text")) ?? "";
  }

  sees(wanted: RegExp): Promise<void> {
    return until(() => this.screen(), wanted);
  }

  reads(selector: string, wanted: RegExp | string): Promise<void> {
    return until(() => this.page.textContent(selector), wanted);
  }

  async program(): Promise<string> {
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }

  /** Types a line at the machine. Small letters arrive as capitals. */
  async types(line: string): Promise<void> {
    await this.page.focus("#keys");
    await this.page.keyboard.type(`${line}\n`);
  }

  async writes(program: string): Promise<void> {
    await this.page.focus(".cm-content");
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(program);
    await until(() => this.program(), program);
  }

  async runs(program: string): Promise<void> {
    await this.writes(program);
    await this.page.keyboard.press("Control+Enter");
  }

  async drops(name: string, bytes: Uint8Array | string): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, base64]) => {
        const transfer = new DataTransfer();
        const bytes = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
        transfer.items.add(new File([bytes], name));
        return transfer;
      },
      [name, Buffer.from(bytes).toString("base64")],
    );
    await this.page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  }

  async receives(act: () => Promise<unknown>): Promise<{ name: string; bytes: Buffer }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), act()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  async shares(): Promise<string> {
    await this.page.click("#share");
    await this.page.waitForSelector("#share-dialog[open]");
    const link = await this.page.inputValue("#link");
    await this.page.keyboard.press("Escape");
    return link;
  }
}

/** A test in a new browser profile. It also fails if the page throws, or asks another host. */
export function pageTest(
  name: string,
  body: (visitor: Visitor, page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
): void {
  test(name, async () => {
    const { browser, home } = await (launched ??= launch());
    const context = await browser.newContext({
      viewport: { width: 1000, height: 640 },
      ...options,
    });
    const faults: string[] = [];
    context.setDefaultTimeout(PATIENCE);
    context.on("weberror", (error) => faults.push(String(error.error().stack)));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => {
      if (
        !request
          .url()
          .replace(/^blob:/, "")
          .startsWith(home)
      )
        faults.push(request.url());
    });
    try {
      const visitor = new Visitor(await context.newPage(), home);
      await visitor.open();
      await body(visitor, visitor.page);
    } finally {
      await context.close();
      assert.deepEqual(faults, []);
    }
  });
}
