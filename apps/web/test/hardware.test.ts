// Disks, parts and ROM images.
import assert from "node:assert/strict";

import { zipSync } from "fflate";

import { convert, Format, makeDisk } from "../src/core/files";
import { decode, encode } from "../src/core/wasm";
import { pageTest, until, type Visitor } from "./browser";
import { KEY_CODES, makeCore } from "./site";

async function savesOnDisk(visitor: Visitor, name: string): Promise<void> {
  for (const line of ["j", "", `10 PRINT "${name}";6*7`, `]B:${name}:`]) await visitor.types(line);
  await visitor.reads("#message", /new\.dsk has changed/);
}

async function listingOn(image: Buffer, item: string): Promise<string> {
  return decode(
    convert(await makeCore(), { name: "", bytes: Uint8Array.from(image), item }, Format.listing),
  );
}

pageTest(
  "a disk is saved, survives a reload, and is downloaded and shared",
  async (visitor, page) => {
    const { bytes: blank } = makeDisk(await makeCore(), "nasdos");
    await visitor.drops("new.dsk", blank);
    await visitor.reads("#lamps", /^0[●○]$/);
    await savesOnDisk(visitor, "FIRST");
    await visitor.reload();
    await visitor.goesTo("Disks");
    const inDrive = await visitor.receives(() => visitor.presses("Download: Drive 0"));
    assert.equal(inDrive.name, "new.dsk");
    assert.equal(await listingOn(inDrive.bytes, "FIRST"), '10 PRINT "FIRST";6*7\n');
    await visitor.presses("Close");

    const friend = await visitor.meets();
    await friend.open(await visitor.shares());
    await friend.sees(/^FIRST 42$/m);

    // The same image, opened again, must not take the changed one's place.
    await visitor.drops("new.dsk", blank);
    await visitor.reads("#message", /booted/);
    await savesOnDisk(visitor, "SECOND");
    await visitor.runs('10 PRINT "NO";" DISK"');
    await visitor.sees(/NO DISK/);
    await visitor.reload();
    await visitor.goesTo("Disks");
    const rows = page.locator("#shelf-list li");
    assert.equal(await rows.count(), 2);
    const older = await visitor.receives(() =>
      rows.last().getByRole("button", { name: "Download" }).click(),
    );
    assert.ok(older.bytes.equals(inDrive.bytes));

    await visitor.presses("Delete: new.dsk");
    await visitor.presses("Put it back");
    await until(async () => String(await rows.count()), "2");
    await visitor.presses("Start: new.dsk");
    await visitor.sees(/^SECOND 42$/m);
  },
);

pageTest("disks go into further drives, and come out", async (visitor, page) => {
  const { bytes } = makeDisk(await makeCore(), "nasdos");
  await visitor.goesTo("Disks");
  await visitor.presses("New NAS-DOS disk");
  await visitor.reads("#lamps", /^0.$/);
  await visitor.dropsAll({ "a.dsk": bytes, "b.dsk": bytes });
  await visitor.reads("#lamps", /^0. 1.$/);
  await visitor.goesTo("Disks");
  for (const buffer of [Buffer.from("no disk"), Buffer.from(bytes)]) {
    const [chooser] = await Promise.all([
      page.waitForEvent("filechooser"),
      visitor.presses("Insert…: Drive 2"),
    ]);
    await chooser.setFiles({ name: "c.dsk", mimeType: "", buffer });
    await visitor.reads("#notice-text", /^c\.dsk: /);
  }
  await visitor.reads("#drive-list", /Drive 2c\.dsk/);
  await visitor.presses("Eject: Drive 1");
  await visitor.reads("#lamps", /^0. 2.$/);
});

pageTest("a machine too big for web storage survives a reload", async (visitor, page) => {
  // A snapshot packs runs of one byte, so the free sectors are filled with something else.
  const { bytes } = makeDisk(await makeCore(), "nasdos");
  for (let at = 0x4000; at < bytes.length; at++) bytes[at] = at % 251;
  await visitor.dropsAll(
    Object.fromEntries(["new", "b", "c", "d"].map((name) => [`${name}.dsk`, bytes])),
  );
  await visitor.reads("#lamps", /3/);
  await savesOnDisk(visitor, "BIG");
  await visitor.reload();
  assert.equal(await page.evaluate(() => localStorage.getItem("nascom.1.machine")), null);
  await visitor.types("run");
  await visitor.sees(/^BIG 42$/m);
});

pageTest("a part is fitted from the menu, and goes with a link", async (visitor, page) => {
  await visitor.drops("keys.hex", KEY_CODES);
  await visitor.sees(/NAS-SYS 3[^]*\*/);
  await visitor.goesTo("Parts");
  await page.getByRole("checkbox", { name: /^nas-sys-1/ }).check();
  assert.ok(!(await page.getByRole("checkbox", { name: /^nas-sys-3/ }).isChecked()));
  await visitor.presses("Close");
  await visitor.sees(/NAS-SYS 1[^]*\*/);
  const friend = await visitor.meets();
  await friend.open(await visitor.shares());
  await friend.sees(/NAS-SYS 1[^]*\*/);
});

pageTest(
  "a character ROM is used, whether it is dropped or packed with a program",
  async (visitor, page) => {
    // Every character but the space is a solid bar, ten lines high.
    const font = Uint8Array.from({ length: 0x800 }, (_, i) =>
      i >> 4 !== 0x20 && i % 16 < 10 ? 0xff : 0,
    );
    const program = encode('10 CLS:SCREEN 1,8:PRINT "............"\n20 GOTO 20\n');
    const dot = () =>
      page.locator("#picture").evaluate((canvas: HTMLCanvasElement) => {
        const [x, y] = [canvas.width / 8, (canvas.height * 8.1) / 16];
        return Number(canvas.getContext("2d")?.getImageData(x, y, 1, 1).data[1]) > 128
          ? "lit"
          : "dark";
      });
    await visitor.drops("game.zip", zipSync({ "game.bas": program, "game.rom": font }));
    await until(dot, "lit");
    const friend = await visitor.meets();
    await friend.open(await visitor.shares());
    await friend.goesTo("Parts");
    await friend.reads("#parts-roms", /character/);

    await visitor.drops("plain.bas", program);
    await visitor.reads("#message", /plain/);
    await visitor.sees(/\.{12}/);
    assert.equal(await dot(), "dark");
    await visitor.drops("font.rom", font);
    await visitor.reads("#message", /font\.rom/);
    await visitor.shares();
    assert.notEqual(await page.inputValue("#share-what"), "file");
    await visitor.reload();
    await visitor.drops("plain.bas", program);
    await until(dot, "lit");
  },
);

pageTest("a file is loaded as EPROM, or used as the disk ROM", async (visitor, page) => {
  const gives = async (button: string, name: string, buffer: Buffer) => {
    await visitor.goesTo("Parts");
    const [chooser] = await Promise.all([
      page.waitForEvent("filechooser"),
      visitor.presses(button),
    ]);
    await chooser.setFiles({ name, mimeType: "", buffer });
    await visitor.reads("#message", new RegExp(`^${name} is `));
  };
  await gives("Load a file as EPROM…", "kit.hex", Buffer.from(":014000002A95\n:00000001FF\n"));
  await visitor.types("poke 16384,7:?peek(16384)");
  await visitor.sees(/^ 42$/m);
  await gives("Use a disk ROM…", "dos.rom", Buffer.alloc(0x800, 0xc9));
  await visitor.goesTo("Parts");
  await visitor.reads("#parts-roms", /disk/);
});
