/** The figures that the panel's table and charts show, and whose they are. */

import { averagedFields, CUSTOM, customComponents } from "../../components/index.ts";
import { isHeld } from "../../ecs/entities.ts";
import { inWords } from "../../ecs/parameters.ts";
import { valueAt } from "../../scenes/paths.ts";
import { FIGURES, ZONE_FIGURES } from "../../settings/settings.ts";
import { zoneNames } from "../../simulation/edits/rename.ts";
import { flatFigures, type SpeciesStats, type Stats } from "../../simulation/reports/statistics.ts";
import type { Page } from "../page.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { unitOf } from "../state/units.ts";

type Figure = (typeof FIGURES)[number];

export const LABELS = Object.fromEntries(
  FIGURES.map((figure) => [figure, figure.replace("Mean", ", mean").replace("Sd", ", deviation")]),
);

const MAX_ZONES_LISTED = 24;

/** The labels of the figures that this scene has, by the names that `flatFigures` gives them. */
export function figureLabels(sandbox: Sandbox): Map<string, string> {
  const { world, settings } = sandbox;
  const states = settings.species.flatMap((species) => Object.keys(species.states ?? {}));
  const fields = customComponents(world)
    .filter(
      (each) =>
        isHeld(world, each) || settings.species.some((species) => valueAt(species, each.name.split("."))),
    )
    .flatMap(averagedFields)
    .map(({ place }) => place.slice(1));
  return new Map([
    ...Object.entries(LABELS),
    ...states.map((state) => [`states.${state}`, `in ${state}`] as const),
    ...fields.map((place) => [CUSTOM + place.join("."), `${place.map(inWords).join(" ")}, mean`] as const),
    ...zoneNames(sandbox.world)
      .slice(0, MAX_ZONES_LISTED)
      .flatMap((zone) =>
        ZONE_FIGURES.map(
          (figure) => [`zones.${zone}.${figure}`, `${zone}: ${figure.replace("Mean", ", mean")}`] as const,
        ),
      ),
  ]);
}

/** Undefined for a count, a share, or a field of the user's own. */
export function unitOfFigure({ settings }: Sandbox, figure: string): string | undefined {
  const unit = unitOf(settings);
  const name = figure.replace(/^zones\..*\./s, "");
  if (name.startsWith("speed")) return `${unit}/s`;
  if (/^(distance|nearest)/.test(name)) return unit;
  return name === "density" ? `1/${unit}²` : undefined;
}

/** Each sample is charted many times over. */
const flattened = new WeakMap<SpeciesStats, Map<string, number | null>>();

export function figureOf(stats: SpeciesStats | undefined, figure: string): number | null {
  if (!stats) return null;
  if (Object.hasOwn(LABELS, figure)) return stats[figure as Figure];
  if (!flattened.has(stats)) flattened.set(stats, flatFigures(stats));
  return flattened.get(stats)?.get(figure) ?? null;
}

export function statsOf(stats: Stats | undefined, species: string): SpeciesStats | undefined {
  return stats && Object.hasOwn(stats.species, species) ? stats.species[species] : undefined;
}

export interface Group {
  name: string;
  label: string;
  color: string;
  isRecorded: boolean;
}

/** The model's species, and then the recording's. */
export function listGroups({ sandbox, tracks }: Page): Group[] {
  return [
    ...sandbox.settings.species.map(({ name, color }) => ({ name, label: name, color, isRecorded: false })),
    ...(tracks.replay?.species ?? []).map((species) => ({ ...species, isRecorded: true })),
  ];
}
