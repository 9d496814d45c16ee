/** `--zone` and `--exit`: areas as well-known text, or in a file of it. */

import { existsSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Rings } from "../components/polygon.ts";
import { fromSource } from "../ecs/errors.ts";
import { interiorPoint, orient } from "../math/polygon.ts";
import { isRecord } from "../scenes/check-scene.ts";
import type { Scene, SceneZone } from "../scenes/scene.ts";
import { decodeText } from "../scenes/text.ts";
import { readArea } from "../tracks/areas.ts";
import type { Placement } from "../tracks/placement.ts";
import { readInput } from "./files.ts";

type NamedArea = { name: string; source: string };

export interface AreaOptions {
  zone?: NamedArea[];
  exit?: string[];
}

function collectZone(argument: string, earlier: NamedArea[] = []): NamedArea[] {
  const sign = argument.indexOf("=");
  if (sign < 1)
    throw new InvalidArgumentError(
      'It must be a name, = and an area, such as "door=POLYGON ((0 0, 2 0, 2 1, 0 1, 0 0))".',
    );
  return [...earlier, { name: argument.slice(0, sign).trim(), source: argument.slice(sign + 1) }];
}

export const zoneOption = (whose: string): Option =>
  new Option(
    "--zone <NAME=WKT>",
    `an area to measure in: a polygon in the ${whose} coordinates, or its file (repeatable)`,
  ).argParser(collectZone);

export function addAreaOptions(command: Command): void {
  const exitHelp = "an area that agents head for and leave by, in place of the scene's targets (repeatable)";
  command
    .addOption(zoneOption("plan's"))
    .option("--exit <WKT>", exitHelp, (source, earlier: string[] = []) => [...earlier, source]);
}

/** A file that it reads is added to `inputs`. */
function loadArea(source: string, flag: string, placement: Placement, inputs: string[]): Rings[] {
  return fromSource(flag, () => {
    if (source.includes("(") && !existsSync(source)) return readArea(source, placement);
    inputs.push(source);
    const bytes = readInput(source);
    return fromSource(source, () => readArea(decodeText(bytes, true), placement));
  });
}

/** A scene's zones with those of `--zone`, each of which takes the place of any with its name. */
export function withZones(
  zones: readonly SceneZone[],
  given: readonly NamedArea[],
  placement: Placement,
  inputs: string[],
): SceneZone[] {
  return [
    ...zones.filter((zone) => !given.some(({ name }) => name === zone.name)),
    ...given.flatMap(({ name, source }) =>
      loadArea(source, `--zone ${name}`, placement, inputs).map((rings) => ({ name, ...rings })),
    ),
  ];
}

/** What `--exit` changes in a scene: a zone for each, a target in its middle, and no other way to leave at a target. */
export function withExits(
  scene: Scene,
  sources: readonly string[],
  placement: Placement,
  inputs: string[],
): Partial<Scene> {
  const exits = sources.flatMap((source) => loadArea(source, "--exit", placement, inputs));
  const targets = exits.map(({ points, holes = [] }) => interiorPoint(orient([points, ...holes])));
  const species = structuredClone(scene.species);
  // The scene has not been checked yet.
  for (const each of Object.values(species ?? {}))
    for (const tuning of Object.values(each?.behaviors ?? {}))
      if (isRecord(tuning) && "removeWithin" in tuning) tuning.removeWithin = 0;
  return {
    start: undefined,
    species,
    targets,
    zones: [...(scene.zones ?? []), ...exits.map((rings) => ({ name: "exit", exit: true, ...rings }))],
  };
}
