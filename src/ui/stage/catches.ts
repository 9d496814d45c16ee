import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { NONE } from "../../ecs/kinds.ts";
import { parseColor } from "../../render/colors.ts";
import type { Pen } from "../../render/pen.ts";
import type { Sandbox } from "../state/sandbox.ts";

const SHOWN_SECONDS = 0.5;
const MIN_SHOWN_STEPS = 3;
const MAX_SHOWN = 64;

/** Returns what draws a ring that widens and fades where each recent catch was made. */
export function watchCatches(sandbox: Sandbox): (pen: Pen) => void {
  let catches: { step: number; predator: number; x: number; y: number; color: number }[] = [];
  let stop: (() => void) | undefined;
  const note = ({ step, predator }: { step: number; predator: number }): void => {
    const { world } = sandbox;
    const agent = findEntity(entitiesById(world, "agents"), predator);
    if (agent === NONE || catches.length === MAX_SHOWN) return;
    const color = parseColor(world.settings.species[world.Species.index[agent]].color);
    catches.push({ step, predator, x: world.Position.x[agent], y: world.Position.y[agent], color });
  };
  sandbox.onLoad.add(() => {
    catches = [];
  });
  return (pen) => {
    const { world, settings, engine } = sandbox;
    // Steps keep events only while someone listens, so a scene without hunters pays nothing.
    if (settings.species.some(({ hunts }) => hunts.length > 0)) stop ??= engine.on("caught", note);
    else {
      stop?.();
      stop = undefined;
    }
    const shownSteps = Math.max(SHOWN_SECONDS / settings.world.dt, MIN_SHOWN_STEPS);
    const byId = entitiesById(world, "agents");
    catches = catches.filter(
      ({ step, predator }) =>
        step <= world.step && world.step < step + shownSteps && findEntity(byId, predator) !== NONE,
    );
    for (const { step, x, y, color } of catches) {
      const age = (world.step - step) / shownSteps;
      pen.at(0, 0).ink(color, 1 - age);
      pen.ring(x, y, 5 + 16 * Math.sqrt(age), 0.25);
    }
  };
}
