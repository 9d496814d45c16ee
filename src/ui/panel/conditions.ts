/** The conditions that end a state. */

import type { GUI } from "lil-gui";
import { customComponents, customName } from "../../components/index.ts";
import { isParameter } from "../../ecs/component.ts";
import type { Place } from "../../ecs/errors.ts";
import {
  lengthParameter,
  type NumberParameter,
  type Parameter,
  timeParameter,
} from "../../ecs/parameters.ts";
import type { StateSettings, Transition } from "../../settings/states.ts";
import { zoneNames } from "../../simulation/edits/rename.ts";
import { leadingTo, type StateChange } from "../../simulation/edits/state-edits.ts";
import { CONDITIONS, conditionNamed } from "../../systems/conditions/index.ts";
import type { Value } from "../state/binding.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { inUnits, unitOf } from "../state/units.ts";
import { addButtons, addChangingOption, addControl, addNote, addOption } from "./controls.ts";
import { addFolder, withPath } from "./labels.ts";

/** One state of one species, as the panel reads and edits it. */
export interface StateHandle {
  name: string;
  path: Place;
  /** Those of all the species' states. */
  names: string[];
  now(): StateSettings;
  change(label: string, change: StateChange, gesture?: object): Promise<void>;
}

const LASTING: NumberParameter = timeParameter(0, 10, "How long it must hold without a break.");
const NEARNESS: NumberParameter = lengthParameter(0, 100, "How near counts. With 0, touching does.");
const BOUNDS = ["above", "below"] as const;
const COMPARISONS = { below: ["below"], above: ["above"], between: BOUNDS, exactly: ["is"] } as const;
type Comparison = keyof typeof COMPARISONS;

function comparisonOf({ below, above, is }: Transition): Comparison {
  if (is !== undefined) return "exactly";
  return above === undefined ? "below" : below === undefined ? "above" : "between";
}

/** What decides which controls a condition has. */
export function shapeOf(transition: Transition): string {
  return `${transition.when} ${comparisonOf(transition)}`;
}

/** By names such as "energy.level". */
function testableFields({ world }: Sandbox): Map<string, Parameter> {
  const fields = customComponents(world).flatMap((each) => each.fields.filter(isParameter));
  return new Map(fields.map((field) => [customName(field), field.spec]));
}

function firstTest(parameter: Parameter | undefined, comparison: Comparison = "below"): Partial<Transition> {
  const none = { below: undefined, above: undefined, is: undefined, within: undefined };
  if (!parameter) return none;
  if (!("slider" in parameter) || comparison === "exactly") return { ...none, is: parameter.default };
  const [low, high] = parameter.slider;
  const shares = { above: 0.25, below: 0.75 };
  const bounds = COMPARISONS[comparison].map((key) => [key, low + (high - low) * shares[key]]);
  return { ...none, ...Object.fromEntries(bounds) };
}

export function describeExit(transition: Transition, unit: string): string {
  const { when, below, above, is, within, zone, for: seconds, then } = transition;
  if (when === "always") return `To ${then} ${seconds ? `after ${seconds} s` : "at once"}`;
  const tests = [
    above !== undefined && `above ${above}`,
    below !== undefined && `below ${below}`,
    is !== undefined && `${is}`,
  ];
  const words =
    conditionNamed(when)?.words ?? `its ${when.replace(".", " ")} is ${tests.filter(Boolean).join(" and ")}`;
  return `To ${then} when ${zone === undefined ? words : words.replace("a zone", () => zone)}${within === undefined ? "" : `, within ${within} ${unit}`}${seconds ? ` for ${seconds} s` : ""}`;
}

export function addConditions(folder: GUI, sandbox: Sandbox, state: StateHandle): void {
  const { until } = state.now();
  if (until.length === 0) addNote(folder, () => "Nothing ends this state yet.");
  for (const index of until.keys())
    addCondition(
      addFolder(folder, `Condition ${index + 1}`, `condition ${index + 1}`),
      sandbox,
      state,
      index,
    );
  const next = state.names[(state.names.indexOf(state.name) + 1) % state.names.length];
  // Timers are few, and only the first condition is likely to want one.
  const first = { when: "always", for: 2 };
  const lengthened: StateChange = ({ until }) => ({
    until: [...until, leadingTo(next, until.length === 0 ? first : { when: "seesPredator" })],
  });
  const add = (): unknown => state.change("a new condition", lengthened).catch(sandbox.toasts.fail);
  addButtons(folder, ["Add a condition", add, "The first condition that has held ends the state."]);
}

function addCondition(folder: GUI, sandbox: Sandbox, state: StateHandle, index: number): void {
  const built = state.now().until[index];
  const now = (): Transition => state.now().until[index] ?? built;
  const edit = (change: (until: Transition[]) => Transition[], gesture?: object): Promise<void> =>
    state.change("a condition", ({ until }) => ({ until: change(until) }), gesture);
  const put = (changes: Partial<Transition>, gesture?: object): Promise<void> =>
    edit((until) => until.with(index, { ...until[index], ...changes }), gesture);
  const pathTo = (key: keyof Transition): Place => [...state.path, "until", index, key];
  const addValue = (key: keyof Transition, parameter: Parameter, isZeroNone = false): void => {
    addControl(folder, {
      label: key,
      path: () => pathTo(key),
      parameter: inUnits(sandbox.settings, parameter),
      get: () => now()[key] ?? parameter.default,
      set: (value: Value, gesture) => put({ [key]: isZeroNone && value === 0 ? undefined : value }, gesture),
    });
  };

  addNote(folder, () => `${describeExit(now(), unitOf(sandbox.settings))}.`);
  const fields = testableFields(sandbox);
  const whens = Object.fromEntries([
    ...CONDITIONS.map(({ words, name }) => [words, name] as const),
    ...[...fields.keys()].map((when) => [`its ${when.replace(".", " ")}`, when] as const),
  ]);
  const zoneFor = (when: string): string | undefined =>
    conditionNamed(when)?.takes === "zone"
      ? (now().zone ?? zoneNames(sandbox.world)[0] ?? "zone")
      : undefined;
  // A timer's seconds are the whole of its condition, so they go with it.
  const lasting = (): number | undefined => (now().when === "always" ? undefined : now().for);
  const choose = (when: string): Promise<void> =>
    put({ when, ...firstTest(fields.get(when)), zone: zoneFor(when), for: lasting() });
  withPath(
    addOption(folder, "when", "What must hold.", () => now().when, choose, whens),
    pathTo("when"),
  );
  const field = fields.get(built.when);
  if (field && "slider" in field) {
    const compare = (comparison: Comparison): Promise<void> => put(firstTest(field, comparison));
    const comparison = (): Comparison => comparisonOf(now());
    addOption(folder, "test", "How the value is compared.", comparison, compare, Object.keys(COMPARISONS));
  }
  if (field) for (const key of [...BOUNDS, "is"] as const) if (built[key] !== undefined) addValue(key, field);
  if (conditionNamed(built.when)?.takes === "within") addValue("within", NEARNESS, true);
  if (built.zone !== undefined) {
    const names = (): string[] => [...new Set([...zoneNames(sandbox.world), now().zone ?? ""])];
    const list = addChangingOption(
      folder,
      "zone",
      "Which zone.",
      () => now().zone ?? "",
      (zone) => put({ zone }),
      names,
    );
    withPath(list, pathTo("zone"));
  }
  addValue("for", LASTING, true);
  const lead = (then: string): Promise<void> => put({ then });
  withPath(
    addOption(folder, "then", "The next state.", () => now().then, lead, state.names),
    pathTo("then"),
  );

  const attempt = (change: (until: Transition[]) => Transition[]) => (): unknown =>
    edit(change).catch(sandbox.toasts.fail);
  const raise = (until: Transition[]): Transition[] =>
    until.toSpliced(index - 1, 2, until[index], until[index - 1]);
  const remove = attempt((until) => until.toSpliced(index, 1));
  if (index === 0) addButtons(folder, ["Remove condition", remove]);
  else
    addButtons(folder, ["Move up", attempt(raise), "Earlier conditions win."], ["Remove condition", remove]);
}
