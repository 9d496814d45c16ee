import { unlessThrown } from "../../ecs/errors.ts";
import { CONTENTS_KEY, type Database, VERSION_KEY } from "./database.ts";
import { listVersions, putVersion, surplusOf, type Version, type VersionContents } from "./versions.ts";

/** In this tab's own storage, which outlasts a reload and is written at once: what the database had yet to take. */
const HANDED_OVER = "parvi-unwritten";

interface HandedOver {
  version: Version;
  moment?: string;
  start?: string;
  targetIds?: number[];
}

/** The versions that the browser has, and in memory those that it has not taken, or not yet. */
export class VersionStore {
  readonly onChange = new Set<() => void>();

  private written: Version[] = [];
  private readonly unwritten = new Map<
    string,
    { version: Version; contents: VersionContents; hasFailed?: boolean }
  >();

  constructor(private readonly database: Database) {
    database.onChange.add(() => void this.list());
  }

  /** Newest first. */
  get all(): Version[] {
    const inMemory = [...this.unwritten.values()].map(({ version }) => version);
    return [...inMemory, ...this.written.filter(({ id }) => !this.unwritten.has(id))].sort(
      (first, second) => second.savedAt - first.savedAt,
    );
  }

  /** Those that would go with this tab. */
  get refused(): Version[] {
    return this.all.filter(({ id }) => this.unwritten.get(id)?.hasFailed);
  }

  async list(): Promise<void> {
    // If this fails, the first save says what is wrong, once there is something to lose.
    this.written = await listVersions(this.database).catch(() => this.written);
    this.announce();
  }

  /** For a page that is closing, whose last write the browser may drop. What is too large for this is left to that write. */
  handOver(): void {
    const text = (bytes?: Uint8Array): string | undefined => bytes && new TextDecoder().decode(bytes);
    const entries = [...this.unwritten.values()].map(
      ({ version, contents: { moment, start, targetIds } }): HandedOver => ({
        version,
        moment: text(moment),
        start: text(start),
        targetIds,
      }),
    );
    if (entries.length > 0) unlessThrown(() => sessionStorage.setItem(HANDED_OVER, JSON.stringify(entries)));
  }

  /** Lists the versions, with any that this tab handed over before a reload. */
  async takeOver(): Promise<void> {
    const entries = unlessThrown((): HandedOver[] => JSON.parse(sessionStorage.getItem(HANDED_OVER) ?? "[]"));
    await this.list();
    const bytes = (text?: string): Uint8Array | undefined =>
      text === undefined ? undefined : new TextEncoder().encode(text);
    for (const { version, moment, start, targetIds } of entries ?? [])
      await this.put(version, { moment: bytes(moment), start: bytes(start), targetIds }).catch(() => {});
  }

  /** Hands it to the browser before it returns. If that fails it is still kept, in memory. */
  async put(version: Version, contents: VersionContents): Promise<void> {
    const entry = { version, contents, hasFailed: this.unwritten.get(version.id)?.hasFailed };
    this.unwritten.set(version.id, entry);
    const surplus = surplusOf([version, ...this.all.filter(({ id }) => id !== version.id)]);
    for (const { id } of surplus) this.unwritten.delete(id);
    try {
      await this.database.write((store) => {
        for (const { id } of surplus) deleteVersion(store, id);
        putVersion(store, version, contents);
        store.transaction.commit();
      });
      if (this.unwritten.get(version.id) !== entry) return;
      this.unwritten.delete(version.id);
      if (this.unwritten.size === 0) unlessThrown(() => sessionStorage.removeItem(HANDED_OVER));
      this.written = [version, ...this.written.filter(({ id }) => id !== version.id)];
    } catch (error) {
      entry.hasFailed = true;
      throw error;
    } finally {
      this.announce();
    }
  }

  async contentsOf({ id }: Version): Promise<VersionContents> {
    const contents =
      this.unwritten.get(id)?.contents ??
      (await this.database.read<VersionContents | undefined>((store) => store.get(CONTENTS_KEY + id)));
    if (!contents) throw new Error("The browser no longer has that version.");
    return contents;
  }

  /** Then tries again to write any that there was no room for. */
  async delete(versions: readonly Version[]): Promise<void> {
    const stored = versions.filter(({ id }) => this.written.some((each) => each.id === id));
    if (stored.length > 0)
      await this.database.write((store) => {
        for (const { id } of stored) deleteVersion(store, id);
      });
    for (const { id } of versions) this.unwritten.delete(id);
    unlessThrown(() => sessionStorage.removeItem(HANDED_OVER));
    await this.list();
    for (const { version, contents } of [...this.unwritten.values()])
      await this.put(version, contents).catch(() => {});
  }

  private announce(): void {
    for (const listener of this.onChange) listener();
  }
}

function deleteVersion(store: IDBObjectStore, id: string): void {
  for (const prefix of [VERSION_KEY, CONTENTS_KEY]) store.delete(prefix + id);
}
