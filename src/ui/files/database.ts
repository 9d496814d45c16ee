/** The browser's store of scenes, in IndexedDB. Users' scenes are kept under these names, so they must never change. */

const DATABASE = "parvi";
const STORE = "scenes";

/** The bytes of a scene file. */
export const SLOT = "slot:";
/** A `Version`, and under the same id its `VersionContents`. */
export const VERSION_KEY = "version:";
export const CONTENTS_KEY = "contents:";
/** The bytes of a scene file, under the keys that autosaves had before there were versions. By key: what to call it. */
export const EARLIER_AUTOSAVES = new Map([
  ["autosave", "(earlier autosave)"],
  ["last-visit", "(last visit)"],
  ["set-aside", "(before the last restart or load)"],
]);

export function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export class Database {
  /** Called after any tab has written. */
  readonly onChange = new Set<() => void>();

  private connection: IDBDatabase | undefined;
  private readonly channel = new BroadcastChannel(DATABASE);

  constructor() {
    this.channel.onmessage = () => this.announce();
  }

  read<Result>(ask: (store: IDBObjectStore) => IDBRequest<Result>): Promise<Result> {
    return this.transact("readonly", (store) => resultOf(ask(store)));
  }

  /** All of it happens or none, and no other tab comes in between. Once connected, it begins before it returns. */
  async write<Result>(work: (store: IDBObjectStore) => Result | Promise<Result>): Promise<Result> {
    const result = await this.transact("readwrite", work);
    this.channel.postMessage(null);
    this.announce();
    return result;
  }

  private async connect(): Promise<IDBDatabase> {
    const request = indexedDB.open(DATABASE);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    const connection = await resultOf(request);
    // Another tab waits to upgrade or delete the database. The next use connects again.
    connection.onversionchange = connection.onclose = () => {
      connection.close();
      if (this.connection === connection) this.connection = undefined;
    };
    return connection;
  }

  private announce(): void {
    for (const listener of this.onChange) listener();
  }

  private async transact<Result>(
    mode: IDBTransactionMode,
    work: (store: IDBObjectStore) => Result | Promise<Result>,
  ): Promise<Result> {
    try {
      this.connection ??= await this.connect();
      const transaction = this.connection.transaction(STORE, mode);
      const isDone = new Promise((resolve, reject) => {
        transaction.oncomplete = resolve;
        transaction.onabort = () => reject(transaction.error);
      });
      return (await Promise.all([work(transaction.objectStore(STORE)), isDone]))[0];
    } catch (error) {
      // The browser may have closed it.
      this.connection = undefined;
      const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
      const advice = isFull
        ? "full. Delete slots or recent versions, or save to a file"
        : "blocked for this page. Save to a file instead";
      throw new Error(`The browser's storage is ${advice}.`);
    }
  }
}
