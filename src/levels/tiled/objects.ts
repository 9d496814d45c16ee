import type { Rings } from "../../components/polygon.ts";
import type { SavedTarget } from "../../components/target.ts";
import { Zone } from "../../components/zone.ts";
import { SceneError, show } from "../../ecs/errors.ts";
import type { Point } from "../../math/plane.ts";
import { boundsOf } from "../../math/polygon.ts";
import { nameSchema } from "../../scenes/entry-schema.ts";
import type { SceneObstacle, SceneZone } from "../../scenes/scene.ts";
import { number, validate } from "../../scenes/validation.ts";
import { classed, type Layer, type MapObject } from "./document.ts";
import { isTrue, type TiledObject } from "./schema.ts";
import { placementOf, type Shape, shapeOf, transformed } from "./shapes.ts";
import { classOf, shapesOfTileObject } from "./tiles.ts";

/** What a map's objects become: obstacles, doors, zones and targets. */

type Properties = ReadonlyMap<string, unknown>;

/** An object in the level's coordinates, with what it inherits from its tile. */
export interface Placed extends Pick<TiledObject, "id" | "name"> {
  class: string;
  properties: Properties;
  isSolid: boolean;
  origin: Point;
  shapes: Shape[];
}

export function placeObject(object: MapObject, layer: Layer, isInSolidLayer: boolean): Placed {
  const { id, name, tile } = object;
  const placement = placementOf({
    ...object,
    x: (object.x ?? 0) + layer.offsetx,
    y: (object.y ?? 0) + layer.offsety,
  });
  const shapes = (tile ? shapesOfTileObject(tile, object) : [shapeOf(object) ?? []].flat()).map((shape) =>
    transformed(shape, placement),
  );
  const properties = new Map([...(tile?.properties ?? []), ...object.properties]);
  const isSolid = isInSolidLayer || isTrue(properties.get("collides")) || Boolean(tile?.shapes.length);
  const [x, y] = placement(0, 0);
  return {
    id,
    name: name || undefined,
    ...classed({ class: classOf(object) || (tile?.class ?? ""), properties }, layer),
    isSolid,
    origin: { x, y },
    shapes,
  };
}

export function labelOf({ id, name }: Placed): string {
  return `object ${name === undefined ? (id ?? "with no name") : show(name)}`;
}

function amountOf(properties: Properties, key: string, max?: number): Record<string, number> {
  const value = properties.get(key);
  if (value === undefined || value === "") return {};
  return {
    [key]: validate(
      number({ min: 0, max }),
      typeof value === "string" && !Number.isNaN(Number(value)) ? Number(value) : value,
      [key],
    ),
  };
}

function nameOf({ name }: { name?: string }): { name?: string } {
  return name ? { name: validate(nameSchema, name, ["name"]) } : {};
}

/** An object, or a whole tile layer. */
type Source = Pick<Placed, "name" | "class" | "properties">;

export function toObstacles(source: Source, obstacles: SceneObstacle[]): SceneObstacle[] {
  return obstacles.map((each) => ({
    ...each,
    ...nameOf(source),
    ...(source.class === "door" && { open: isTrue(source.properties.get("open")) }),
  }));
}

export function toZones(source: Source, polygons: Rings[]): SceneZone[] {
  const { properties } = source;
  const species = String(properties.get("species") ?? "")
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean);
  const exit = source.class === "exit" || isTrue(properties.get("exit"));
  const values = {
    name: source.class,
    ...nameOf(source),
    ...amountOf(properties, "speed", Zone.declaration.fields.speed.max),
    ...(species.length > 0 && { species }),
    ...(exit && { exit }),
  };
  return polygons.map((polygon) => ({ ...values, ...polygon }));
}

/** It is at the middle of the object. `next` is an object property, or the other's name. */
export function toTarget(object: Placed, targets: readonly Placed[]): SavedTarget {
  const corners = object.shapes.flatMap(({ points }) => points);
  const { x, y, width, height } = boundsOf(
    corners.length > 0 ? corners : [[object.origin.x, object.origin.y]],
  );
  const target = {
    x: x + width / 2,
    y: y + height / 2,
    ...nameOf(object),
    ...amountOf(object.properties, "within"),
  };
  const wanted = String(object.properties.get("next") ?? "");
  if (wanted === "" || wanted === "0") return target;
  const byId = targets.findIndex(({ id }) => String(id) === wanted);
  const next = byId >= 0 ? byId : targets.findIndex(({ name }) => name === wanted);
  if (next < 0)
    throw new SceneError(`no object of the class target has the id or the name ${show(wanted)}`, ["next"]);
  return { ...target, next };
}
