/** The scenes that ship with Parvi. Each is an ordinary scene file, with no code of its own. */
import { SceneError, unknownName } from "../ecs/errors.ts";
import { type PresetName, presetNames } from "./preset-names.ts";
import aviary from "./presets/aviary.json" with { type: "json" };
import castle from "./presets/castle.json" with { type: "json" };
import commute from "./presets/commute.json" with { type: "json" };
import crossing from "./presets/crossing.json" with { type: "json" };
import door from "./presets/door.json" with { type: "json" };
import ecosystem from "./presets/ecosystem.json" with { type: "json" };
import evacuation from "./presets/evacuation.json" with { type: "json" };
import feeder from "./presets/feeder.json" with { type: "json" };
import fishTank from "./presets/fish-tank.json" with { type: "json" };
import flock from "./presets/flock.json" with { type: "json" };
import foodChain from "./presets/food-chain.json" with { type: "json" };
import formation from "./presets/formation.json" with { type: "json" };
import hideAndSeek from "./presets/hide-and-seek.json" with { type: "json" };
import maze from "./presets/maze.json" with { type: "json" };
import milling from "./presets/milling.json" with { type: "json" };
import murmuration from "./presets/murmuration.json" with { type: "json" };
import obstaclePen from "./presets/obstacle-pen.json" with { type: "json" };
import orderFromNoise from "./presets/order-from-noise.json" with { type: "json" };
import predatorHunt from "./presets/predator-hunt.json" with { type: "json" };
import seekers from "./presets/seekers.json" with { type: "json" };
import sheepdog from "./presets/sheepdog.json" with { type: "json" };
import stormi from "./presets/stormi.json" with { type: "json" };
import threeRules from "./presets/three-rules.json" with { type: "json" };
import vicsek from "./presets/vicsek.json" with { type: "json" };
import wind from "./presets/wind.json" with { type: "json" };
import workbench from "./presets/workbench.json" with { type: "json" };
import type { Scene } from "./scene.ts";

const PRESETS: Record<PresetName, object> = {
  flock,
  "predator-hunt": predatorHunt,
  "obstacle-pen": obstaclePen,
  murmuration,
  workbench,
  stormi,
  seekers,
  aviary,
  "fish-tank": fishTank,
  vicsek,
  milling,
  formation,
  commute,
  maze,
  crossing,
  evacuation,
  wind,
  "hide-and-seek": hideAndSeek,
  "food-chain": foodChain,
  feeder,
  ecosystem,
  sheepdog,
  castle,
  "three-rules": threeRules,
  "order-from-noise": orderFromNoise,
  door,
};

export { presetNames };

/** A copy that is free to change. */
export function presetScene(name: string): Scene {
  if (/^\s*\{|\.json$/i.test(name))
    throw new SceneError(
      "a string is taken as a preset's name. Parse a scene's text first, with JSON.parse.",
    );
  if (!presetNames.includes(name)) throw new SceneError(unknownName("preset", name, presetNames));
  return structuredClone(PRESETS[name as PresetName]) as Scene;
}
