// What is too big for web storage goes in IndexedDB. docs/internals/web-formats.md says what.

const NAME = "nascom.2";
const TABLES = ["machines", "launches", "disks"] as const;

export type Key = string | number;

let opened: Promise<IDBDatabase> | undefined;

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("the request has failed"));
  });
}

async function open(): Promise<IDBDatabase> {
  const request = indexedDB.open(NAME);
  request.onupgradeneeded = () => TABLES.forEach((name) => request.result.createObjectStore(name));
  const database = await resultOf(request);
  // A later version of the page, in another tab, must not be kept waiting.
  database.onversionchange = () => database.close();
  database.onclose = () => (opened = undefined);
  return database;
}

/** As with a Store, the page goes on if the browser forbids it or has no room. */
export class Table<T> {
  constructor(private readonly name: (typeof TABLES)[number]) {}

  get(key: Key): Promise<T | undefined> {
    return this.read((table) => table.get(key) as IDBRequest<T>);
  }

  /** In rising order, with numbers before strings. */
  async keys(): Promise<Key[]> {
    return ((await this.read((table) => table.getAllKeys())) ?? []) as Key[];
  }

  /** Does all or nothing, and returns which. An undefined value removes its key. */
  async set(...changes: [Key, T | undefined][]): Promise<boolean> {
    try {
      const table = await this.open("readwrite");
      for (const [key, value] of changes) {
        if (value === undefined) table.delete(key);
        else table.put(value, key);
      }
      // Left to itself it would commit later, and the page may be closing.
      table.transaction.commit();
      return await new Promise((resolve) => {
        table.transaction.oncomplete = () => resolve(true);
        table.transaction.onabort = () => resolve(false);
      });
    } catch {
      return false;
    }
  }

  private async open(mode: IDBTransactionMode): Promise<IDBObjectStore> {
    return (await (opened ??= open())).transaction(this.name, mode).objectStore(this.name);
  }

  private async read<R>(ask: (table: IDBObjectStore) => IDBRequest<R>): Promise<R | undefined> {
    try {
      return await resultOf(ask(await this.open("readonly")));
    } catch {
      return undefined;
    }
  }
}
