/** States that nothing leads to, conditions that can never hold, and emitters with no room. */

import { customField } from "../../components/index.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { countOf, isHeld } from "../../ecs/entities.ts";
import { scratchPoint } from "../../math/plane.ts";
import { Purpose } from "../../math/random.ts";
import { valueAt } from "../../scenes/paths.ts";
import type { Transition } from "../../settings/states.ts";
import { drawFreePlace } from "../../space/obstacles/free-place.ts";
import { conditionNamed } from "../../systems/conditions/index.ts";
import { regionOf } from "../../systems/emitters.ts";
import type { MainWorld } from "../../world/world.ts";
import { refreshScenery } from "../derived/refresh.ts";
import { remove } from "../edits/entity-edits.ts";
import { changeState, removeState } from "../edits/state-edits.ts";
import type { Warning } from "./remedies.ts";
import { type Group, runsCustomSystem } from "./survey.ts";

/** Enough to find the hundredth of a disc that spawning needs. */
const TRIES_FOR_ROOM = 2000;

export function* unreachableState(group: Group): Generator<Warning> {
  const states = new Map(Object.entries(group.species.states ?? {}));
  const reached = new Set([...[...states.keys()].slice(0, 1), ...group.occupied]);
  for (const name of reached) for (const { then } of states.get(name)?.until ?? []) reached.add(then);
  for (const name of states.keys()) {
    if (reached.has(name)) continue;
    yield {
      message: `nothing leads to the state ${name}.`,
      remedy: { label: `Remove ${name}`, apply: (transaction) => removeState(transaction, group.name, name) },
    };
  }
}

export function* idleCondition(group: Group, world: MainWorld): Generator<Warning> {
  for (const [name, { until }] of Object.entries(group.species.states ?? {})) {
    for (const [index, exit] of until.entries()) {
      const isOvertaken = until.slice(0, index).some((other) => other.when === "always" && !other.for);
      const reason = isOvertaken ? "an earlier one always does at once" : whyNever(exit, group, world);
      if (!reason) continue;
      yield {
        message: `${exit.when} never ends the state ${name}, as ${reason}.`,
        remedy: {
          label: "Remove the condition",
          apply: (transaction) =>
            changeState(transaction, group.name, name, () => ({ until: until.toSpliced(index, 1) })),
        },
      };
    }
  }
}

function whyNever(exit: Transition, { species, sight }: Group, world: MainWorld): string | false {
  const condition = conditionNamed(exit.when);
  if (condition) return condition.whyNever?.(world, species, sight, exit) ?? false;
  const field = customField(world, exit.when);
  if (!field?.component.presence) return false;
  const { spec, component } = field;
  const { below = Infinity, above = -Infinity, is } = exit;
  const least = "slider" in spec ? (spec.min ?? (spec.positive ? 0 : -Infinity)) : -Infinity;
  const most = "slider" in spec ? (spec.max ?? Infinity) : Infinity;
  const isExcluded = typeof is === "number" && (is >= below || is <= above);
  if (above >= below || below <= least || above >= most || isExcluded) return "no value passes its test";
  // A user's system may spawn agents that have it.
  const mayBeHad =
    valueAt(species, field.component.presence.place) || isHeld(world, component) || runsCustomSystem(world);
  return !mayBeHad && "no agent has that component";
}

export function* coveredEmitters(world: MainWorld): Generator<Warning> {
  const { Emitter, Id, settings } = world;
  const { entities, count } = entitiesById(world, "emitters");
  if (count === 0 || countOf(world, "obstacles") === 0) return;
  refreshScenery(world);
  const place = scratchPoint();
  for (const emitter of entities) {
    const id = Id.value[emitter];
    const { name, radius } = settings.species[Emitter.species[emitter]];
    const region = regionOf(world, emitter);
    const placement = { region, radius, isRound: true, purpose: Purpose.place, tries: TRIES_FOR_ROOM };
    if (drawFreePlace(world, id, placement, place)) continue;
    yield {
      message: `Emitter ${id} has no room for a ${name}, as obstacles cover it.`,
      remedy: {
        label: `Remove emitter ${id}`,
        apply: (transaction) => remove(transaction, { emitters: [id] }),
      },
    };
  }
}
