import { SceneError, unknownName } from "../ecs/errors.ts";
import { FIGURES } from "../settings/settings.ts";
import {
  customFigureNamesBySpecies,
  inColumnOrder,
  type SceneOutline,
} from "../simulation/reports/figure-names.ts";

/** The figures that a sweep's scenes have, and finding one by name. */

export type FiguresBySpecies = Map<string, Set<string>>;

export function listFigures(scenes: Iterable<SceneOutline>): FiguresBySpecies {
  const figures: FiguresBySpecies = new Map();
  for (const scene of scenes)
    for (const [species, own] of customFigureNamesBySpecies(scene))
      figures.set(species, new Set([...(figures.get(species) ?? FIGURES), ...own]));
  return figures;
}

/** As `species.figure`. */
export function listColumns(figures: FiguresBySpecies): string[] {
  const pairs = [...figures].flatMap(([species, names]) => [...names].map((name) => [species, name]));
  return inColumnOrder(pairs, ([, name]) => name).map((pair) => pair.join("."));
}

/** A figure's name stands for every species, and a column's name for one. */
export function chooseFigure(
  wanted: string,
  figures: FiguresBySpecies,
): { species: string[]; figure: string } {
  const known = [...new Set([...figures.values()].flatMap((names) => [...names]))];
  if (known.includes(wanted)) return { species: [...figures.keys()], figure: wanted };
  for (const [species, names] of figures)
    for (const figure of names) if (wanted === `${species}.${figure}`) return { species: [species], figure };
  throw new SceneError(
    unknownName("figure", wanted, wanted.includes(".") ? [...listColumns(figures), ...known] : known),
  );
}

/** Catches and entries, of which the last sample is the one that matters. */
export function isRunningTotal(figure: string): boolean {
  return /^caught$|^zones\..*\.entered$/s.test(figure);
}
