/** The page's address: which scene it asks for, and keeping it true afterward. */
import { unlessThrown } from "../../ecs/errors.ts";
import type { SceneFile } from "../../scenes/scene-file.ts";
import { readSceneFile } from "../../scenes/scene-file.ts";
import { LINK_PREFIX, readLink } from "../../scenes/share-link.ts";
import { isStandalone } from "../../simulation/threads/platform.ts";
import type { Page } from "../page.ts";
import type { Scenes } from "../state/scenes.ts";
import { embedded } from "./embedded.ts";
import { loadPluginText } from "./plugins.ts";

const FIRST_PRESET = "flock";

export function asksForPause(): boolean {
  const paused = new URLSearchParams(location.search).get("paused");
  return paused === null ? matchMedia("(prefers-reduced-motion: reduce)").matches : paused !== "0";
}

export function asksForTracks(): boolean {
  return !isStandalone && new URLSearchParams(location.search).has("tracks");
}

/** The file that `parvi play FILE` serves. What is fetched never comes from the address. */
async function readServedFile(): Promise<SceneFile> {
  const response = await fetch("scene.json");
  if (!response.ok) throw new Error("This server was not given a scene file.");
  return readSceneFile(new Uint8Array(await response.arrayBuffer()), "scene.json");
}

/** Opens what the address asks for, or the first preset if that fails. */
export async function followAddress(page: Page): Promise<void> {
  if (isStandalone) return openEmbedded(page);
  const { scenes } = page;
  const query = new URLSearchParams(location.search);
  const asked =
    openLink(scenes) ??
    (query.has("file") ? scenes.open(readServedFile) : scenes.openPreset(query.get("scene") ?? FIRST_PRESET));
  if (!(await asked)) await scenes.openPreset(FIRST_PRESET);
  keepAddress(scenes, () => (scenes.preset ? `?scene=${scenes.preset}` : location.pathname));
}

/** Opens an exported file's plugins and scene. Its address never names a preset, so a reload comes back to that scene. */
async function openEmbedded(page: Page): Promise<void> {
  const { scenes } = page;
  const read = async (): Promise<SceneFile> => ({
    value: embedded("scene"),
    locate: () => "this file's scene",
  });
  let hasPlugins = true;
  for (const plugin of embedded("plugins")) hasPlugins &&= await loadPluginText(page, plugin);
  if (!hasPlugins) scenes.awaitingPlugin = await read();
  const isOpen = hasPlugins && ((await openLink(scenes)) || (await scenes.open(read)));
  if (!isOpen) await scenes.openPreset(FIRST_PRESET);
  keepAddress(scenes, () => location.href.split("#")[0]);
}

function openLink(scenes: Scenes): Promise<boolean> | undefined {
  return location.hash.startsWith(LINK_PREFIX) ? scenes.open(() => readLink(location.hash)) : undefined;
}

function keepAddress(scenes: Scenes, address: () => string): void {
  addEventListener("hashchange", () => openLink(scenes));
  // A frame whose page was given as text has no address to change.
  scenes.onOpen.add(() => unlessThrown(() => history.replaceState(null, "", address())));
}
