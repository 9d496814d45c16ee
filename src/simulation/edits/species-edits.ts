/** Edits to species that take several settings to come out right. */

import { SceneError, show } from "../../ecs/errors.ts";
import { speciesIndex } from "../../scenes/check-entities.ts";
import { CATCH } from "../../settings/settings.ts";
import type { Transaction } from "./edits.ts";
import { configure, type Draft, draftOf } from "./settings-edits.ts";

type Drafted = Draft["species"][string];

/** The first of each is the one that is given. */
const WAYS_TO_HUNT = ["pursue", "chase"];
const WAYS_TO_FLEE = ["escape", "evade", "hide"];
/** A hunter's least speed, acceleration and sight, as multiples of its prey's. */
const EDGE = { speed: 1.3, acceleration: 1.3, sight: 2 };
/** Prey sees at least this many catch radii far, or it would never flee. */
const WARNING_RADII = 4;

/** The copy has no agents. It is hunted by the same species, and has the same paths and zones. */
export function duplicateSpecies(transaction: Transaction, from: string, to: string): void {
  const draft = draftOf(transaction.world);
  speciesIndex(transaction.world.settings, from);
  if (Object.hasOwn(draft.species, to)) throw new SceneError(`there is a species called ${show(to)} already`);
  draft.species[to] = structuredClone(draft.species[from]);
  for (const each of Object.values(draft.species)) if (each.hunts.includes(from)) each.hunts.push(to);
  for (const { species } of [...draft.paths, ...draft.zones]) if (species?.includes(from)) species.push(to);
  configure(transaction, draft);
}

/** Starts a hunt with all that it takes, or ends one. Returns, in words, the traits that it had to raise. */
export function setHunt(
  transaction: Transaction,
  hunterName: string,
  preyName: string,
  isOn: boolean,
): string[] {
  const draft = draftOf(transaction.world);
  const [hunter, prey] = [draft.species[hunterName], draft.species[preyName]];
  const raised: string[] = [];
  const atLeast = (what: string, value: number, least: number): number => {
    const rounded = Number(least.toPrecision(3));
    if (value >= rounded) return value;
    raised.push(`${what} to ${rounded}`);
    return rounded;
  };
  hunter.hunts = [...hunter.hunts.filter((name) => name !== preyName), ...(isOn ? [preyName] : [])];
  if (isOn) {
    enableOneOf(hunter, WAYS_TO_HUNT);
    enableOneOf(prey, WAYS_TO_FLEE);
    // Beyond touching, since solid bodies come no nearer than that.
    const radius = Number((1.2 * (hunter.radius + prey.radius)).toPrecision(3)) || CATCH.radius.default;
    hunter.catch ??= { radius, prey: "remove" };
    const [keen, wary] = [hunter.perception, prey.perception];
    wary.radius = atLeast(`${preyName} sight`, wary.radius, WARNING_RADII * hunter.catch.radius);
    keen.radius = atLeast(`${hunterName} sight`, keen.radius, EDGE.sight * wary.radius);
    hunter.maxSpeed = atLeast(`${hunterName} max speed`, hunter.maxSpeed, EDGE.speed * prey.maxSpeed);
    if (hunter.maxForce !== null && prey.maxForce !== null) {
      const needed = (EDGE.acceleration * hunter.mass * prey.maxForce) / prey.mass;
      hunter.maxForce = atLeast(`${hunterName} max force`, hunter.maxForce, needed);
    }
  } else {
    if (hunter.hunts.length === 0) {
      hunter.catch = undefined;
      disableAll(hunter, WAYS_TO_HUNT);
    }
    if (!Object.values(draft.species).some(({ hunts }) => hunts.includes(preyName)))
      disableAll(prey, WAYS_TO_FLEE);
  }
  configure(transaction, draft);
  return raised;
}

/** Unless it has one of these ways already, in some state, it gets one in them all. */
function enableOneOf({ behaviors, states = {} }: Drafted, ways: string[]): void {
  const lists = Object.values(states).flatMap((state) => (state.behaviors ? [state.behaviors] : []));
  if (ways.some((way) => lists.some((list) => list.includes(way)))) return;
  const isOn = (way: string): boolean => behaviors[way]?.enabled;
  const way = ways.find(isOn) ?? ways.find((each) => each in behaviors) ?? ways[0];
  behaviors[way] = { ...behaviors[way], enabled: true };
  for (const list of lists) list.push(way);
}

function disableAll({ behaviors }: Drafted, ways: string[]): void {
  for (const way of ways) if (way in behaviors) behaviors[way].enabled = false;
}
