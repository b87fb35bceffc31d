// The parts of the page that need no browser.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { deflateSync, gzipSync, inflateSync } from "node:zlib";

import { listingOf, makeDisk } from "../src/core/files";
import { fromFragment, MAX_TEXT_SIZE, toFragment } from "../src/keeping/link";
import { Machine } from "../src/core/machine";
import { newRows } from "../src/console/news";
import { findSpans } from "../src/core/spans";
import { decode, encode, Refusal } from "../src/core/wasm";
import { makeCore, SITE } from "./site";

const fragmentOf = (bytes: Buffer, format = 1) =>
  `v${format}=${deflateSync(bytes).toString("base64url")}`;
const contentOf = async (fragment: string) => (await fromFragment(fragment)).content;

test("the whole page is under 450 KB compressed", (t) => {
  const sizes = readdirSync(SITE).map((name) => gzipSync(readFileSync(join(SITE, name))).length);
  const total = sizes.reduce((sum, size) => sum + size);
  t.diagnostic(`${total} bytes with gzip, in ${sizes.length} files`);
  assert.ok(total < 450_000);
});

test("the lock file names no registry", () => {
  assert.doesNotMatch(readFileSync("package-lock.json", "utf8"), /"resolved"/);
});

test("a link of format 1 is read for ever", async () => {
  assert.equal(await contentOf("v1=eJwzNFAICPL0C1FQ8nD18fFX4gIAJHcD8Q"), '10 PRINT "HELLO"\n');
  assert.equal(
    await contentOf("v1=eJwzNFAICPL0C1FQ8nD18fFX4gIAJHcD8Q&later=1"),
    '10 PRINT "HELLO"\n',
  );
});

test("a link is zlib in base 64, and carries any text", async () => {
  for (const text of ["", '10 PRINT "♠🬀\\xC0"\n', "🬀".repeat(MAX_TEXT_SIZE / 4)]) {
    const fragment = await toFragment({ content: text });
    assert.match(fragment, /^v1=[\w-]+$/);
    assert.equal(inflateSync(Buffer.from(fragment.slice(3), "base64url")).toString(), text);
    assert.equal(await contentOf(fragment), text);
  }
});

test("a link that is cut short anywhere is refused", async () => {
  const fragment = await toFragment({
    content: '10 FOR I=1 TO 10\n20 PRINT "A LINE";I\n30 NEXT\n',
  });
  for (let length = 0; length < fragment.length; length++) {
    await assert.rejects(fromFragment(fragment.slice(0, length)), Refusal);
  }
});

test("a link is refused with its reason", async () => {
  await assert.rejects(fromFragment("v3=AAAA"), /newer version/);
  await assert.rejects(fromFragment("v1=*!"), /damaged/);
  await assert.rejects(fromFragment(fragmentOf(Buffer.of(0xff, 0xfe))), /damaged/);
  await assert.rejects(fromFragment(fragmentOf(Buffer.alloc(MAX_TEXT_SIZE + 1))), /512 KiB/);
  await assert.rejects(fromFragment(fragmentOf(Buffer.alloc(64 << 20))), /512 KiB/);
  await assert.rejects(toFragment({ content: "A".repeat(MAX_TEXT_SIZE + 1) }), /512 KiB/);
});

test("a link of format 2 is read for ever", async () => {
  const link = await fromFragment(
    "v2=eJw9jDsOwjAQRHuOMfUqggSBcMfnFijFxnEkS7Ed2SsKIt-dDUW6Gc17s2Lysysw7xWRg4MBN4OPIBT_1doReByzK8qcj7cLwaawcPQpblZLXV9pd4fGctndE2FKObDAtAQvLijSovYKCGf5P14Ji-btDPyx0HFmcVn1erg_njGJK68fHWUziA&keys=Z,X,,,%2C&embed",
  );
  const plain: unknown = JSON.parse(
    JSON.stringify(link, (_, value: unknown) =>
      value instanceof Uint8Array ? decode(value) : value,
    ),
  );
  assert.deepEqual(plain, {
    content: {
      files: [
        { name: "a.bin", bytes: "ABC", address: 4096, companions: ["no", "tes"] },
        { name: "b.cas", bytes: "D", format: 2, item: "2", companions: [] },
      ],
      start: 4097,
      parts: ["avc"],
    },
    keys: "Z,X,,,%2C",
    isEmbedded: true,
  });
  assert.deepEqual(await fromFragment(await toFragment(link)), link);
});

test("a link of format 2 that is spoilt or too big is refused", async () => {
  const file = '{"name":"a","size":1}';
  for (const parcel of [
    "",
    "null\n",
    "[]\n",
    `{"files":[${file}]}`,
    `{"files":[${file}]}\n`,
    '{"files":[null]}\n',
    '{"files":[{"name":1,"size":0}]}\n',
    '{"files":[{"name":"a","size":-1}]}\n',
    `{"files":[${file}],"start":65536}\nA`,
    `{"files":[${file}],"parts":[{}]}\nA`,
    `{"files":[${Array<string>(33).fill(file).join()}]}\n${"A".repeat(33)}`,
  ]) {
    await assert.rejects(fromFragment(fragmentOf(Buffer.from(parcel), 2)), /damaged/, parcel);
  }
  await assert.rejects(fromFragment(fragmentOf(Buffer.alloc(64 << 20), 2)), /16 MiB/);
});

test("no value in a link of format 2 does more than have it refused", async () => {
  const machine = new Machine(await makeCore());
  for (let format = 0; format < 20; format++) {
    for (const bytes of [encode(""), encode("10 END\n"), machine.snapshot()]) {
      for (const more of [{}, { start: 0 }, { parts: ["map80"] }, { parts: ["no such part"] }]) {
        const source = { name: "a", bytes, format };
        try {
          machine.start({ files: [source, source], ...more });
        } catch (error) {
          assert.ok(error instanceof Refusal, `format ${format}: ${String(error)}`);
        }
      }
    }
  }
});

test("no message of the page's names an option or a subcommand", () => {
  const name = readdirSync(SITE).find((name) => name.endsWith(".wasm")) ?? assert.fail();
  const texts = readFileSync(join(SITE, name), "latin1").match(/[ -~]{12,}/g) ?? [];
  assert.ok(texts.some((text) => text.includes("raw bytes")));
  assert.deepEqual(
    texts.filter((text) => / --[a-z]{3}|`nascom |IMAGE:NAME/.test(text)),
    [],
  );
});

test("highlighting follows the tokeniser", async () => {
  const core = await makeCore();
  const spansOf = (line: string) =>
    findSpans(core, line).map(({ from, to, kind }) => `${kind} ${line.slice(from, to)}`);
  assert.deepEqual(spansOf("10 SCORE=1"), ["label 10", "buried OR", "operator ="]);
  assert.deepEqual(spansOf("go to 5:?"), ["keyword go to", "separator :", "keyword ?"]);
  assert.deepEqual(spansOf('?"🬀OR":REM "IF'), [
    "keyword ?",
    'string "🬀OR"',
    "separator :",
    "keyword REM",
    'remark  "IF',
  ]);
  assert.deepEqual(spansOf('DATA OR,":":END'), [
    "keyword DATA",
    "data  OR,",
    'string ":"',
    "separator :",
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
  machine.start({ files: [listingOf("", "10 A=1\n20 B=2\n")] });
  assert.equal(machine.placeOfLine(listingOf("", "20 b=2\n\n5 REM\n10 A=1\n"), 10), 4);
  assert.equal(machine.placeOfLine(listingOf("", "10 A=2\n"), 10), 0);
  assert.equal(machine.placeOfLine(listingOf("", "no program"), 10), 0);
});

test("a listing still runs after a file has taken BASIC's place", async () => {
  const machine = new Machine(await makeCore());
  machine.start({ files: [{ name: "", bytes: Uint8Array.of(0x18, 0xfe), address: 0xe000 }] });
  machine.start({ files: [listingOf("", "10 END\n")] });
  assert.equal(machine.listing(), "10 END\n");
});

test("running a listing leaves the tape in the deck its name", async () => {
  const machine = new Machine(await makeCore());
  machine.insertTape("data.cas", Uint8Array.of(1, 2, 3));
  machine.start({ files: [listingOf("game", "10 END\n")] });
  assert.equal(machine.status().tape, "data.cas 0%");
});

test("each disk is shared as it is now, whatever it is called", async () => {
  const core = await makeCore();
  const { bytes } = makeDisk(core, "nasdos");
  const machine = new Machine(core);
  for (const name of ["a.dsk", "games/a.dsk", `${"é".repeat(40)}.dsk`]) {
    const source = { name, bytes };
    const launch = { files: [source, source] };
    machine.start(launch);
    machine.insertDisk(1, { name, bytes: bytes.slice().fill(42, -1) });
    const shared = machine.upToDate(launch).files.map((file) => file.bytes.at(-1));
    assert.deepEqual(shared, [bytes.at(-1), 42], name);
  }
});

test("what is refused leaves the machine as it was", async () => {
  const machine = new Machine(await makeCore());
  const before = machine.snapshot();
  const long = Array.from({ length: 560 }, (_, i) => `${i} REM${"X".repeat(100)}\n`).join("");
  assert.throws(() => machine.start({ files: [listingOf("", long)] }), Refusal);
  assert.throws(() => machine.start({ files: [{ name: "", bytes: encode("Dear Sir") }] }), Refusal);
  assert.throws(() => machine.restore(before.slice(0, -1)), Refusal);
  assert.deepEqual(machine.snapshot(), before);
});
