// The shelf holds a copy of every disk that the machine has written to, until the visitor deletes it.
import type { Source } from "../core/files";
import type { DiskEvent, Machine } from "../core/machine";
import type { Bytes } from "../core/wasm";
import { complain } from "../notice";
import { Table } from "./database";
import { nowhere, type Place } from "./store";

export interface ShelvedDisk extends Source {
  /** When it was last written, in milliseconds since 1970. It is also the disk's key. */
  time: number;
}

/** The copy that the next change to a drive's disk is to replace. */
type Copy = { name: string; time: number } | null;

const disks = new Table<Source>("disks");

export class Shelf {
  private copies: Copy[] = [];
  private latest = 0;

  constructor(
    private readonly machine: Machine,
    private readonly place: Place,
  ) {}

  /** Call this once the stored machine has been restored. */
  resume(): void {
    this.machine.takeEvents(); // the disks that came with it are not new
    try {
      this.copies = [...(JSON.parse(this.place.store.get("drives") ?? "[]") as Copy[])];
    } catch {
      this.copies = [];
    }
  }

  /** Newest first. */
  async list(): Promise<ShelvedDisk[]> {
    const found = (await disks.keys()).reverse().map(async (time) => {
      const disk = await disks.get(time);
      return disk ? [{ ...disk, time: Number(time) }] : [];
    });
    return (await Promise.all(found)).flat();
  }

  follow(event: DiskEvent): void {
    if ("image" in event) return void this.keep(event.drive, event.name, event.image);
    // A disk that is not from the shelf will get a new copy, so no earlier one is written over.
    const { name = "", time = 0 } = (event.inserted ?? {}) as Partial<ShelvedDisk>;
    this.note(event.drive, { name, time });
  }

  async remove({ time }: ShelvedDisk): Promise<void> {
    await disks.set([time, undefined]);
  }

  async putBack({ name, bytes, time }: ShelvedDisk): Promise<void> {
    await disks.set([time, { name, bytes }]);
  }

  /** Each write has a new key. So if two tabs change one disk, each keeps a copy of its own. */
  private async keep(drive: number, name: string, bytes: Bytes): Promise<void> {
    if (this.place.store === nowhere) return;
    const copy = this.copies[drive];
    const time = (this.latest = Math.max(Date.now(), this.latest + 1));
    this.note(drive, { name, time });
    if (
      await disks.set([time, { name, bytes }], [copy?.name === name ? copy.time : 0, undefined])
    ) {
      this.machine.say(`${name} has changed, and is kept under Disks`);
    } else {
      complain(`This browser will not keep the changes to ${name}. Download it from Disks.`);
    }
  }

  private note(drive: number, copy: Copy): void {
    this.copies[drive] = copy;
    this.place.store.set("drives", JSON.stringify(this.copies));
  }
}
