import { hasBit } from "../components/behavior-mask.ts";
import { agentsOf } from "../ecs/by-id.ts";
import { storeOf } from "../ecs/storage.ts";
import { isSameSlot, withDefinitions } from "../plugins/definitions.ts";
import type { Species } from "../settings/settings.ts";
import { isBehavior, isSystem, program } from "../systems/schedule.ts";
import { bitOf } from "../world/behavior.ts";
import type { Definition, MainWorld, Registry } from "../world/world.ts";
import { refreshRules } from "./derived/rules.ts";
import { isEditable } from "./plugin-origins.ts";

/** Whether the world's scene names a definition, or its agents have or had it. */
export function isUsed(world: MainWorld, definition: Definition): boolean {
  const { name } = definition;
  const { species, systems = {} } = world.settings;
  if (isSystem(definition)) return name in systems;
  if (!isBehavior(definition)) {
    const own = definition.handle.name;
    const isTested = world.rules.species.some(({ conditions }) =>
      conditions.some((when) => when.startsWith(`${own}.`)),
    );
    return (
      isTested ||
      world.holders.has(name) ||
      world.pinned.has(name) ||
      species.some(({ components = {} }) => own in components)
    );
  }
  const bit = bitOf(world.registry, name);
  const isListed = ({ behaviors, states = {} }: Species): boolean =>
    name in behaviors || Object.values(states).some((state) => state.behaviors?.includes(name));
  return species.some(isListed) || agentsOf(world).some((agent) => hasBit(world.BehaviorMask, agent, bit));
}

/** The program's registry that each world has last been brought up to. */
const adopted = new WeakMap<MainWorld, Registry>();

/**
 * Between steps, gives a world a registry with what the program has defined since. A definition that the world uses is
 * never replaced, so no later one can break it. False if there was nothing new.
 */
export function adoptDefinitions(world: MainWorld): boolean {
  if (program.registry === (adopted.get(world) ?? world.registry)) return false;
  adopted.set(world, program.registry);
  const { definitions } = world.registry;
  const added = program.registry.definitions.filter(
    (each) =>
      !isEditable(each) &&
      !definitions.some(
        (old) => old === each || (isSameSlot(old, each) && (isEditable(old) || isUsed(world, old))),
      ),
  );
  if (added.length === 0) return false;
  world.registry = withDefinitions(world.registry, added);
  world.components = world.registry.components;
  for (const each of added) if (!isSystem(each) && !isBehavior(each)) world.stores.delete(each.name);
  for (const component of world.components) storeOf(world, component);
  world.open = new Set(world.open);
  refreshRules(world);
  return true;
}
