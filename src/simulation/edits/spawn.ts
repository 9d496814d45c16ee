/** Scatters agents at random: uniformly, with random headings, and never inside an obstacle. */

import { Mass } from "../../components/body.ts";
import { Limits } from "../../components/limits.ts";
import { Position, Velocity } from "../../components/motion.ts";
import { OwnTarget } from "../../components/orders.ts";
import { type Place, SceneError, unknownName } from "../../ecs/errors.ts";
import { LIMITS } from "../../ecs/limits.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { columnIn, type Rows } from "../../ecs/rows.ts";
import { scratchPoint } from "../../math/plane.ts";
import { boundsOf } from "../../math/polygon.ts";
import { Purpose, random } from "../../math/random.ts";
import { cosTurns, sinTurns } from "../../math/trigonometry.ts";
import { endsOf, speciesIndex } from "../../scenes/check-entities.ts";
import type { Range, Spawn } from "../../scenes/scene.ts";
import { drawFreePlace, type Placement } from "../../space/obstacles/free-place.ts";
import { type Area, areaNamed } from "../../space/zones/zone-index.ts";
import type { MainWorld } from "../../world/world.ts";
import { refreshScenery } from "../derived/refresh.ts";
import { agentValues, blankRows, fillRows, freshIds, speciesValues } from "./to-rows.ts";

/** Tries for the first place, and those earned by each one found. A region needs about 1% of free room. */
const FIRST_TRIES = 20_000;
const TRIES_EARNED = 100;

/** The new agents' rows, after their own targets' if they have any. The world does not change. */
export function spawnRows(world: MainWorld, spawn: Spawn, place: Place, isRound = false): Rows[] {
  refreshScenery(world);
  const { width, height } = world.settings.world;
  const everywhere = { x: 0, y: 0, width, height };
  const index = speciesIndex(world.settings, spawn.species);
  const species = world.settings.species[index];
  const agents = blankRows(world, "agents", freshIds(world, "agents", spawn.count));
  const { behaviors, target, leader, state } = spawn;
  fillRows(agents, speciesValues(world, species, state));
  fillRows(agents, agentValues(world, { species: species.name, behaviors, target, leader }));
  const { radius } = species;
  const area = spawn.zone === undefined ? undefined : findArea(world, spawn.zone, [...place, "zone"]);
  const around = area ? boundsOf(area.zones.flatMap(({ rings }) => rings[0])) : everywhere;
  placeAtRandom(world, agents, { region: spawn.region ?? around, area, radius, isRound }, place);

  const drawn = [...Velocity.fields, Mass.field.value, ...Limits.fields];
  const [vx, vy, mass, minSpeed, maxSpeed, maxForce] = drawn.map((field) => columnIn(agents, field));
  agents.ids.forEach((id, row) => {
    const draw = (range: Range, purpose: number): number => {
      const [low, high] = endsOf(range);
      return low + (high - low) * random(world.rules.seed, id, world.step, purpose);
    };
    if (spawn.mass !== undefined) mass[row] = draw(spawn.mass, Purpose.mass);
    if (spawn.maxSpeed !== undefined) maxSpeed[row] = draw(spawn.maxSpeed, Purpose.maxSpeed);
    if (spawn.maxForcePerSpeed !== undefined)
      maxForce[row] = Math.min(spawn.maxForcePerSpeed * maxSpeed[row], LIMITS.magnitude);
    const usualSpeed: Range = [Math.max(minSpeed[row], maxSpeed[row] / 2), maxSpeed[row]];
    const speed = draw(spawn.speed ?? usualSpeed, Purpose.speed);
    const heading = draw([0, 1], Purpose.heading);
    vx[row] = speed * cosTurns(heading);
    vy[row] = speed * sinTurns(heading);
  });
  if (!spawn.ownTarget) return [agents];

  const targets = blankRows(world, "targets", freshIds(world, "targets", spawn.count));
  placeAtRandom(world, targets, { region: everywhere, radius }, place, agents.ids);
  fillRows(agents, agentValues(world, { target: 0 }));
  columnIn(agents, OwnTarget.field.id).set(targets.ids);
  return [targets, agents];
}

function findArea({ zones: { zones } }: MainWorld, name: string, place: Place): Area {
  if (namesOf(zones).includes(name)) return areaNamed(zones, name);
  throw new SceneError(
    zones.length > 0 ? unknownName("zone", name, [...new Set(namesOf(zones))]) : "there are no zones",
    place,
  );
}

type Where = Omit<Placement, "purpose" | "tries">;

function placeAtRandom(world: MainWorld, rows: Rows, where: Where, place: Place, ids = rows.ids): void {
  const purpose = rows.kind === "agents" ? Purpose.place : Purpose.targetPlace;
  const placement = { ...where, purpose, tries: FIRST_TRIES };
  const [x, y] = Position.fields.map((field) => columnIn(rows, field));
  const found = scratchPoint();
  ids.forEach((id, row) => {
    if (!drawFreePlace(world, id, placement, found)) {
      throw new SceneError(
        "the region has no room: obstacles cover all of it, or nearly all. Give a region with free space.",
        place,
      );
    }
    placement.tries = Math.min(placement.tries + TRIES_EARNED, 10 * FIRST_TRIES);
    x[row] = found.x;
    y[row] = found.y;
  });
}
