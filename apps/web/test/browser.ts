// A visitor at the page, in the Chromium on PATH. Tests wait for conditions and never for a time,
// so a busy machine makes them slow but not wrong.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { after, test, type TestContext } from "node:test";
import { setTimeout } from "node:timers/promises";

import { type BrowserContextOptions, chromium, type Page } from "playwright-core";

import { Server } from "./site";

export const PATIENCE = Number(process.env.NASCOM_PATIENCE ?? 180_000);
export const LAPTOP = { viewport: { width: 1366, height: 650 } };
export const PHONE = { viewport: { width: 390, height: 664 }, isMobile: true, hasTouch: true };

export function findProgram(...names: string[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return paths.find((path) => existsSync(path)) ?? assert.fail(`there is no ${names[0]} on PATH`);
}

function launch() {
  const executablePath = findProgram("chromium", "chromium-browser");
  return chromium.launch({ executablePath, timeout: PATIENCE });
}

let launched: ReturnType<typeof launch> | undefined;

after(async () => (await launched)?.close());

/** The share of a core that all the browser's processes take, over ten seconds. */
export async function measureLoad(): Promise<string> {
  const session = await (await (launched ??= launch())).newBrowserCDPSession();
  const seconds = async () => {
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  };
  const before = await seconds();
  await setTimeout(10_000);
  return `${(10 * ((await seconds()) - before)).toFixed(1)}% of a core`;
}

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

/** Runs in the page. Each file is a name, and its bytes in base 64. */
export function dropFiles(files: string[][]): void {
  const dataTransfer = new DataTransfer();
  for (const [name, base64] of files) {
    const bytes = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
    dataTransfer.items.add(new File([bytes], name));
  }
  const drop = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
  document.querySelector(".cm-content")?.dispatchEvent(drop);
}

/** Runs in the page. */
export const stateOfWorker = () => navigator.serviceWorker.controller?.state ?? "";

export class Visitor {
  constructor(
    readonly page: Page,
    readonly server: Server,
    readonly newProfile: (options: BrowserContextOptions) => Promise<Page>,
  ) {}

  get home(): string {
    return this.server.home;
  }

  /** Someone else, who has never been here. */
  async meets(options: BrowserContextOptions = {}): Promise<Visitor> {
    return new Visitor(await this.newProfile(options), this.server, this.newProfile);
  }

  /** Presses a button of the open dialog, or else of the page. */
  async presses(name: string): Promise<void> {
    const { page } = this;
    const within = (await page.locator("dialog[open]").count()) > 0 ? "dialog[open]" : "body";
    await page.locator(within).getByRole("button", { name, exact: true }).first().click();
  }

  /** Opens one of the dialogs that More leads to. */
  async goesTo(name: string): Promise<void> {
    await this.presses("More");
    await this.presses(name);
    await this.page.waitForSelector("dialog[open]:not(#actions-dialog)");
  }

  async box(selector: string): Promise<{ x: number; y: number; width: number; height: number }> {
    return (
      (await this.page.locator(selector).first().boundingBox()) ??
      assert.fail(`${selector} is not shown`)
    );
  }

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

  /** Waits for a line of the editor to be marked with why the program stopped, or with findings. */
  isTold(kind: "fault" | "findings", line: string, wanted: RegExp): Promise<void> {
    const marked = this.page.locator(`.cm-line[data-${kind}]`, { hasText: line });
    return until(
      () => marked.evaluate((line) => getComputedStyle(line, "::after").content),
      wanted,
    );
  }

  /** Turns to the desk, if need be. */
  async edits(): Promise<void> {
    if (await this.page.isHidden("#editor")) await this.presses("Edit");
    await this.page.focus(".cm-content");
  }

  async program(): Promise<string> {
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }

  /** Types a line at the machine. Outside strings, small letters arrive as capitals. */
  async types(line: string): Promise<void> {
    await this.page.focus("#keys");
    await this.page.keyboard.type(`${line}\n`);
  }

  async writes(program: string): Promise<void> {
    await this.edits();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(program);
    await until(() => this.program(), program);
  }

  async runs(program: string): Promise<void> {
    await this.writes(program);
    await this.page.keyboard.press("Control+Enter");
  }

  drops(name: string, bytes: Uint8Array | string): Promise<void> {
    return this.dropsAll({ [name]: bytes });
  }

  async dropsAll(files: Record<string, Uint8Array | string>): Promise<void> {
    const encoded = Object.entries(files).map(([name, bytes]) => [
      name,
      Buffer.from(bytes).toString("base64"),
    ]);
    await this.page.evaluate(dropFiles, encoded);
  }

  async receives(act: () => Promise<unknown>): Promise<{ name: string; bytes: Buffer }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), act()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  async shares(): Promise<string> {
    await this.presses("Share");
    await this.page.waitForSelector("#share-dialog[open]");
    const link = await this.page.inputValue("#link");
    await this.page.keyboard.press("Escape");
    return link;
  }
}

/**
 * A test of a visitor who has been here before, and so finds the machine at BASIC's `Ok`. It also
 * fails if the page throws, or asks another host.
 */
export function pageTest(
  name: string,
  body: (visitor: Visitor, page: Page, t: TestContext) => Promise<void>,
  options: BrowserContextOptions = {},
): void {
  test(name, async (t) => {
    const browser = await (launched ??= launch());
    const server = await Server.start();
    const faults: string[] = [];
    const newProfile = async (options: BrowserContextOptions) => {
      const viewport = { width: 1000, height: 640 };
      const context = await browser.newContext({ viewport, serviceWorkers: "block", ...options });
      context.setDefaultTimeout(PATIENCE);
      context.on("weberror", (error) => faults.push(String(error.error().stack)));
      context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      context.on("request", (request) => {
        if (
          !request
            .url()
            .replace(/^blob:/, "")
            .startsWith(server.origin)
        )
          faults.push(request.url());
      });
      return context.newPage();
    };
    try {
      const localStorage = [{ name: "nascom.1.text", value: "" }];
      const storageState = { cookies: [], origins: [{ origin: server.origin, localStorage }] };
      const visitor = new Visitor(
        await newProfile({ storageState, ...options }),
        server,
        newProfile,
      );
      await visitor.open();
      await body(visitor, visitor.page, t);
    } finally {
      await Promise.all(browser.contexts().map((context) => context.close()));
      server.stop();
      assert.deepEqual(faults, []);
    }
  });
}
