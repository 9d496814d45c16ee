import type { GUI } from "lil-gui";
import { type Overlays, VELOCITY_STEPS } from "../../render/overlays.ts";
import { colorings } from "../../scenes/page.ts";
import { LOOK } from "../../settings/settings.ts";
import { toggleFullScreen } from "../input/commands.ts";
import type { Page } from "../page.ts";
import { addButtons, addControl, addLiveFolder, addProperty } from "./controls.ts";

const OVERLAYS: Record<keyof Overlays, [label: string, help: string]> = {
  trails: ["trails", "Where each agent has just been."],
  sight: ["sight sectors", "Each agent's sight radius and angle."],
  lookAhead: ["look-ahead", "The corridor and sector that avoid obstacles looks at, orange when blocked."],
  velocities: ["velocities", `The way that each agent would go in ${VELOCITY_STEPS} steps.`],
  forces: ["forces", `How the final force would change that line in ${VELOCITY_STEPS} steps.`],
  cells: ["grid cells", "The neighbor grid, brighter where a cell holds more agents."],
};

export function addViewFolder(gui: GUI, { sandbox, stage }: Page): void {
  const { view } = sandbox;
  const signature = (): string => sandbox.definitions;
  addLiveFolder(gui, "View and overlays", signature, (folder) => {
    const coloringHelp = "Crowding is the number of flockmates seen; mask is the set of behaviors.";
    addProperty(folder, view, "coloring", "color by", coloringHelp, colorings(sandbox.world.registry));
    for (const [key, [label, help]] of Object.entries(OVERLAYS))
      addProperty(folder, view.overlays, key as keyof Overlays, label, help);
    for (const key of Object.keys(LOOK) as (keyof typeof LOOK)[]) {
      const label = key === "backdrop" ? key : `style of ${key}`;
      const path = ["page", "look", key];
      addControl(folder, {
        label,
        path: () => path,
        parameter: LOOK[key],
        get: () => sandbox.settings.page.look?.[key] ?? LOOK[key].default,
        set: (value) => sandbox.set(label, path, value),
      });
    }
    addButtons(folder, ["Fit the world", () => stage.fit(), "0"], ["Full screen", toggleFullScreen, "F"]);
  }).close();
}
