/** Works the rules out from the settings. */

import { foldSeed } from "../../math/random.ts";
import type { Rules } from "../../settings/rules.ts";
import type { Settings, Species } from "../../settings/settings.ts";
import { defaultTuning } from "../../world/behavior.ts";
import type { Registry, World } from "../../world/world.ts";

export function compileRules(settings: Settings, registry: Registry): Rules {
  const switchedOff = Object.entries(settings.systems ?? {}).flatMap(([name, { enabled }]) =>
    enabled ? [] : [name],
  );
  const isOn = (system: string): boolean => !switchedOff.includes(system);
  const { width, height } = settings.world;
  const border = isOn("border") ? settings.world.border : "open";
  const wraps = border === "wrap";
  const numbersOf = (test: (other: Species) => boolean): number[] =>
    settings.species.flatMap((other, index) => (test(other) ? [index] : []));

  const tunings = registry.behaviors.map((behavior) =>
    settings.species.map((species) => {
      const tuning = { ...defaultTuning(behavior), ...species.behaviors[behavior.name] };
      // The behavior's own copy of the word compares by address; one read from a file, letter by letter.
      if (behavior.rules)
        tuning.rule = Object.keys(behavior.rules).find((rule) => rule === tuning.rule) ?? "";
      return tuning;
    }),
  );
  return {
    seed: foldSeed(settings.seed),
    periodX: wraps ? Math.fround(width) : Infinity,
    periodY: wraps ? Math.fround(height) : Infinity,
    slack: wraps ? Math.max(width, height) * 2 ** -22 : 0,
    blind: !isOn("grid") || !isOn("neighbors"),
    border,
    limitsForce: isOn("limiter"),
    moves: isOn("integrator"),
    limitsTurns: isOn("turning"),
    collides: isOn("collision"),
    lures: isOn("lure"),
    species: settings.species.map((species) => ({
      prey: numbersOf((other) => species.hunts.includes(other.name)),
      predators: numbersOf((other) => other.hunts.includes(species.name)),
      follows: numbersOf((other) => other.name === (species.follows ?? species.name))[0],
      combinesByDirection: species.combine === "direction",
      conditions: Object.values(species.states ?? {}).flatMap(({ until }) => until.map(({ when }) => when)),
    })),
    everySpecies: numbersOf(() => true),
    tunings,
    switchedOff,
    from: [settings, registry],
  };
}

export function refreshRules(world: Pick<World, "settings" | "registry"> & { rules?: Rules }): void {
  const [settings, registry] = world.rules?.from ?? [];
  if (settings !== world.settings || registry !== world.registry)
    world.rules = compileRules(world.settings, world.registry);
}
