/** Values of one species that cancel its behaviors. */
import { Limits } from "../../components/limits.ts";
import { Perception } from "../../components/perception.ts";
import { weightOverrides } from "../../components/weights.ts";
import { defaultTuning, defaultWeight } from "../../world/behavior.ts";
import type { MainWorld } from "../../world/world.ts";
import { have, setting, trait, tuning, type Warning } from "./remedies.ts";
import { type Group, type Use, usesNamed } from "./survey.ts";

/** These look for themselves, so they declare no reading. */
const WITH_OWN_SIGHT = ["avoidCollisions", "interpose", "couzin"];
/** These come to rest on their target. */
const STOPPING_AT_TARGET = ["arrive", "navigate"];
/** The parameter beyond which a behavior ignores everything. */
const RANGES = { separation: "radius", flee: "radius", followWall: "range", contain: "margin" };
/** The parameters that are distances to flockmates, the widest first. */
const ZONES = new Map([
  ["separation", ["radius"]],
  ["couzin", ["orientation", "repulsion"]],
]);

function removesOnArrival(use: Use): boolean {
  return use.behavior.follows === "target" && Number(use.tuning.removeWithin) > 0;
}

export function* cannotSteer(group: Group, world: MainWorld): Generator<Warning> {
  if (group.uses.length === 0) return;
  for (const key of ["maxSpeed", "maxForce"] as const) {
    if (group[key] > 0 || (key === "maxForce" && !world.rules.limitsForce)) continue;
    const value = group.species[key] === 0 ? Limits.declaration.fields[key].default : group.species[key];
    yield {
      message: `${key} is 0, so no behavior can move it.`,
      remedy: trait(key === "maxSpeed" ? "max speed" : "max force", group, [key], value),
    };
  }
}

export function* cannotSee(group: Group): Generator<Warning> {
  const sighted = group.uses.filter((use) => use.reading || WITH_OWN_SIGHT.includes(use.builtIn));
  if (sighted.length === 0) return;
  for (const key of ["radius", "fov"] as const) {
    if ((key === "radius" ? group.sight : group.fov) > 0) continue;
    const field = Perception.declaration.fields[key];
    const value = group.species.perception[key] || field.default;
    yield {
      message: `perception.${key} is 0, so ${have(sighted)} nobody in sight${key === "fov" ? " while it moves" : ""}.`,
      remedy: trait(field.label ?? key, group, ["perception", key], value),
    };
  }
}

export function* beyondSight(group: Group): Generator<Warning> {
  if (group.sight === 0) return;
  for (const use of group.uses) {
    const key = ZONES.get(use.builtIn)?.find((zone) => Math.fround(Number(use.tuning[zone])) > group.sight);
    if (!key) continue;
    const radius = Math.max(Number(use.tuning[key]), group.species.perception.radius);
    yield {
      message: `${use.name}.${key} is more than perception.radius, so it acts only as far as sight reaches.`,
      remedy: trait("sight radius", group, ["perception", "radius"], radius),
    };
  }
}

export function* tunedToNothing(group: Group, world: MainWorld): Generator<Warning> {
  for (const use of group.uses) {
    const { name, behavior } = use;
    if (use.tuning.weight === 0 && !removesOnArrival(use) && !weightOverrides(world, name))
      yield {
        message: `${name}.weight is 0, so ${name} does nothing.`,
        remedy: tuning(group, use, "weight", defaultWeight(behavior, use.tuning.rule) || 1),
      };
    const key = RANGES[use.builtIn as keyof typeof RANGES];
    // With no margin it still brings back those who have left, and only an open border lets them.
    const actsOutside = name === "contain" && world.settings.world.border === "open";
    if (key && use.tuning[key] === 0 && !actsOutside)
      yield {
        message: `${name}.${key} is 0, so ${name} does nothing.`,
        remedy: tuning(group, use, key, defaultTuning(behavior)[key]),
      };
  }
}

export function* cannotStop(group: Group): Generator<Warning> {
  for (const use of group.uses) {
    if (!STOPPING_AT_TARGET.includes(use.builtIn) || group.uses.some(removesOnArrival)) continue;
    // A priority force is added as it is, however the others are combined.
    if (group.species.combine === "direction" && !use.tuning.priority)
      yield {
        message: `combine "direction" always asks for full speed, so ${use.name} cannot stop.`,
        remedy: setting("Combine by sum", group, ["combine"], "sum"),
      };
    if (group.minSpeed > 0)
      yield {
        message: `minSpeed is above 0, so ${use.name} cannot stop.`,
        remedy: trait("min speed", group, ["minSpeed"], 0),
      };
  }
}

/** Sight is from center to center, so a body can touch one that it does not see, and push it into a gap for good. */
export function* cannotSeeBodies(group: Group, world: MainWorld): Generator<Warning> {
  if (group.sight === 0 || !group.species.solid || usesNamed(group, "avoidCollisions").length === 0) return;
  const [largest] = world.settings.species
    .filter(({ solid }) => solid)
    .sort((one, other) => other.radius - one.radius);
  const touching = group.species.radius + largest.radius;
  if (group.sight > touching) return;
  yield {
    message: `perception.radius is too short for avoidCollisions to see a ${largest.name} before they touch.`,
    remedy: trait(
      Perception.declaration.fields.radius.label ?? "radius",
      group,
      ["perception", "radius"],
      2 * touching,
    ),
  };
}
