/** Parts of a scene, without whatever changed definitions no longer have or allow. */

import { CUSTOM, customField } from "../../components/index.ts";
import { isParameter } from "../../ecs/component.ts";
import { unlessThrown } from "../../ecs/errors.ts";
import type { ParameterSet } from "../../ecs/parameters.ts";
import { isRecord } from "../../scenes/check-scene.ts";
import { checkPage } from "../../scenes/page.ts";
import { schemaOf } from "../../scenes/validation.ts";
import type { Transition } from "../../settings/states.ts";
import { conditionNamed } from "../../systems/conditions/index.ts";
import { bitOf, parametersOf } from "../../world/behavior.ts";
import type { Registry } from "../../world/world.ts";
import type { Draft } from "./settings-edits.ts";

type Named = Record<string, unknown>;

/** Leaves out those for which `change` gives undefined. */
function mapNamed(named: object, change: (name: string, value: unknown) => unknown): Named {
  const entries = Object.entries(named).map(([name, value]) => [name, change(name, value)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** One that is left out gets its default. */
function fitValues(values: unknown, parameters: ParameterSet): Named {
  const fits = (key: string, value: unknown): boolean =>
    Object.hasOwn(parameters, key) && schemaOf(key, parameters[key]).accepts(value);
  return mapNamed(isRecord(values) ? values : {}, (key, value) => (fits(key, value) ? value : undefined));
}

const ENABLED = { enabled: { default: true, help: "" } };

export function fieldsOf({ components }: Registry, name: string): ParameterSet | undefined {
  const fields = components.find((each) => each.name === CUSTOM + name)?.fields;
  return fields && Object.fromEntries(fields.filter(isParameter).map(({ name, spec }) => [name, spec]));
}

/** For an agent, a spawn rule, a state or a species. */
export function fitEntry<Entry extends object>(registry: Registry, entry: Entry): Entry {
  const { behaviors, weights, components, own } = entry as Named;
  const fitted: Named = {};
  const isKnown = (name: string): boolean => bitOf(registry, name) >= 0;
  if (Array.isArray(behaviors)) fitted.behaviors = behaviors.filter(isKnown);
  else if (behaviors)
    fitted.behaviors = mapNamed(behaviors, (name, tuning) => {
      const behavior = registry.behaviors[bitOf(registry, name)];
      return behavior && fitValues(tuning, { ...ENABLED, ...parametersOf(behavior) });
    });
  if (weights) fitted.weights = mapNamed(weights, (name, weight) => (isKnown(name) ? weight : undefined));
  if (own)
    fitted.own = mapNamed(own, (key, value) =>
      !key.startsWith(CUSTOM) || customField(registry, key.slice(CUSTOM.length)) ? value : undefined,
    );
  if (components)
    fitted.components = mapNamed(components, (name, values) => {
      const fields = fieldsOf(registry, name);
      if (!fields) return undefined;
      if (Object.keys(fields).length === 0) return Boolean(values);
      return values ? fitValues(values, fields) : null;
    });
  return { ...entry, ...fitted };
}

export function fitDraft(registry: Registry, draft: Draft): Draft {
  const isTestable = ({ when, is }: Transition): boolean => {
    const field = customField(registry, when);
    if (!field || !isParameter(field)) return conditionNamed(when) !== undefined;
    return is === undefined || schemaOf(field.name, field.spec).accepts(is);
  };
  const fitted = { ...draft, page: { ...draft.page } };
  fitted.species = Object.fromEntries(
    Object.entries(draft.species).map(([name, { states, ...traits }]) => {
      const kept = Object.entries(states ?? {}).map(([key, state]) => [
        key,
        { ...fitEntry(registry, state), until: state.until.filter(isTestable) },
      ]);
      return [name, { ...fitEntry(registry, traits), ...(states && { states: Object.fromEntries(kept) }) }];
    }),
  );
  if (draft.systems)
    fitted.systems = mapNamed(draft.systems, (name, values) => {
      const system = registry.schedule.find((each) => each.name === name);
      return system && fitValues(values, { ...ENABLED, ...system.parameters });
    }) as Draft["systems"];
  for (const key of ["colorBy", "chart"] as const)
    if (!unlessThrown(() => [checkPage(registry, { [key]: draft.page[key] })])) delete fitted.page[key];
  return fitted;
}
