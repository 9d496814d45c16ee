/** Reading and setting a scene's values by dotted path, such as `species.boid.maxSpeed` or `spawn.0.count`. */
import { type Place, SceneError, show, unknownName } from "../ecs/errors.ts";

type Container = Record<string, unknown>;

function isContainer(value: unknown): value is Container {
  return typeof value === "object" && value !== null;
}

function own(container: unknown, key: string | number): unknown {
  return isContainer(container) && Object.hasOwn(container, key) ? container[key] : undefined;
}

export function valueAt(root: unknown, place: Place): unknown {
  return place.reduce(own, root);
}

/** The keys of a path. A species' name may itself hold dots. */
export function splitPath(scene: unknown, path: string): string[] {
  const names = Object.keys(own(scene, "species") ?? {}).sort((one, other) => other.length - one.length);
  const name = names.find((candidate) => path.startsWith(`species.${candidate}.`));
  return name === undefined
    ? path.split(".")
    : ["species", name, ...path.slice(`species.${name}.`.length).split(".")];
}

/** A copy of `scene` with one value changed. Only the objects along the path are copied. */
export function withValue(scene: unknown, path: string | Place, value: unknown): unknown {
  const keys = typeof path === "string" ? splitPath(scene, path) : path.map(String);
  const change = (container: unknown, depth: number): unknown => {
    if (depth === keys.length) return value;
    const key = keys[depth];
    const place = keys.slice(0, depth);
    const isIndex = /^\d+$/.test(key) && !(depth === 1 && keys[0] === "species");
    if (Array.isArray(container) || (container === undefined && isIndex)) {
      const list: unknown[] = container ?? [];
      if (isIndex && Number(key) < list.length)
        return list.with(Number(key), change(list[Number(key)], depth + 1));
      throw new SceneError(`has no item ${show(key)}: there are ${list.length}, counted from 0`, place);
    }
    if (container !== undefined && !isContainer(container))
      throw new SceneError(`is ${show(container)}, which has no ${show(key)}`, place);
    // A slip in a species' name would otherwise make a new species and change nothing.
    if (depth === 1 && keys[0] === "species" && keys.length > 2 && own(container, key) === undefined) {
      throw new SceneError(unknownName("species", key, Object.keys(container ?? {})), place);
    }
    // A computed key makes an own property, even "__proto__".
    return { ...container, [key]: change(own(container, key), depth + 1) };
  };
  if (keys.includes("") || keys.length > 8)
    throw new SceneError(`${show(keys.join("."))} is not a path such as species.boid.maxSpeed`);
  return change(scene, 0);
}
