/** The few kinds of edit that remedies are made of. Each reaches agents that have values of their own, too. */

import type { Place } from "../../ecs/errors.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { idsOf } from "../../ecs/rows.ts";
import { speciesIndex } from "../../scenes/check-entities.ts";
import { withValue } from "../../scenes/paths.ts";
import type { SceneEntities } from "../../scenes/scene.ts";
import { STATE_LIMITS } from "../../settings/states.ts";
import type { Transaction } from "../edits/edits.ts";
import { add } from "../edits/entity-edits.ts";
import { switchBehavior } from "../edits/group-edits.ts";
import { agentsOfSpecies, set } from "../edits/settings-edits.ts";
import { changeState } from "../edits/state-edits.ts";
import { type Changes, update } from "../edits/update.ts";
import type { Group, Use } from "./survey.ts";

function idsIn({ world }: Transaction, { name }: Group): Int32Array {
  return idsOf(world, agentsOfSpecies(world, speciesIndex(world.settings, name)));
}

export function setting(label: string, { name }: Group, place: Place, value: unknown): Remedy {
  return { label, apply: (transaction) => set(transaction, ["species", name, ...place], value) };
}

export function tuning(group: Group, { name }: Use, key: string, value: unknown): Remedy {
  return setting(`Set ${name} ${key} to ${value}`, group, ["behaviors", name, key], value);
}

export function trait(label: string, group: Group, place: Place, value: number | null): Remedy {
  return {
    label: `Set ${label} to ${value ?? "none"}`,
    apply(transaction) {
      set(transaction, ["species", group.name, ...place], value);
      const limit = STATE_LIMITS.find((key) => key === place[0]);
      for (const state of Object.keys(group.species.states ?? {}))
        if (limit) changeState(transaction, group.name, state, () => ({ [limit]: undefined }));
      const ids = idsIn(transaction, group);
      update(transaction, "agents", ids, withValue({}, place, value) as Changes["agents"]);
    },
  };
}

export function adding(label: string, entities: SceneEntities): Remedy {
  return { label, apply: (transaction) => void add(transaction, entities) };
}

export function giving(group: Group, behavior: string): Remedy {
  return {
    label: `Give ${group.name} ${behavior}`,
    apply: (transaction) => switchForGroup(transaction, group, behavior, true),
  };
}

export function dropping(group: Group, uses: readonly Use[]): Remedy {
  return {
    label: `Switch off ${namesOf(uses).join(", ")}`,
    apply(transaction) {
      for (const { name } of uses) switchForGroup(transaction, group, name, false);
    },
  };
}

function switchForGroup(transaction: Transaction, group: Group, behavior: string, isOn: boolean): void {
  set(transaction, ["species", group.name, "behaviors", behavior, "enabled"], isOn);
  for (const state of Object.keys(group.species.states ?? {}))
    changeState(transaction, group.name, state, ({ behaviors }) => ({
      behaviors: behaviors && [...behaviors.filter((name) => name !== behavior), ...(isOn ? [behavior] : [])],
    }));
  switchBehavior(transaction, idsIn(transaction, group), behavior, isOn);
}

/** A setting that can have no effect. */
export interface Warning {
  /** It names settings as a scene file does, and holds no values, so that it stays put while they change. */
  readonly message: string;
  /** The library's build drops whatever follows `remedy:`, so work it out there and not beforehand. */
  readonly remedy: Remedy;
}

/** Edits that make a warning go away. */
export interface Remedy {
  /** What it does, as a button would say it. */
  readonly label: string;
  apply(transaction: Transaction): void;
}

const LIST = new Intl.ListFormat("en-GB");

/** "a has", or "a, b and c have". */
export function have(subjects: readonly { name: string }[]): string {
  return `${LIST.format(subjects.map(({ name }) => name))} ${subjects.length > 1 ? "have" : "has"}`;
}
