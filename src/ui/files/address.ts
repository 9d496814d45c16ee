/** The page's address: which scene it asks for, and keeping it true afterward. */
import type { SceneFile } from "../../scenes/scene-file.ts";
import { readSceneFile } from "../../scenes/scene-file.ts";
import { LINK_PREFIX, readLink } from "../../scenes/share-link.ts";
import type { Scenes } from "../state/scenes.ts";

const FIRST_PRESET = "flock";

export function asksForPause(): boolean {
  const paused = new URLSearchParams(location.search).get("paused");
  return paused === null ? matchMedia("(prefers-reduced-motion: reduce)").matches : paused !== "0";
}

export function asksForTracks(): boolean {
  return new URLSearchParams(location.search).has("tracks");
}

/** The file that `parvi play FILE` serves. What is fetched never comes from the address. */
async function readServedFile(): Promise<SceneFile> {
  const response = await fetch("scene.json");
  if (!response.ok) throw new Error("This server was not given a scene file.");
  return readSceneFile(new Uint8Array(await response.arrayBuffer()), "scene.json");
}

/** Opens what the address asks for, or the first preset if that fails. */
export async function followAddress(scenes: Scenes): Promise<void> {
  const query = new URLSearchParams(location.search);
  const openLink = (): Promise<boolean> | undefined =>
    location.hash.startsWith(LINK_PREFIX) ? scenes.open(() => readLink(location.hash)) : undefined;
  const asked =
    openLink() ??
    (query.has("file") ? scenes.open(readServedFile) : scenes.openPreset(query.get("scene") ?? FIRST_PRESET));
  if (!(await asked)) await scenes.openPreset(FIRST_PRESET);

  addEventListener("hashchange", openLink);
  scenes.onOpen.add(() =>
    history.replaceState(null, "", scenes.preset ? `?scene=${scenes.preset}` : location.pathname),
  );
}
