import { Fate, LEAVES, LIVES } from "../components/fate.ts";
import { entityInSlot } from "../components/grid.ts";
import { Position, Previous, Velocity } from "../components/motion.ts";
import { SpeciesIndex } from "../components/species.ts";
import { NONE } from "../ecs/kinds.ts";
import { perWorld } from "../ecs/scratch.ts";
import { scratchPoint, shortest } from "../math/plane.ts";
import { Purpose } from "../math/random.ts";
import { type CatchRule, totalsOf } from "../settings/settings.ts";
import { ClosestApproach } from "../space/contact/closest-approach.ts";
import { CellRanges } from "../space/grid/cell-ranges.ts";
import { drawFreePlace } from "../space/obstacles/free-place.ts";
import { raise } from "../world/outcome.ts";
import { system } from "../world/system.ts";
import type { MainWorld, World } from "../world/world.ts";
import { wrap } from "./border.ts";

const RESPAWN_TRIES = 1000;

const scratchOf = perWorld(() => ({ runs: new CellRanges(), approach: new ClosestApproach() }));
const place = scratchPoint();

/** Predators take turns in order of id, which settles who gets a prey that two can reach. */
export const catching = system({
  name: "catching",
  summary: "Lets each predator catch the nearest prey that came within its reach.",
  query: [SpeciesIndex, Fate],
  reads: [Position, Velocity, Fate],
  writes: [Fate, Position, Previous],
  needs: ["grid", "previous", "obstacles"],
  offWithout: "grid",
  isNeeded: (world) => catchRules(world).some(Boolean),
  passes: [{ once: catchPrey }],
});

/** By species: its rule, if it catches and has agents. */
function catchRules({ settings, counts }: World): (CatchRule | undefined)[] {
  return settings.species.map((species, index) =>
    species.hunts.length > 0 && counts.species[index].count > 0 ? species.catch : undefined,
  );
}

function catchPrey(world: MainWorld<"grid" | "obstacles" | "previous">): void {
  const { settings, Species, Id } = world;
  const { approach } = scratchOf(world);
  approach.first.prepare(world);
  approach.second.prepare(world);
  const rules = catchRules(world);
  const drift = furthestDrift(world);
  const respawning: [prey: number, rule: CatchRule][] = [];
  for (const predator of listPredators(world, rules)) {
    const rule = rules[Species.index[predator]] as CatchRule;
    if (world.Fate.value[predator] !== LIVES) continue;
    approach.reach = rule.radius;
    const prey = nearestPrey(world, predator, drift);
    if (prey === NONE) continue;
    world.Fate.value[prey] = LEAVES;
    raise(world, "caught", { predator: Id.value[predator], prey: Id.value[prey] });
    const { name } = settings.species[Species.index[prey]];
    const totals = totalsOf(world, name);
    world.totals = new Map(world.totals).set(name, { ...totals, caught: totals.caught + 1 });
    if (rule.prey === "respawn") respawning.push([prey, rule]);
  }
  for (const [prey, rule] of respawning) respawn(world, prey, rule);
}

/** In order of id. */
function listPredators({ counts, Grid, Id }: World<"grid">, rules: (CatchRule | undefined)[]): number[] {
  const predators = [];
  for (const { firstSlot, count } of counts.species.filter((_, species) => rules[species]))
    for (let slot = firstSlot; slot < firstSlot + count; slot++)
      predators.push(entityInSlot(Grid.records, slot));
  return predators.sort((first, second) => Id.value[first] - Id.value[second]);
}

/**
 * The grid holds the places where the step began, so a search of it must reach this much further. No image of the start that
 * a `Move` takes fits the velocity worse than the nearest one, so this is an upper bound.
 */
function furthestDrift(world: World<"previous">): number {
  return Math.max(driftAlong(world, "x", world.rules.periodX), driftAlong(world, "y", world.rules.periodY));
}

function driftAlong(world: World<"previous">, axis: "x" | "y", period: number): number {
  const { agents, counts, rules, kernel } = world;
  const dt = rules.moves ? world.settings.world.dt : 0;
  const [starts, ends, velocities] = [world.Previous[axis], world.Position[axis], world.Velocity[axis]];
  if (kernel.simdPasses)
    return kernel.simdPasses.furthestDrift(world, [starts, ends, velocities], dt, period);
  let furthest = 0;
  for (let index = 0; index < counts.count; index++) {
    const agent = agents[index];
    const expected = velocities[agent] * dt;
    const deviation = shortest(ends[agent] - starts[agent] - expected, period);
    furthest = Math.max(furthest, Math.abs(expected) + Math.abs(deviation));
  }
  return furthest;
}

/** The prey that came nearest at any moment of the step. */
function nearestPrey(world: World<"grid" | "obstacles">, predator: number, drift: number): number {
  const { Grid, Id, rules } = world;
  const { runs, approach } = scratchOf(world);
  const { first: move } = approach;
  let nearest = NONE;
  let least = Infinity;
  move.follow(predator);
  move.locate(0.5);
  runs.x = move.x.place;
  runs.y = move.y.place;
  runs.reach = approach.reach + drift + Math.max(Math.abs(move.x.travel), Math.abs(move.y.travel)) / 2;
  for (const species of rules.species[world.Species.index[predator]].prey) {
    runs.find(world, species);
    for (let run = 0; run < runs.count; run++) {
      for (let slot = runs.starts[run]; slot < runs.ends[run]; slot++) {
        const prey = entityInSlot(Grid.records, slot);
        if (prey === predator || world.Fate.value[prey] !== LIVES) continue;
        approach.second.follow(prey);
        approach.measure(world);
        const { squared } = approach;
        const winsTie = squared === least && nearest !== NONE && Id.value[prey] < Id.value[nearest];
        if (squared < least || winsTie) {
          least = squared;
          nearest = prey;
        }
      }
    }
  }
  return nearest;
}

/** The prey keeps its id and its velocity. Where the region has no room, it also keeps its place. */
function respawn(world: World<"obstacles" | "previous">, prey: number, rule: CatchRule): void {
  const { Position, Previous } = world;
  const { width, height } = world.settings.world;
  const region = rule.region ?? { x: 0, y: 0, width, height };
  const placement = { region, radius: world.Body.radius[prey], purpose: Purpose.place, tries: RESPAWN_TRIES };
  world.Fate.value[prey] = LIVES;
  if (!drawFreePlace(world, world.Id.value[prey], placement, place)) return;
  Position.x[prey] = place.x;
  Position.y[prey] = place.y;
  if (world.rules.periodX < Infinity) wrap(world, prey);
  Previous.x[prey] = Position.x[prey];
  Previous.y[prey] = Position.y[prey];
}
