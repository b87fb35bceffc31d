// The parts of the page that need no browser.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { deflateSync, gzipSync, inflateSync } from "node:zlib";

import { listingOf } from "../src/files";
import { fromFragment, MAX_TEXT_SIZE, toFragment } from "../src/link";
import { Machine } from "../src/machine";
import { newRows } from "../src/news";
import { findSpans } from "../src/spans";
import { encode, Refusal } from "../src/wasm";
import { makeCore, SITE } from "./site";

const fragmentOf = (bytes: Buffer) => `v1=${deflateSync(bytes).toString("base64url")}`;

test("the whole page is under 400 KB compressed", (t) => {
  const sizes = readdirSync(SITE).map((name) => gzipSync(readFileSync(join(SITE, name))).length);
  const total = sizes.reduce((sum, size) => sum + size);
  t.diagnostic(`${total} bytes with gzip, in ${sizes.length} files`);
  assert.ok(total < 400_000);
});

test("the lock file names no registry", () => {
  assert.doesNotMatch(readFileSync("package-lock.json", "utf8"), /"resolved"/);
});

test("a link of format 1 is read for ever", async () => {
  assert.equal(await fromFragment("v1=eJwzNFAICPL0C1FQ8nD18fFX4gIAJHcD8Q"), '10 PRINT "HELLO"\n');
  assert.equal(
    await fromFragment("v1=eJwzNFAICPL0C1FQ8nD18fFX4gIAJHcD8Q&later=1"),
    '10 PRINT "HELLO"\n',
  );
});

test("a link is zlib in base 64, and carries any text", async () => {
  for (const text of ["", '10 PRINT "♠🬀\\xC0"\n', "🬀".repeat(MAX_TEXT_SIZE / 4)]) {
    const fragment = await toFragment(text);
    assert.match(fragment, /^v1=[\w-]+$/);
    assert.equal(inflateSync(Buffer.from(fragment.slice(3), "base64url")).toString(), text);
    assert.equal(await fromFragment(fragment), text);
  }
});

test("a link that is cut short anywhere is refused", async () => {
  const fragment = await toFragment('10 FOR I=1 TO 10\n20 PRINT "A LINE";I\n30 NEXT\n');
  for (let length = 0; length < fragment.length; length++) {
    await assert.rejects(fromFragment(fragment.slice(0, length)), Refusal);
  }
});

test("a link is refused with its reason", async () => {
  await assert.rejects(fromFragment("v2=AAAA"), /newer version/);
  await assert.rejects(fromFragment("v1=*!"), /damaged/);
  await assert.rejects(fromFragment(fragmentOf(Buffer.of(0xff, 0xfe))), /damaged/);
  await assert.rejects(fromFragment(fragmentOf(Buffer.alloc(MAX_TEXT_SIZE + 1))), /512 KiB/);
  await assert.rejects(fromFragment(fragmentOf(Buffer.alloc(64 << 20))), /512 KiB/);
  await assert.rejects(toFragment("A".repeat(MAX_TEXT_SIZE + 1)), /512 KiB/);
});

test("highlighting follows the tokeniser", async () => {
  const core = await makeCore();
  const spansOf = (line: string) =>
    findSpans(core, line).map(({ from, to, kind }) => `${kind} ${line.slice(from, to)}`);
  assert.deepEqual(spansOf("10 SCORE=1"), ["label 10", "buried OR", "operator ="]);
  assert.deepEqual(spansOf("go to 5:?"), ["keyword go to", "keyword ?"]);
  assert.deepEqual(spansOf('?"🬀OR":REM "IF'), [
    "keyword ?",
    'string "🬀OR"',
    "keyword REM",
    'remark  "IF',
  ]);
  assert.deepEqual(spansOf('DATA OR,":":END'), [
    "keyword DATA",
    "data  OR,",
    'string ":"',
    "keyword END",
  ]);
  assert.deepEqual(spansOf("? “TO” SC\\x4FRE"), ["keyword ?", "string “TO”"]);
  assert.deepEqual(spansOf(""), []);
});

test("a screen reader is told only what is new", () => {
  assert.deepEqual(newRows("A\nB\nOk\n", "B\nOk\nC\nOk\n"), ["C", "Ok"]);
  assert.deepEqual(newRows("Ok\nPRI\n", "Ok\nPRINT\n"), ["NT"]);
  assert.deepEqual(newRows("", "🬀🬀 SCORE 5 ██\n██\n"), ["SCORE 5"]);
});

test("a line is found in a listing only while it reads the same", async () => {
  const machine = new Machine(await makeCore());
  machine.start(listingOf("", "10 A=1\n20 B=2\n"));
  assert.equal(machine.placeOfLine(listingOf("", "20 b=2\n\n5 REM\n10 A=1\n"), 10), 4);
  assert.equal(machine.placeOfLine(listingOf("", "10 A=2\n"), 10), 0);
  assert.equal(machine.placeOfLine(listingOf("", "no program"), 10), 0);
});

test("a listing still runs after a file has taken BASIC's place", async () => {
  const machine = new Machine(await makeCore());
  machine.start({ name: "", bytes: Uint8Array.of(0x18, 0xfe), address: 0xe000 });
  machine.start(listingOf("", "10 END\n"));
  assert.equal(machine.listing(), "10 END\n");
});

test("running a listing leaves the tape in the deck its name", async () => {
  const machine = new Machine(await makeCore());
  machine.insertTape("data.cas", Uint8Array.of(1, 2, 3));
  machine.start(listingOf("game", "10 END\n"));
  assert.equal(machine.status().tape, "data.cas 0%");
});

test("what is refused leaves the machine as it was", async () => {
  const machine = new Machine(await makeCore());
  const before = machine.snapshot();
  const long = Array.from({ length: 560 }, (_, i) => `${i} REM${"X".repeat(100)}\n`).join("");
  assert.throws(() => machine.start(listingOf("", long)), Refusal);
  assert.throws(() => machine.start({ name: "", bytes: encode("Dear Sir") }), Refusal);
  assert.throws(() => machine.restore(before.slice(0, -1)), Refusal);
  assert.deepEqual(machine.snapshot(), before);
});
