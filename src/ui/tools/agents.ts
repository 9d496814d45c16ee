import { Bird } from "lucide";
import { SceneError } from "../../ecs/errors.ts";
import type { Point } from "../../math/plane.ts";
import { drawnSize } from "../../render/agents.ts";
import type { Spawn } from "../../scenes/scene.ts";
import type { Region } from "../../settings/settings.ts";
import type { Editor, Transaction } from "../../simulation/edits/edits.ts";
import { add } from "../../simulation/edits/entity-edits.ts";
import { pick } from "../state/picking.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { evenly, type Tool } from "./tool.ts";

const SPRAY_PIXELS = 16;
const PIXELS_FOR_EACH_AGENT = 5;
/** While they fly, only agents at least this large on screen catch a click that was meant to add one. */
const CLICKABLE_PIXELS = 5;

/** The brush's agents: a random heading, and from half to twice their species' mass. */
export function brushSpawn({ brush, settings }: Sandbox, count: number, region?: Region): Spawn {
  const { name, mass } = brush.species(settings);
  return { species: name, count, region, mass: [mass / 2, mass * 2], behaviors: brush.ticked };
}

function addAround(sandbox: Sandbox, transaction: Transaction, { x, y }: Point, reach: number): void {
  try {
    add(transaction, {
      spawn: [brushSpawn(sandbox, 1, { x: x - reach, y: y - reach, width: 2 * reach, height: 2 * reach })],
    });
  } catch (error) {
    // Spraying over an obstacle just leaves a gap.
    if (!(error instanceof SceneError && error.reason.includes("no room"))) throw error;
  }
}

export const agentTool: Tool = {
  name: "Add agents",
  key: "A",
  icon: Bird,
  hint: "Click to add an agent, drag to spray. Right-click adds an obstacle. V inspects.",
  hasHandles: true,
  begin(sandbox, { point }) {
    const { world, view, player, selection } = sandbox;
    const { zoom } = view.camera;
    const gesture = {};
    return {
      click() {
        const hit = pick(world, point, (kind, entity) => {
          if (kind !== "agents") return kind === "targets" ? 6 / zoom : kind === "obstacles" ? 2 / zoom : -1;
          const size = drawnSize(world, entity);
          return player.isPaused || size * zoom >= CLICKABLE_PIXELS ? Math.max(1.5 * size, 3 / zoom) : -1;
        });
        if (hit) selection.set({ [hit.kind]: [hit.id] });
        else sandbox.attempt("add an agent", (transaction) => addAround(sandbox, transaction, point, 0));
      },
      drag: evenly(point, PIXELS_FOR_EACH_AGENT / zoom, (points) => {
        const spray: Editor = (transaction) => {
          for (const each of points) addAround(sandbox, transaction, each, SPRAY_PIXELS / zoom);
        };
        sandbox.attempt("spray agents", spray, gesture);
      }),
    };
  },
};
