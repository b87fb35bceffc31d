// Keeps the machine from one visit to the next.
//
// It goes in IndexedDB, which has room for disks. But a write there takes time, which a page that is
// closing may not get. So a machine that is small enough is then written to web storage as well,
// where format 1 had it. That copy is removed at the next write, so if it is there it is the newer.
import type { Launch, Machine } from "../core/machine";
import { type Bytes, Refusal } from "../core/wasm";
import { complain, complainOfStorage } from "../notice";
import { fromBase64, toBase64 } from "./base64";
import { type Key, Table } from "./database";
import { pack, unpack } from "./parcel";
import { nowhere, own, type Place, visit } from "./store";

const MAX_COPY_SIZE = 1 << 20;
const MILLISECONDS_BETWEEN_SAVES = 3000;
/** Nothing tells when a tab has gone for good, so only the latest visits are kept. */
const MOST_VISITS = 8;

const machines = new Table<Bytes>("machines");
const launches = new Table<Bytes>("launches");

async function dropOldVisits(): Promise<void> {
  const visits = (await machines.keys()).filter((key) => typeof key === "number");
  const removals = visits.slice(0, -MOST_VISITS).map((key): [Key, undefined] => [key, undefined]);
  await Promise.all([machines.set(...removals), launches.set(...removals)]);
}

export class Keeper {
  private savedAt = 0;
  private isUnsaved = false;
  private saved: { key?: Key; launch?: Launch } = {};
  private copies = 0;

  constructor(
    private readonly machine: Machine,
    private readonly place: Place,
  ) {}

  /** Returns whether there was a machine to restore. */
  async restore(): Promise<boolean> {
    const key = this.key();
    if (key === undefined) return false;
    const [snapshot, parcel] = await Promise.all([machines.get(key), launches.get(key)]);
    const copy = this.place.store.get("machine");
    try {
      const newest = copy === undefined ? snapshot : fromBase64(copy);
      if (newest === undefined) return false;
      this.machine.restore(newest);
    } catch {
      complain("The machine that this browser kept cannot be read, so it has started afresh.");
      return false;
    }
    try {
      if (parcel) this.machine.resume(unpack(parcel));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error; // without it, Share offers the machine itself
    }
    this.saved = { key, launch: this.machine.launch };
    return true;
  }

  /** A machine that is doing nothing is not saved again and again. */
  update(now: number, isLively: boolean): void {
    if (this.place.store === nowhere) return;
    this.isUnsaved ||= isLively;
    const isDue = this.isUnsaved && now - this.savedAt >= MILLISECONDS_BETWEEN_SAVES;
    if (!isDue && this.machine.launch === this.saved.launch) return;
    this.savedAt = now;
    void this.save();
  }

  async save(snapshot = this.machine.snapshot()): Promise<void> {
    const [key, { launch }, { store }, copies] = [
      this.key(),
      this.machine,
      this.place,
      this.copies,
    ];
    const isNewLaunch = key !== this.saved.key || launch !== this.saved.launch;
    this.saved = { key, launch };
    this.isUnsaved = false;
    if (key === undefined) return;
    if (isNewLaunch)
      void launches.set([key, launch && !launch.isFromEditor ? pack(launch) : undefined]);
    if (await machines.set([key, snapshot])) {
      if (copies === this.copies) store.set("machine", undefined);
    } else if (copies === this.copies && !this.copy(snapshot)) {
      complainOfStorage();
    }
  }

  /** For when the page may be about to go. */
  async saveAtOnce(): Promise<void> {
    const snapshot = this.machine.snapshot();
    const saving = this.save(snapshot);
    if (this.copy(snapshot)) this.copies++;
    await saving;
  }

  private copy(snapshot: Bytes): boolean {
    const { store } = this.place;
    return snapshot.length <= MAX_COPY_SIZE && store.set("machine", toBase64(snapshot));
  }

  /** A visit's key is the time at which it began. */
  private key(): Key | undefined {
    if (this.place.store === nowhere) return undefined;
    if (this.place.store === own) return "own";
    if (visit.get("visit") === undefined) {
      if (!visit.set("visit", String(Date.now()))) return undefined;
      void dropOldVisits();
    }
    return Number(visit.get("visit"));
  }
}
