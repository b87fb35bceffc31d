// Files on their way into the page and out of it.
import assert from "node:assert/strict";

import { convert, Format, listingOf, toWav } from "../src/core/files";
import { decode } from "../src/core/wasm";
import { pageTest, until } from "./browser";
import { makeCore, tapeOf } from "./site";

const PROGRAM = '10 PRINT "FROM";" TAPE"\n';

/** The sound of a 16-bit mono WAV file as FLAC, in frames that hold their samples as they are. */
function flacOf(wav: Buffer): Buffer {
  const FRAME = 4096;
  const crc = (bytes: Iterable<number>, bits: number, polynomial: number) => {
    let value = 0;
    for (const byte of bytes) {
      value ^= byte << (bits - 8);
      for (let i = 0; i < 8; i++) value = (value << 1) ^ (value >> (bits - 1) ? polynomial : 0);
    }
    return value;
  };
  const sound = wav.subarray(44);
  const count = Math.floor(sound.length / (2 * FRAME));
  const heading = Buffer.alloc(42);
  heading.write("664c61438000002210001000", "hex");
  heading.writeBigUInt64BE((48000n << 44n) | (15n << 36n) | BigInt(count * FRAME), 18);
  const frames = Array.from({ length: count }, (_, i) => {
    const header = [0xff, 0xf8, 0xca, 0x08, ...Buffer.from(String.fromCodePoint(i))];
    const samples = Buffer.from(sound.subarray(2 * FRAME * i, 2 * FRAME * (i + 1))).swap16();
    const frame = Buffer.concat([Buffer.of(...header, crc(header, 8, 0x107), 0x02), samples]);
    const check = crc(frame, 16, 0x18005);
    return Buffer.concat([frame, Buffer.of(check >> 8, check)]);
  });
  return Buffer.concat([heading, ...frames]);
}

pageTest("a dropped tape runs, and can be pulled into the editor", async (visitor, page) => {
  const before = await visitor.program();
  await visitor.drops(
    "two.cas",
    Buffer.concat([await tapeOf(PROGRAM), await tapeOf("10 PRINT 7*8\n")]),
  );
  await visitor.sees(/^FROM TAPE$/m);
  await visitor.reads("#report-dialog summary", "1 block: 1 good");
  await visitor.edits();
  assert.equal(await visitor.program(), before);
  await page.click("#pull");
  await until(() => visitor.program(), PROGRAM);

  await visitor.presses("Contents");
  await page.getByRole("button", { name: "Start BASIC program" }).last().click();
  await visitor.sees(/^ 56$/m);
  await visitor.presses("Contents");
  await page.getByRole("button", { name: "Edit BASIC program" }).last().click();
  await until(() => visitor.program(), "10 PRINT 7*8\n");
});

pageTest("a tape dropped during CLOAD goes into the deck", async (visitor) => {
  await visitor.types("cload");
  await visitor.reads("#message", /waiting for a tape/);
  await visitor.drops("game.cas", await tapeOf(PROGRAM));
  await visitor.sees(/Found\n[^]*Ok\n$/);
  await visitor.types("list");
  await visitor.sees(/^10 PRINT "FROM"/m);
});

pageTest("the report shows which block is bad", async (visitor, page) => {
  const lines = Array.from({ length: 20 }, (_, i) => `${i + 1} REM ${"ABCDEFGHIJ".repeat(3)}\n`);
  const tape = Buffer.from(await tapeOf(lines.join("")));
  tape[tape.indexOf("ABCDEFGHIJ", tape.indexOf("ABCDEFGHIJ") + 330)] ^= 1;
  await page.setInputFiles("#picker", { name: "worn.cas", mimeType: "", buffer: tape });
  await visitor.reads("#report-format", "Tape, damaged");
  await visitor.reads("#report-dialog summary", /^4 blocks: 3 good, 1 bad/);
  await visitor.presses("Show");
  await page.click("#report-dialog summary");
  await visitor.reads("#report-dialog tr.bad", "0211D6-12D5bad");
});

pageTest("a recording runs, as WAV or as FLAC", async (visitor) => {
  const core = await makeCore();
  const wavOf = (text: string) => Buffer.from(toWav(core, listingOf("", text), 0));
  await visitor.drops("side-a.wav", wavOf(PROGRAM));
  await visitor.sees(/^FROM TAPE$/m);
  await visitor.reads("#report-format", "Cassette recording");
  await visitor.drops("side-b.flac", flacOf(wavOf("10 PRINT 7*8\n")));
  await visitor.sees(/^ 56$/m);
  const parts = ["10 PRINT 8*9\n", PROGRAM].map((text) => flacOf(wavOf(text)));
  await visitor.drops("joined.flac", Buffer.concat(parts));
  await visitor.sees(/^ 72$/m);
  await visitor.reads("#report-dialog", /BASIC program[^]*BASIC program/);
  await visitor.drops("blank.wav", wavOf(PROGRAM).fill(0, 44));
  await visitor.reads("#notice-text", /^blank\.wav: /);
});

pageTest("recordings of one tape that are dropped together are merged", async (visitor) => {
  const lines = Array.from({ length: 20 }, (_, i) => `${i + 1} REM ${"ABCDEFGHIJ".repeat(3)}\n`);
  const wav = toWav(await makeCore(), listingOf("", `${lines.join("")}99 PRINT 6*7\n`), 0);
  const withDropout = (share: number) => {
    const start = 2 * Math.round((share * wav.length) / 2);
    return Buffer.from(wav).fill(0, start, start + 20_000);
  };
  const takes = { "one.wav": withDropout(0.55), "two.wav": withDropout(0.75) };
  for (const [name, take] of Object.entries(takes)) {
    await visitor.drops(name, take);
    await visitor.reads("#report-title", `Cassette recording, damaged ${name}`);
  }
  await visitor.dropsAll({ ...takes, "blank.wav": Buffer.from(wav).fill(0, 44) });
  await visitor.reads("#report-title", "Cassette recording one.wav");
  await visitor.sees(/^ 42$/m);
  await visitor.reads("#report-warnings", /recording 3 is left out/);
});

pageTest("a bad file changes nothing, and may be loaded as raw bytes", async (visitor, page) => {
  const state = async () => [await visitor.screen(), await visitor.program()];
  const before = await state();
  await visitor.drops("letter.bas", "10 PRINT 1\n20 PRINT 2\n30 PRINT 3\nYours truly\n");
  await visitor.reads("#notice-text", /^letter\.bas:4: the line has no number/);
  await visitor.drops("empty.cas", "");
  await visitor.reads("#notice-text", /^empty\.cas: /);
  // LD A,'*'; LD (0B0A),A; HALT
  await visitor.drops("star.bin", Buffer.of(0x3e, 0x2a, 0x32, 0x0a, 0x0b, 0x76));
  await visitor.reads("#notice-text", /^star\.bin: not a/);
  assert.deepEqual(await state(), before);
  assert.ok(await page.isHidden("header .if-file"));

  await page.getByRole("button", { name: "Load as raw bytes" }).click();
  await page.fill("#address", "2000");
  await page.keyboard.press("Enter");
  await visitor.sees(/E2000\n+\*/);
});

pageTest("a program downloads as a listing, a tape and audio", async (visitor, page) => {
  const core = await makeCore();
  const listed = (bytes: Buffer) =>
    decode(convert(core, { name: "", bytes: Uint8Array.from(bytes) }, Format.listing));
  const download = (kind: string) => visitor.receives(() => page.click(`#download-${kind}`));
  await visitor.writes(PROGRAM);
  for (const [kind, name] of [
    ["listing", "untitled.bas"],
    ["tape", "untitled.cas"],
    ["audio", "untitled.wav"],
  ]) {
    await visitor.presses("Download");
    const file = await download(kind);
    assert.equal(file.name, name);
    assert.equal(listed(file.bytes), PROGRAM);
    assert.equal(file.bytes.toString("latin1", 0, 4) === "RIFF", kind === "audio");
    assert.equal(file.bytes.includes("PRINT"), kind === "listing");
  }

  await visitor.types("10 rem typed");
  await visitor.types('csave "t"');
  await page.getByRole("button", { name: "Download…" }).click();
  assert.equal(listed((await download("tape")).bytes), "10 REM TYPED\n");
});

pageTest("a program or a name that is HTML stays text", async (visitor, page) => {
  const markup = "<img src=x onerror=alert(1)>";
  const program = `10 PRINT "${markup}"\n20 REM </script><b>\n30 <b>`;
  const isClean = async () =>
    assert.equal(await page.locator("img[src=x], b:not(h1 b)").count(), 0);
  await visitor.runs(program);
  const link = await visitor.shares();
  await visitor.drops(`${markup}.txt`, "no program");
  await visitor.reads("#notice-text", /^<img src=x onerror=alert\(1\)>\.txt: /);
  await visitor.drops(`${markup}.bas`, `5 REM ${markup}\n`);
  await visitor.reads("#report-name", `${markup}.bas`);
  await visitor.reads("#program-name", markup);
  await visitor.presses("Examples");
  await visitor.reads("#earlier-list .summary", `10 PRINT "${markup}"`);
  await isClean();

  await visitor.leavesBy(() => page.goto(link));
  await visitor.sees(/^<img src=x onerror=alert\(1\)>$/m);
  await visitor.edits();
  await visitor.reads(".cm-line.error", "30 <b>");
  await visitor.reads("#screen-log", /<img src=x/);
  assert.equal(await visitor.program(), program);
  await isClean();
});
