import { SceneError, show } from "../ecs/errors.ts";
import { inWords, namesOf } from "../ecs/parameters.ts";
import { measureFigure } from "../simulation/reports/statistics.ts";
import type { MainWorld } from "../world/world.ts";
import { chooseFigure, type FiguresBySpecies } from "./figures.ts";

/** A condition that ends a run, such as `person.count<=0`. */

export interface StopCondition {
  species: string;
  figure: string;
  comparison: keyof typeof COMPARISON_WORDS;
  value: number;
}

/** The last sign counts, since a name may hold one too. */
export function splitStopCondition(text: string): Omit<StopCondition, "species"> {
  const [, name = "", sign, number = ""] = /^(.*)(<=|>=|<(?!=)|>(?!=))([^<>]*)$/s.exec(text) ?? [];
  const value = number.trim() === "" ? Number.NaN : Number(number);
  if (name.trim() === "" || !Number.isFinite(value))
    throw new SceneError(
      `${show(text)} must be a figure, one of <, <=, > and >=, and a number, such as "person.count<=0"`,
    );
  return { figure: name.trim(), comparison: sign as StopCondition["comparison"], value };
}

export function parseStopCondition(text: string, figures: FiguresBySpecies): StopCondition {
  const parts = splitStopCondition(text);
  const { species, figure } = chooseFigure(parts.figure, figures);
  if (species.length > 1)
    throw new SceneError(
      `the scene has several species, so name one's figure, as in ${species[0]}.${figure}`,
    );
  return { ...parts, species: species[0], figure };
}

const HEAD_COUNT = /^count$|^states\.|^zones\..*\.(count|density)$/s;

/** A figure with no value, such as the speed of nobody, meets nothing. A count is not low while more are to come. */
export function isMet(
  world: MainWorld,
  { species, figure, comparison, value }: StopCondition,
  areMoreToCome = false,
): boolean {
  if (areMoreToCome && comparison.startsWith("<") && HEAD_COUNT.test(figure)) return false;
  const index = namesOf(world.settings.species).indexOf(species);
  const now = index < 0 ? null : measureFigure(world, index, figure);
  if (now === null) return false;
  return now === value ? comparison.endsWith("=") : now < value === comparison.startsWith("<");
}

export const COMPARISON_WORDS = { "<=": "at most", "<": "below", ">=": "at least", ">": "above" };

/** Such as "person count is at most 0". */
export function describeStopCondition({ species, figure, comparison, value }: StopCondition): string {
  if (figure === "count" && value === 0 && comparison === "<=") return `no ${species} is left`;
  return `${species} ${figure.split(".").map(inWords).join(" ")} is ${COMPARISON_WORDS[comparison]} ${value}`;
}
