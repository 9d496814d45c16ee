import type { GUI } from "lil-gui";
import type { FlowKind } from "../../components/flow.ts";
import type { Place } from "../../ecs/errors.ts";
import { countParameter, inWords, namesOf } from "../../ecs/parameters.ts";
import { settingsAsScene } from "../../scenes/check-scene.ts";
import { splitPath } from "../../scenes/paths.ts";
import type { Species } from "../../settings/settings.ts";
import { entriesOf } from "../../simulation/reports/entries.ts";
import { showGallery } from "../cards/gallery.ts";
import type { Page } from "../page.ts";
import { type Binding, FEATURED } from "../state/binding.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { settingAt } from "../state/settings.ts";
import { unitOf } from "../state/units.ts";
import { addButtons, addControl, addLiveFolder, addText } from "./controls.ts";
import { addFolder, withPath } from "./labels.ts";

/** Other species have their count in their own folder only. */
const MAX_COUNTS = 3;

export function speciesSignature({ sandbox }: Page): string {
  return JSON.stringify([sandbox.loads, unitOf(sandbox.settings), namesOf(sandbox.settings.species)]);
}

export function flowKinds({ world }: Sandbox): FlowKind[] {
  return entriesOf(world, "flows").map(({ kind }) => kind);
}

export function addCountControl(folder: GUI, { population }: Page, species: string, label: string): void {
  addControl(folder, {
    label,
    parameter: countParameter(0, 1_000_000, `How many of the species ${species} there are.`),
    isCubic: true,
    // No file has this key, but an experiment can go by it.
    path: () => ["species", species, "count"],
    get: () => population.countOf(species),
    async set(count, gesture, isFinal) {
      if (isFinal || population.isQuick(species, Number(count)))
        await population.setCount(species, Number(count), gesture);
    },
  });
}

export function addSceneFolder(gui: GUI, page: Page): void {
  const { sandbox } = page;
  const signature = (): unknown => [
    speciesSignature(page),
    listFeatured(sandbox).map(({ label, path }) => [label, path?.()]),
  ];
  addLiveFolder(gui, "Scene", signature, (folder) => {
    addButtons(
      folder,
      ["Gallery", () => showGallery(page), "Open one of the scenes that come with Parvi."],
      ["New blank scene", () => page.scenes.openBlank(), "An empty world with one species."],
    );
    const { species } = sandbox.settings;
    const countOf = ({ name }: Species): number => page.population.countOf(name);
    const largest = species.toSorted((first, second) => countOf(second) - countOf(first));
    for (const { name } of largest.slice(0, MAX_COUNTS))
      addCountControl(folder, page, name, species.length > 1 ? `${name} count` : "agent count");
    for (const binding of listFeatured(sandbox)) addControl(folder, binding);
    addAboutFolder(folder, sandbox);
  });
}

/** The words of the scene's caption. */
function addAboutFolder(parent: GUI, sandbox: Sandbox): void {
  const folder = addFolder(parent, "Title and description").close();
  const add = (label: string, path: string, get: () => string, rows: number): void => {
    const change = (text: string): Promise<void> => sandbox.set(label, path, text || undefined);
    withPath(addText(folder, label, get, change, rows), path.split("."));
  };
  add("title", "name", () => sandbox.settings.name, 1);
  add("description", "description", () => sandbox.settings.description, 3);
  add("what to try", "page.hint", () => sandbox.settings.page.hint ?? "", 2);
}

function listFeatured(sandbox: Sandbox): Binding[] {
  const scene = settingsAsScene(sandbox.settings);
  return (scene.page.featured ?? []).flatMap((path) => featuredAt(sandbox, splitPath(scene, path)) ?? []);
}

/** Out of its own folder, a setting needs a fuller name. */
function featuredAt(sandbox: Sandbox, place: Place): Binding | undefined {
  const { settings } = sandbox;
  const binding = settingAt(sandbox, place);
  if (!binding) return undefined;
  const [root, name, , behavior, key] = place;
  const words = [
    root === "flows" && flowKinds(sandbox)[Number(name)],
    root === "species" && settings.species.length > 1 && name,
    place[2] === "states" && place[3],
  ];
  const own = key === "weight" ? inWords(String(behavior)) : binding.label;
  const prefix = words.filter(Boolean);
  const [label, fullLabel] = [own, binding.fullLabel ?? own].map((last) => [...prefix, last].join(" "));
  return { ...binding, label, fullLabel: fullLabel + FEATURED };
}
