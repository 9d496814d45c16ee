/** The page's address: which scene it asks for, and keeping it true afterward. */
import { unlessThrown } from "../../ecs/errors.ts";
import type { SceneFile } from "../../scenes/scene-file.ts";
import { readSceneFile } from "../../scenes/scene-file.ts";
import { LINK_PREFIX, readLink } from "../../scenes/share-link.ts";
import { library } from "../../simulation/create.ts";
import { loadPlugin } from "../../simulation/load-plugins.ts";
import { isStandalone } from "../../simulation/threads/platform.ts";
import type { Scenes } from "../state/scenes.ts";
import { embedded } from "./embedded.ts";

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

async function readEmbedded(): Promise<SceneFile> {
  for (const { name, text } of embedded("plugins"))
    await loadPlugin(URL.createObjectURL(new Blob([text], { type: "text/javascript" })), library, name);
  return { value: embedded("scene"), locate: () => "this file's scene" };
}

/** Opens what the address asks for, or the first preset if that fails. An exported file takes links alone. */
export async function followAddress(scenes: Scenes): Promise<void> {
  const query = new URLSearchParams(location.search);
  const openLink = (): Promise<boolean> | undefined =>
    location.hash.startsWith(LINK_PREFIX) ? scenes.open(() => readLink(location.hash)) : undefined;
  const openNamed = (): Promise<boolean> =>
    query.has("file") ? scenes.open(readServedFile) : scenes.openPreset(query.get("scene") ?? FIRST_PRESET);
  const isOpen = isStandalone
    ? (await openLink()) || (await scenes.open(readEmbedded))
    : await (openLink() ?? openNamed());
  if (!isOpen) await scenes.openPreset(FIRST_PRESET);

  addEventListener("hashchange", openLink);
  scenes.onOpen.add(() => {
    const plain = scenes.preset ? `?scene=${scenes.preset}` : location.pathname;
    // A frame whose page was given as text has no address to change.
    unlessThrown(() => history.replaceState(null, "", isStandalone ? location.href.split("#")[0] : plain));
  });
}
