/** `defineComponent`: users' own components, made as the built-in ones are. */

import { CUSTOM } from "../components/index.ts";
import { type ComponentHandle, component } from "../ecs/component.ts";
import { fromSource, show } from "../ecs/errors.ts";
import { inWords } from "../ecs/parameters.ts";
import { checkName, checkParameters, define, isTaken, type ParameterDefinitions } from "./definitions.ts";

/** A switch is 0 or 1, and a choice is its place among the options. */
export type ColumnsFor<Fields> = {
  readonly [Name in keyof Fields]: Fields[Name] extends { default: number } ? Float64Array : Int32Array;
};

export interface ComponentDefinition<Fields extends ParameterDefinitions> {
  /** Letters and digits, as scene files will spell it. */
  name: string;
  /** What it stands for, in one line. */
  summary?: string;
  /** With none, it is a tag. */
  fields?: Fields;
}

/** Adds a component for every simulation in this program. Define it before loading a scene that names it. */
export function defineComponent<const Fields extends ParameterDefinitions = Record<never, never>>(
  definition: ComponentDefinition<Fields>,
): ComponentHandle<ColumnsFor<Fields>> {
  const { name, summary = "" } = definition;
  const fields = fromSource(`component ${show(name)}`, () => {
    checkName(name, isTaken(name, CUSTOM));
    return checkParameters(definition.fields, "fields", ["has"]);
  });
  // Only what a parameter can say, so that a stray key is not taken for an option of the built-in components.
  const specs = Object.entries(fields).map(([key, parameter]) => {
    const known = Object.entries(parameter).filter(([option]) => PARAMETER_KEYS.includes(option));
    return [key, { label: `${inWords(name)} ${inWords(key)}`, ...Object.fromEntries(known) }];
  });
  const options = { summary, optional: true, trait: true, changing: true, precise: true };
  const key = CUSTOM + name;
  const made = component({ name: key, key, ...options, fields: Object.fromEntries(specs) });
  define(made);
  return made.handle as ComponentHandle<ColumnsFor<Fields>>;
}

const PARAMETER_KEYS = "default help label slider min max positive integer unit options".split(" ");
