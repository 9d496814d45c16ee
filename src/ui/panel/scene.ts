import type { GUI } from "lil-gui";
import type { FlowKind } from "../../components/flow.ts";
import { LIMITS } from "../../ecs/limits.ts";
import { inWords, namesOf } from "../../ecs/parameters.ts";
import { settingsAsScene } from "../../scenes/check-scene.ts";
import { splitPath } from "../../scenes/paths.ts";
import type { Species } from "../../settings/settings.ts";
import { entriesOf } from "../../simulation/reports/entries.ts";
import { showGallery } from "../cards/gallery.ts";
import type { Page } from "../page.ts";

import type { Sandbox } from "../state/sandbox.ts";
import { settingAt } from "../state/settings.ts";
import { addAboutFolder } from "./about.ts";
import { addButtons, addControl, addLiveFolder, addSetting } from "./controls.ts";

/** Other species have their count in their own folder only. */
const MAX_COUNTS = 3;

export function speciesSignature({ sandbox }: Page): string {
  return JSON.stringify([sandbox.loads, namesOf(sandbox.settings.species)]);
}

export function flowKinds({ world }: Sandbox): FlowKind[] {
  return entriesOf(world, "flows").map(({ kind }) => kind);
}

export function addCountControl(folder: GUI, { population }: Page, species: string, label: string): void {
  addControl(folder, {
    label,
    parameter: {
      default: 0,
      min: 0,
      max: LIMITS.agents,
      integer: true,
      slider: [0, 1_000_000],
      help: `How many of the species ${species} there are.`,
    },
    isCubic: true,
    get: () => population.countOf(species),
    async set(count, gesture, isFinal) {
      if (isFinal || population.isQuick(species, Number(count)))
        await population.setCount(species, Number(count), gesture);
    },
  });
}

export function addSceneFolder(gui: GUI, page: Page): void {
  const { sandbox } = page;
  const signature = (): string => `${speciesSignature(page)} ${flowKinds(sandbox)}`;
  addLiveFolder(gui, "Scene", signature, (folder) => {
    addButtons(
      folder,
      ["Gallery", () => showGallery(page), "Open one of the scenes that come with Parvi."],
      ["New blank scene", () => page.scenes.openBlank(), "An empty world with one species."],
    );
    const { species, page: presentation } = sandbox.settings;
    const countOf = ({ name }: Species): number => page.population.countOf(name);
    for (const { name } of species
      .toSorted((first, second) => countOf(second) - countOf(first))
      .slice(0, MAX_COUNTS)) {
      addCountControl(folder, page, name, species.length > 1 ? `${name} count` : "agent count");
    }
    addSetting(folder, sandbox, ["world", "border"]);
    for (const path of presentation.featured ?? []) addFeatured(folder, page, path);
    addAboutFolder(folder, sandbox);
  });
}

/** Out of its own folder, a setting needs a fuller name. */
function addFeatured(folder: GUI, { sandbox }: Page, path: string): void {
  const { settings } = sandbox;
  const place = splitPath(settingsAsScene(settings), path);
  const binding = settingAt(sandbox, place);
  if (!binding) return;
  const [root, name, , behavior, key] = place;
  const owner =
    root === "flows"
      ? flowKinds(sandbox)[Number(name)]
      : root === "species" && settings.species.length > 1
        ? name
        : "";
  const state = place[2] === "states" && place[3];
  const label = [owner, state, key === "weight" ? inWords(String(behavior)) : binding.label]
    .filter(Boolean)
    .join(" ");
  addControl(folder, { ...binding, label });
}
