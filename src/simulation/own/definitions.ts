/** All that is defined, as one value, so that a changed plugin can be tried out and then kept or dropped. */
import { components } from "../../components/index.ts";
import { customSystems } from "../../systems/schedule.ts";
import { behaviors, definitions } from "../../systems/steering/index.ts";
import { takenNames } from "./names.ts";

export interface Definition {
  readonly name: string;
}

export interface Definitions {
  /** The behaviors, the components and the users' systems. */
  readonly lists: readonly (readonly Definition[])[];
  readonly taken: readonly string[];
}

const LISTS: Definition[][] = [behaviors, components, customSystems];

export function currentDefinitions(): Definitions {
  return { lists: LISTS.map((list) => [...list]), taken: [...takenNames] };
}

/** A world that was built under other definitions must not be used while these hold. */
export function installDefinitions({ lists, taken }: Definitions): void {
  for (const [index, list] of LISTS.entries()) list.splice(0, list.length, ...lists[index]);
  takenNames.clear();
  for (const name of taken) takenNames.add(name);
  definitions.count++;
}

export function definedSince(before: Definitions, now: Definitions): Definition[] {
  const known = new Set(before.lists.flat());
  return now.lists.flat().filter((definition) => !known.has(definition));
}

/** Frees the names of `dropped`, and brings back those of `shipped` whose place they took. */
export function without(all: Definitions, dropped: readonly Definition[], shipped: Definitions): Definitions {
  const freed = all.lists.flat().filter((each) => dropped.includes(each));
  return {
    lists: all.lists.map((list, index) =>
      list.flatMap((each) =>
        dropped.includes(each) ? shipped.lists[index].filter(({ name }) => name === each.name) : [each],
      ),
    ),
    taken: all.taken.filter((name) => !freed.some((each) => each.name === name)),
  };
}
