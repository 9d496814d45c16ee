/** Hunting and following that lack their other half. A species with no agents yet still counts as a half. */

import { namesOf } from "../../ecs/parameters.ts";
import { PREDATORS, PREY } from "../../kernel/formulas.ts";
import { CATCH } from "../../settings/settings.ts";
import { PUBLIC_NEEDS } from "../../world/agent-view.ts";
import type { MainWorld } from "../../world/world.ts";
import { add } from "../edits/entity-edits.ts";
import { reachablePlace } from "./places.ts";
import { dropping, giving, have, type Remedy, setting, type Warning } from "./remedies.ts";
import {
  conditionsOf,
  type Group,
  runsCustomSystem,
  usesFollowing,
  usesNamed,
  usesReading,
} from "./survey.ts";

function huntersTools(group: Group): { name: string }[] {
  return [...(group.species.catch ? [{ name: "catch" }] : []), ...usesReading(group, "prey")];
}

function hunting(hunter: Group, prey: Group): Remedy {
  const hunts = [...hunter.species.hunts, prey.name];
  return setting(`Let ${hunter.name} hunt ${prey.name}`, hunter, ["hunts"], hunts);
}

function endingHunt(group: Group): Remedy {
  return {
    label: `Switch off ${namesOf(huntersTools(group)).join(", ")}`,
    apply(transaction) {
      dropping(group, usesReading(group, "prey")).apply(transaction);
      setting("", group, ["catch"], undefined).apply(transaction);
    },
  };
}

function findingPrey(group: Group, groups: Group[]): Remedy {
  const others = groups.filter((other) => other !== group);
  const prey = others.find((other) => usesReading(other, "predators").length > 0) ?? others.at(0);
  return prey ? hunting(group, prey) : endingHunt(group);
}

export function* noPrey(group: Group, _: MainWorld, groups: Group[]): Generator<Warning> {
  const tools = huntersTools(group);
  if (tools.length > 0 && group.species.hunts.length === 0)
    yield { message: `${have(tools)} no prey, as hunts is empty.`, remedy: findingPrey(group, groups) };
}

export function* noPredator(group: Group, _: MainWorld, groups: Group[]): Generator<Warning> {
  const others = groups.filter((other) => other !== group);
  const fears = usesReading(group, "predators");
  if (fears.length > 0 && !groups.some(({ species }) => species.hunts.includes(group.name))) {
    const hunter = others.find((other) => huntersTools(other).length > 0);
    yield {
      message: `${have(fears)} no predator, as no species hunts it.`,
      remedy: hunter ? hunting(hunter, group) : dropping(group, fears),
    };
  }
  const guards = usesNamed(group, "interpose");
  if (guards.length > 0 && others.every(({ species }) => species.hunts.length === 0))
    yield {
      message: `${have(guards)} no predator, as no other species hunts.`,
      remedy: dropping(group, guards),
    };
}

export function* idleHunt(group: Group, world: MainWorld, groups: Group[]): Generator<Warning> {
  const { hunts } = group.species;
  // A user's behavior may read prey and predators.
  const hasCustom = ({ uses }: Group): boolean =>
    uses.some(({ behavior }) => behavior.needs === PUBLIC_NEEDS);
  const reacts = (other: Group): boolean =>
    (other !== group && usesNamed(other, "interpose").length > 0) ||
    (hunts.includes(other.name) &&
      (hasCustom(other) ||
        conditionsOf(other).some(({ reads }) => reads === PREDATORS) ||
        usesReading(other, "predators").length > 0));
  if (runsCustomSystem(world) || conditionsOf(group).some(({ reads }) => reads === PREY)) return;
  if (hunts.length === 0 || huntersTools(group).length > 0 || hasCustom(group) || groups.some(reacts)) return;
  yield {
    message: "hunts does nothing, as it neither chases nor catches, and its prey does not flee.",
    remedy: giving(group, "pursue"),
  };
}

export function* idleCatch(group: Group, _: MainWorld, groups: Group[]): Generator<Warning> {
  const rule = group.species.catch;
  const radius = CATCH.radius.default;
  if (rule?.radius === 0)
    yield {
      message: "catch.radius is 0, so it catches nothing.",
      remedy: setting(`Set catch radius to ${radius}`, group, ["catch", "radius"], radius),
    };
  const prey = groups.filter(({ name }) => group.species.hunts.includes(name)).map(({ species }) => species);
  const touching =
    group.species.radius + Math.min(...prey.map((each) => (each.solid ? each.radius : -Infinity)));
  if (rule && group.species.solid && rule.radius > 0 && rule.radius <= touching && touching < Infinity)
    yield {
      message: `catch.radius is ${rule.radius}, but solid bodies keep it ${touching} from its prey.`,
      remedy: setting(`Set catch radius to ${1.5 * touching}`, group, ["catch", "radius"], 1.5 * touching),
    };
  if (rule?.region && rule.prey !== "respawn")
    yield {
      message: 'catch.region does nothing unless catch.prey is "respawn".',
      remedy: setting("Respawn caught prey", group, ["catch", "prey"], "respawn"),
    };
}

export function* noLeader(group: Group, world: MainWorld, groups: Group[]): Generator<Warning> {
  const leaders = groups.find(({ name }) => name === group.species.follows);
  if (!leaders || leaders === group) return;
  const followers = usesFollowing(group, "leader");
  if (followers.length === 0)
    yield {
      message: "follows does nothing without followLeader or offsetPursuit.",
      remedy: giving(group, "followLeader"),
    };
  else if (leaders.count === 0 && !leaders.isEmitted && !group.hasOwnLeaders)
    yield {
      message: `${have(followers)} no leader, as the species that it follows has no agents.`,
      remedy: {
        label: `Add one ${leaders.name}`,
        apply: (transaction) =>
          void add(transaction, {
            agents: [{ species: leaders.name, ...reachablePlace(world, group, 0.5, 0.5) }],
          }),
      },
    };
}
