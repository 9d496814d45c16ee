import { SceneError } from "../../ecs/errors.ts";
import { checkScene, isRecord } from "../../scenes/check-scene.ts";
import { idSchema } from "../../scenes/entry-schema.ts";
import { mapReferences } from "../../scenes/references.ts";
import type { SavedScene, Scene, SceneStart } from "../../scenes/scene.ts";
import { object, validate } from "../../scenes/validation.ts";
import * as v from "../../scenes/validator.ts";
import type { Registry } from "../../world/world.ts";
import { type Start, startOf } from "./start.ts";
import type { StartScene } from "./start-scene.ts";

/** A start as a file holds it, beside the moment whose settings and scenery it shares. */

const startSchema = object({
  ...Object.fromEntries(
    ["step", "time", "nextId", "emitterProgress", "agents", "spawn", "targets"].map((key) => [
      key,
      v.unknown.optional(),
    ]),
  ),
  targetIds: v.array(idSchema).optional(),
  totals: v.unknown.optional(),
});

/** A moment with its start, unless the two are the same. */
export function withStart(moment: SavedScene, { scene }: StartScene): SavedScene {
  const { step, time, nextId, emitterProgress, agents, spawn = [], targets, sceneryIds, species } = scene;
  const isSame = (key: "step" | "agents" | "targets"): boolean =>
    JSON.stringify(scene[key]) === JSON.stringify(moment[key]);
  if (spawn.length === 0 && isSame("step") && isSame("targets") && isSame("agents")) return moment;
  const totals = Object.entries(species).flatMap(([name, { caught, entered }]) =>
    caught || entered ? [[name, { caught, entered }]] : [],
  );
  const start: SceneStart = {
    step,
    time,
    nextId,
    emitterProgress,
    targetIds: sceneryIds?.targets?.ids,
    totals: totals.length > 0 ? Object.fromEntries(totals) : undefined,
    spawn,
    targets,
    agents,
  };
  return { ...moment, start };
}

/** The start of a scene that has passed its checks. Undefined if it is its own start. */
export function savedStartOf({ start, ...scene }: Scene, registry: Registry): Start | undefined {
  if (start === undefined) return undefined;
  const { targetIds, totals, ...lists } = validate<SceneStart>(startSchema, start, ["start"]);
  // Only the start's own lists refer to its targets.
  const { species, ...shared } = mapReferences(
    { ...scene, agents: [], spawn: [], targets: [] },
    (kind, number) => (kind === "targets" ? undefined : number),
  );
  const counted = Object.entries(species).map(([name, { caught, entered, ...traits }]) => [
    name,
    { ...traits, ...(isRecord(totals) && Object.hasOwn(totals, name) && totals[name]) },
  ]);
  const fresh = { step: 0, time: undefined, nextId: 0, emitterProgress: [] };
  const sceneryIds = { ...scene.sceneryIds, targets: targetIds && { ids: targetIds, nextId: 0 } };
  try {
    return startOf(
      checkScene(
        { ...shared, ...fresh, ...lists, sceneryIds, species: Object.fromEntries(counted) },
        registry,
      ),
    );
  } catch (error) {
    throw error instanceof SceneError ? new SceneError(error.reason, ["start", ...error.place]) : error;
  }
}
