// ZIP files in the page.
import assert from "node:assert/strict";
import { test } from "node:test";

import { zipSync } from "fflate";

import { Archive } from "../src/core/archive";
import { listingOf, toWav } from "../src/core/files";
import { type Bytes, decode, encode, Refusal } from "../src/core/wasm";
import { pageTest } from "./browser";
import { makeCore } from "./site";

const BESIDE = { "README.TXT": "To cheat:\n10 PRINT 0\n", "__MACOSX/._GAME.BAS": "10 PRINT 0\n" };

function zipOf(members: Record<string, string | Uint8Array>, level: 0 | 6 = 6): Buffer {
  const entries = Object.entries(members).map(
    ([name, content]) => [name, typeof content === "string" ? encode(content) : content] as const,
  );
  return Buffer.from(zipSync(Object.fromEntries(entries), { level }));
}

/** Changes a field of the first member's entry in the directory. */
function patched(zip: Buffer, field: number, value: number): Buffer {
  const copy = Buffer.from(zip);
  copy.writeUInt32LE(value, zip.indexOf("PK\x01\x02") + field);
  return copy;
}

async function chosenIn(zip: Buffer): Promise<string> {
  const archive = new Archive(await makeCore(), "a.zip", Uint8Array.from(zip) as Bytes);
  return decode(archive.unpack(archive.members.find(({ chosen }) => chosen) ?? assert.fail()));
}

pageTest("a dropped ZIP file runs its program, or asks which", async (visitor, page) => {
  await visitor.drops("a.zip", zipOf({ ...BESIDE, "game/GAME.BAS": "10 PRINT 6*7\n" }));
  await visitor.sees(/^ 42$/m);
  await visitor.reads("#report-name", "GAME.BAS");

  const wav = toWav(await makeCore(), listingOf("", "10 PRINT 7*8\n"), 0);
  await visitor.drops("b.zip", zipOf({ ...BESIDE, "inner.zip": zipOf({ "side.wav": wav }) }));
  await visitor.sees(/^ 56$/m);

  const two = { "<b>.BAS": "10 PRINT 8*9\n", "OTHER.BAS": "10 PRINT 0\n" };
  await visitor.drops("c.zip", zipOf({ ...BESIDE, ...two }));
  await visitor.reads("#member-list", "<b>.BASBASIC programOTHER.BASBASIC program");
  await page.click("#member-list button");
  await visitor.sees(/^ 72$/m);

  await visitor.drops("d.zip", zipOf({ "notes.txt": "Hello\n", ...BESIDE }));
  await visitor.reads("#notice-text", "d.zip: none of its 2 files is a Nascom program");
});

test("a member that is spoilt, locked or too big is refused", async () => {
  const program = "10 PRINT 1\n";
  const small = zipOf({ "G.BAS": program });
  const huge = zipOf({ "G.BAS": new Uint8Array(17 << 20) });
  assert.equal(await chosenIn(small), program);
  assert.equal(await chosenIn(zipOf({ "G.BAS": program }, 0)), program);
  for (const [zip, cause] of [
    [small.subarray(0, -30), /cut short/],
    [patched(small, 16, 0), /damaged/],
    [patched(small, 8, 0x80001), /password/],
    [patched(small, 8, 0xc0000), /method/],
    [huge, /the limit is 16 MiB/],
    [patched(huge, 24, 1000), /damaged/],
  ] as const) {
    await assert.rejects(chosenIn(zip), cause);
  }
});

test("a ZIP64 file, as `zip -fz` makes it, is read", async () => {
  const zip =
    "UEsDBC0AAAAAABtLmF1NX0YE//////////8FABQARy5CQVMBABAADAAAAAAAAAAMAAAAAAAAADEwIFBSSU5U" +
    "IDY0ClBLAQIeAy0AAAAAABtLmF1NX0YEDAAAAP////8FAAwAAAAAAAEAAACkgQAAAABHLkJBUwEACAAMAAAA" +
    "AAAAAFBLBgYsAAAAAAAAAB4DLQAAAAAAAAAAAAEAAAAAAAAAAQAAAAAAAAA/AAAAAAAAAEMAAAAAAAAAUEsG" +
    "BwAAAACCAAAAAAAAAAEAAABQSwUGAAAAAAEAAQA/AAAA/////wAA";
  assert.equal(await chosenIn(Buffer.from(zip, "base64")), "10 PRINT 64\n");
});

test("no change to a ZIP file's bytes gives anything but its program or a refusal", async () => {
  const program = "10 PRINT 1\n".repeat(9);
  const zip = zipOf({ "G.BAS": program });
  for (let at = 0; at < zip.length; at++) {
    for (const value of [0, 0x7f, 0xff]) {
      await chosenIn(Buffer.from(zip).fill(value, at, at + 1)).then(
        (text) => assert.equal(text, program),
        (error) => assert.ok(error instanceof Refusal, `at ${at}: ${String(error)}`),
      );
    }
  }
});
