/**
 * The recent versions of each scene that has been edited. A version is only ever written by the tab that began it,
 * and never again once that tab has moved on, so nothing that is on offer can be replaced.
 */

import type { SavedScene, Scene } from "../../scenes/scene.ts";
import { readSceneFile, writeSceneFile } from "../../scenes/scene-file.ts";
import type { PluginText } from "../../scenes/standalone.ts";
import { withStart } from "../../simulation/history/saved-start.ts";
import type { Opening } from "../state/scenes.ts";
import { CONTENTS_KEY, type Database, VERSION_KEY } from "./database.ts";
import { download, fileName } from "./download.ts";

export interface Version {
  /** In the order in which they were begun. */
  readonly id: string;
  /** The same for all versions of one scene, whatever it is called. */
  readonly scene: string;
  readonly name: string;
  readonly savedAt: number;
  /** The last change before it was saved. */
  readonly after: string;
  readonly agents?: number;
  readonly bytes: number;
  /** False where only the start was kept: there were too many agents, or the stage had an experiment's run. */
  readonly hasMoment: boolean;
  readonly isPaused?: boolean;
  /** Whether the page showed the lesson view. */
  readonly isInLesson?: boolean;
  /** The editor's code, if the scene needs it. */
  readonly rules?: PluginText;
}

/** Each is the bytes of a scene file. */
export interface VersionContents {
  readonly moment?: Uint8Array;
  readonly start?: Uint8Array;
  /** For each of the start's targets: the id that it has in the moment, or had before. */
  readonly targetIds?: number[];
}

const MAX_OF_ONE_SCENE = 20;
const MAX_VERSIONS = 200;
const MAX_BYTES = 300e6;

export function newId(): string {
  return `${Date.now().toString(36).padStart(10, "0")}-${Math.random().toString(36).slice(2)}`;
}

export function putVersion(store: IDBObjectStore, version: Version, contents: VersionContents): void {
  store.put(version, VERSION_KEY + version.id);
  store.put(contents, CONTENTS_KEY + version.id);
}

/** Newest first. */
export async function listVersions(database: Database): Promise<Version[]> {
  const keys = IDBKeyRange.bound(VERSION_KEY, `${VERSION_KEY}\uffff`);
  const versions = await database.read<Version[]>((store) => store.getAll(keys));
  return versions.sort((first, second) => second.savedAt - first.savedAt);
}

/** Those that there is no room for. Every scene's newest goes last of all, and the very newest never. */
export function surplusOf(versions: readonly Version[]): Version[] {
  const counts = new Map<string, number>();
  const ranked = versions.map((version) => {
    const rank = (counts.get(version.scene) ?? 0) + 1;
    counts.set(version.scene, rank);
    return { version, rank };
  });
  let bytes = 0;
  return ranked
    .sort((first, second) => Number(first.rank > 1) - Number(second.rank > 1))
    .flatMap(({ version, rank }, index) => {
      bytes += version.bytes;
      const isOver = rank > MAX_OF_ONE_SCENE || index >= MAX_VERSIONS || bytes > MAX_BYTES;
      return index > 0 && isOver ? version : [];
    });
}

export function openingOf({ name }: Version, contents: VersionContents): Opening {
  const [moment, start] = [contents.moment, contents.start].map(
    (bytes) => bytes && readSceneFile(bytes, name),
  );
  const file = moment ?? start;
  if (!file) throw new Error("The browser no longer has that version.");
  return {
    ...file,
    start: moment && start && { scene: start.value as Scene, targetIds: contents.targetIds ?? [] },
  };
}

/** As a scene file, with its start, and a plugin file if it needs one. */
export function downloadVersion(version: Version, contents: VersionContents): void {
  const { value, start } = openingOf(version, contents);
  const scene = value as SavedScene;
  download(writeSceneFile(start ? withStart(scene, start) : scene), fileName({ settings: version }, ".json"));
  if (version.rules) download([version.rules.text], version.rules.name);
}
