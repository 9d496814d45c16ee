import { COMPONENTS, KINDS } from "../components/index.ts";
import { entitiesById, findEntity } from "../ecs/by-id.ts";
import type { Entry } from "../ecs/declaration.ts";
import { countOf, type Entities } from "../ecs/entities.ts";
import { type Place, SceneError } from "../ecs/errors.ts";
import { type Kind, NONE } from "../ecs/kinds.ts";

/** The keys of an agent's entry that name another entity. */
export const REFERENCES = COMPONENTS.flatMap(({ fields }) =>
  fields.flatMap(({ spec, place: [key] }) => ("refersTo" in spec ? [{ key, kind: spec.refersTo }] : [])),
);

/** Those to the kinds listed, which by default are all. */
export function checkReferences(world: Entities, entry: object, place: Place, kinds = KINDS): void {
  for (const { key, kind } of REFERENCES) {
    const id = (entry as Entry)[key];
    if (typeof id === "number" && kinds.includes(kind) && findEntity(entitiesById(world, kind), id) === NONE)
      throw noSuchEntity(kind, id, countOf(world, kind), [...place, key]);
  }
}

export function noSuchEntity(kind: Kind, id: number, count: number, place: Place): SceneError {
  if (kind === "agents") return new SceneError(`no agent has the id ${id}`, place);
  return new SceneError(`there is no ${kind.slice(0, -1)} ${id}: there are ${count}, counted from 0`, place);
}
