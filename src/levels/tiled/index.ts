import type { Points } from "../../ecs/declaration.ts";
import { fromSource, overLimit, SceneError, show } from "../../ecs/errors.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { boundsOf } from "../../math/polygon.ts";
import type { Region } from "../../settings/settings.ts";
import type { LevelFiles } from "../files.ts";
import { checkLevel, type Level, MAX_TILES, NothingSolidError } from "../level.ts";
import { CLASSES, type Layer, openMap, type TiledDocument } from "./document.ts";
import { labelOf, type Placed, placeObject, toObstacles, toTarget, toZones } from "./objects.ts";
import { isTrue } from "./schema.ts";
import { obstaclesOf, outlineOf, polygonsOf } from "./shapes.ts";
import { decodePatches, forEachTile, mergeTiles, type Patch } from "./tile-layers.ts";

/** Maps from the Tiled editor. docs/levels.md says what is read as what. */

const SOLID_LAYERS = ["walls", "collision", "collisions", "solid", "obstacles"];
const ZONES = ["zone", "exit"];

export function readTiled(contents: string | object, files: LevelFiles, solid?: readonly string[]): Level {
  const map = openMap(contents, files);
  const plain = (name: string): string => name.trim().toLowerCase();
  const layerNames = [...new Set(namesOf(map.layers))];
  for (const name of solid ?? [])
    if (!layerNames.map(plain).includes(plain(name)))
      throw new SceneError(`it has no layer ${show(name)}. ${listLayers(layerNames)}`);
  const isSolidLayer = ({ names }: Layer): boolean =>
    names.some((name) => (solid?.map(plain) ?? SOLID_LAYERS).includes(plain(name)));
  const placeObjects = (): Placed[] =>
    map.layers.flatMap((layer) =>
      layer.objects.map((object) => placeObject(object, layer, isSolidLayer(layer))),
    );

  const patches = decodePatches(map);
  const cells = usedCells(patches);
  const { width, height } = map.infinite
    ? moveIntoView(map, patches, placeObjects())
    : { width: map.width * map.tilewidth, height: map.height * map.tileheight };
  const level = checkLevel({
    world: { width, height, border: "bounce" },
    obstacles: [],
    zones: [],
    targets: [],
  });

  const objects = placeObjects();
  const convert = <Entry>(list: Placed[], make: (object: Placed) => Entry | Entry[]): Entry[] =>
    list.flatMap((object) => fromSource(labelOf(object), () => make(object)));
  const ofClass = (...classes: string[]): Placed[] =>
    objects.filter((object) => classes.includes(object.class));
  const convertLayers = <Entry>(
    classes: string[],
    make: (layer: Layer, tiles: ReturnType<typeof mergeTiles>) => Entry[],
  ): Entry[] =>
    map.layers
      .filter((layer) => classes.includes(layer.class) && layer.chunks.length > 0)
      .flatMap((layer) => {
        const own = patches.filter((patch) => patch.layer === layer);
        return fromSource(`layer ${show(layer.name)}`, () =>
          make(
            layer,
            mergeTiles(map, own, cells, () => true),
          ),
        );
      });
  convertLayers(["target"], () => {
    throw new SceneError(
      "a layer of tiles cannot be a target. Give that class to an object, such as a point.",
    );
  });
  const targets = ofClass("target");
  const walls = objects.filter((object) => object.isSolid && !CLASSES.includes(object.class));
  const tiles = mergeTiles(
    map,
    patches.filter(({ layer }) => layer.class !== "door"),
    cells,
    (tile, layer) => isSolidLayer(layer) || tile.shapes.length > 0 || isTrue(tile.properties.get("collides")),
  );
  level.obstacles = [
    ...convert(ofClass("door"), (door) => {
      const obstacles = door.shapes.flatMap(obstaclesOf);
      if (obstacles.length === 0) throw new SceneError("a door needs a shape, such as a rectangle");
      return toObstacles(door, obstacles);
    }),
    ...convertLayers(["door"], (layer, { polygons, others }) =>
      toObstacles(layer, [...polygons, ...others.flatMap(obstaclesOf)]),
    ),
    ...convert(walls, (wall) => toObstacles(wall, wall.shapes.flatMap(obstaclesOf))),
    ...tiles.polygons,
    ...tiles.others.flatMap(obstaclesOf),
  ];
  if (level.obstacles.length === 0)
    throw new NothingSolidError(
      `nothing in it is solid. Name a layer walls, or say which is solid with --solid LAYER or the solid option. ${listLayers(layerNames)}`,
      layerNames,
    );

  level.targets = convert(targets, (object) => toTarget(object, targets));
  level.zones = convert(ofClass(...ZONES), (object) => {
    const polygons = object.shapes.flatMap(polygonsOf);
    if (polygons.length === 0) throw new SceneError("a zone needs an area, such as a rectangle");
    return toZones(object, polygons);
  });
  level.zones = level.zones.concat(convertLayers(ZONES, (layer, { polygons }) => toZones(layer, polygons)));
  return checkLevel(level);
}

function listLayers(names: readonly string[]): string {
  return names.length > 0
    ? `Its layers are ${names.slice(0, 40).map(show).join(", ")}.`
    : "It has no layers.";
}

/** The least part of the grid that holds all the tiles. */
function usedCells(patches: readonly Patch[]): Region {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const patch of patches)
    forEachTile(patch, (_, column, row) => {
      left = Math.min(left, column);
      right = Math.max(right, column + 1);
      top = Math.min(top, row);
      bottom = Math.max(bottom, row + 1);
    });
  if (left === Infinity) return { x: 0, y: 0, width: 0, height: 0 };
  if ((right - left) * (bottom - top) > MAX_TILES)
    throw overLimit("cells between the furthest tiles", MAX_TILES);
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** An infinite map reaches from Tiled's origin to its furthest content. What lies above or left of that moves it all. */
function moveIntoView(
  map: TiledDocument,
  patches: readonly Patch[],
  objects: readonly Placed[],
): Pick<Region, "width" | "height"> {
  const ofTiles = patches.flatMap((patch): Points => {
    const { x, y, width, height } = usedCells([patch]);
    const corners: Points =
      width > 0
        ? [
            [x, y],
            [x + width, y + height],
          ]
        : [];
    return corners.map(([column, row]) => [
      column * map.tilewidth + patch.layer.offsetx,
      row * map.tileheight + patch.layer.offsety,
    ]);
  });
  const ofObjects = objects.flatMap(
    ({ origin, shapes }): Points => (shapes.length > 0 ? shapes.flatMap(outlineOf) : [[origin.x, origin.y]]),
  );
  const { x, y, width, height } = boundsOf([[0, 0], ...ofTiles, ...ofObjects]);
  for (const layer of map.layers) {
    layer.offsetx -= x;
    layer.offsety -= y;
  }
  return { width: width || map.tilewidth, height: height || map.tileheight };
}
