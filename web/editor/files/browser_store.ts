/** Files in the browser's own database. Another tab is to it what another program is to a disk. */
import { messageOf, Outdated, type Store, type Stored } from "./store.ts";

/** Writers' work is filed under these names, so none of them may change. */
const DATABASE = "anselme-editor";
const CONTENTS = "contents";
const VERSIONS = "versions";

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

const newVersion = (): string => crypto.getRandomValues(new Uint32Array(2)).join("-");

function refusal(error: unknown): Error {
  if (error instanceof Outdated) return error;
  const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
  return new Error(
    isFull
      ? "The browser's storage is full."
      : `The browser does not let this page keep files. (${messageOf(error)})`,
  );
}

export class BrowserStore implements Store {
  readonly #firstFiles: ReadonlyMap<string, Uint8Array>;
  #database: Promise<IDBDatabase> | undefined;

  /** `firstFiles` are stored at the first visit. */
  constructor(firstFiles: ReadonlyMap<string, Uint8Array>) {
    this.#firstFiles = firstFiles;
  }

  list(): Promise<Map<string, string>> {
    return this.#transact("readonly", async (_, versions) => {
      const [names, values] = [versions.getAllKeys(), versions.getAll()];
      await resultOf(values);
      return new Map(names.result.map((name, index) => [name as string, values.result[index]]));
    });
  }

  read(name: string): Promise<Stored | undefined> {
    return this.#transact("readonly", async (contents, versions) => {
      const bytes = contents.get(name);
      const version = await resultOf(versions.get(name));
      return version && { content: new Blob([bytes.result]), version };
    });
  }

  async write(name: string, content: Blob, known: string | undefined): Promise<string> {
    // Safari does not always keep a `Blob`.
    const bytes = new Uint8Array(await content.arrayBuffer());
    return await this.#transact("readwrite", async (contents, versions) => {
      if (await resultOf(versions.get(name)) !== known) throw new Outdated(name);
      const version = newVersion();
      contents.put(bytes, name);
      versions.put(version, name);
      return version;
    });
  }

  remove(name: string, known: string): Promise<void> {
    return this.#transact("readwrite", async (contents, versions) => {
      if (await resultOf(versions.get(name)) !== known) throw new Outdated(name);
      contents.delete(name);
      versions.delete(name);
    });
  }

  /** All of it happens, or none. */
  replaceAll(files: ReadonlyMap<string, Uint8Array>): Promise<void> {
    return this.#transact("readwrite", (contents, versions) => {
      fill(contents, versions, files);
      return Promise.resolve();
    });
  }

  async #open(): Promise<IDBDatabase> {
    const request = indexedDB.open(DATABASE, 1);
    request.onupgradeneeded = () => {
      const [contents, versions] = [CONTENTS, VERSIONS]
        .map((name) => request.result.createObjectStore(name));
      fill(contents, versions, this.#firstFiles);
    };
    return await resultOf(request);
  }

  async #transact<T>(
    mode: IDBTransactionMode,
    work: (contents: IDBObjectStore, versions: IDBObjectStore) => Promise<T>,
  ): Promise<T> {
    try {
      const database = await (this.#database ??= this.#open());
      const transaction = database.transaction([CONTENTS, VERSIONS], mode, {
        durability: "strict",
      });
      const ended = new Promise((resolve, reject) => {
        transaction.oncomplete = resolve;
        transaction.onabort = () => reject(transaction.error);
      });
      const result = work(transaction.objectStore(CONTENTS), transaction.objectStore(VERSIONS));
      return (await Promise.all([result, ended]))[0];
    } catch (error) {
      // The browser may have closed it.
      if (error instanceof DOMException && error.name === "InvalidStateError") {
        this.#database = undefined;
      }
      throw refusal(error);
    }
  }
}

function fill(
  contents: IDBObjectStore,
  versions: IDBObjectStore,
  files: ReadonlyMap<string, Uint8Array>,
): void {
  contents.clear();
  versions.clear();
  for (const [name, bytes] of files) {
    contents.put(bytes, name);
    versions.put(newVersion(), name);
  }
}
