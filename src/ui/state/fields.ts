/** Controls for entities' fields, from their components' declarations. */

import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { type Component, type Field, isParameter } from "../../ecs/component.ts";
import { savedOf } from "../../ecs/entities.ts";
import type { Place } from "../../ecs/errors.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import { inWords, type Parameter } from "../../ecs/parameters.ts";
import { columnOf } from "../../ecs/storage.ts";
import { valueAt, withValue } from "../../scenes/paths.ts";
import { update } from "../../simulation/edits/update.ts";
import { entriesOf, serialize } from "../../simulation/reports/entries.ts";
import { type Binding, labelOf, type Value } from "./binding.ts";
import type { Sandbox } from "./sandbox.ts";
import { inUnits } from "./units.ts";

type ShownField = Field & { spec: Parameter };

/** The fields of an entity that have a control. */
export function shownFields({ world }: Sandbox, kind: Kind, id: number): ShownField[] {
  const entity = findEntity(entitiesById(world, kind), id);
  if (entity === NONE) return [];
  const [entry] = entriesOf(world, kind, Int32Array.of(entity));
  const isShown = ({ component: { presence }, place, name }: Field): boolean =>
    kind === "agents"
      ? !presence || Boolean(columnOf(world, presence)[entity])
      : name !== "kind" && valueAt(entry, place) !== undefined;
  return savedOf(world, kind).flatMap(({ fields }) =>
    fields.filter(isParameter).filter((field) => !field.spec.hidden && isShown(field)),
  );
}

/** Undefined unless `ids` is one piece of scenery. In place of agents, a scene may have only spawn rules. */
export function pathOfEntity({ world }: Sandbox, kind: Kind, ids: number[], place: Place): Place | undefined {
  const index = kind === "agents" || ids.length !== 1 ? -1 : entitiesById(world, kind).ids.indexOf(ids[0]);
  return index < 0 ? undefined : [kind, index, ...place];
}

/** One field of some entities. It shows the first one's value, and changes them all. */
export function fieldBinding(sandbox: Sandbox, kind: Kind, ids: () => number[], field: ShownField): Binding {
  const { spec, place, component } = field;
  const first = (): number => findEntity(entitiesById(sandbox.world, kind), ids()[0]);
  const label = labelOf(place[place.length - 1], spec);
  const { width, height } = sandbox.settings.world;
  const fastest = sandbox.world.Limits.maxSpeed[first()] || 1;
  const spans = { width: [0, width], height: [0, height], speed: [-fastest, fastest] } as const;
  const get = (each: Field): Value => (serialize(sandbox.world, kind, each, first()) ?? Infinity) as Value;
  const changes = (value: Value): object => {
    // Fields that a file must give together go together.
    const others = component.declaration?.key ? component.fields.filter((each) => each.spec.required) : [];
    const given = others.reduce((entry, each) => withValue(entry, each.place, get(each)), {} as unknown);
    return withValue(given, place, value === Infinity ? null : value) as object;
  };
  return {
    label,
    path: () => pathOfEntity(sandbox, kind, ids(), place),
    parameter: inUnits(
      sandbox.settings,
      "spans" in spec && spec.spans ? { ...spec, slider: spans[spec.spans] } : spec,
    ),
    get: () => (columnOf(sandbox.world, field)[first()] === undefined ? spec.default : get(field)),
    set(value, gesture) {
      // The selection may be another by the time that a step lets the edit in.
      const [chosen, to] = [ids(), changes(value)];
      return sandbox.edit(label, (transaction) => update(transaction, kind, chosen, to), gesture);
    },
  };
}

/** The label of the switch that gives an optional component. */
export function presenceLabel({ presence, fields }: Component): string {
  const name = inWords(presence?.place.at(-1) ?? "");
  return fields.length === 0 ? name : `has ${name}`;
}
