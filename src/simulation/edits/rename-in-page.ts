/** Keeps what a scene's `page` refers to by name up with a renamed species, state or zone. */

import { type Presentation, type Settings, ZONE_FIGURES } from "../../settings/settings.ts";

export type Rename = { from: string; to: string } & (
  | { kind: "species" | "zone" }
  | { kind: "state"; species: string }
);

/** For a figure without its species, such as "zones.door.count". */
export function renamedFigure(figure: string, { kind, from, to }: Rename): string {
  if (kind === "state") return figure === `states.${from}` ? `states.${to}` : figure;
  const key = kind === "zone" && ZONE_FIGURES.find((each) => figure === `zones.${from}.${each}`);
  return key ? `zones.${to}.${key}` : figure;
}

/** The page of `settings`, which still have the old name, with the new one in its place. */
export function renamedPage(
  { species, page }: Pick<Settings, "species" | "page">,
  rename: Rename,
): Presentation {
  const { kind, from, to } = rename;
  // A name may hold dots, so the longest that fits is meant.
  const names = species.map(({ name }) => name).sort((one, other) => other.length - one.length);
  const isMeant = (owner: string): boolean => rename.kind !== "state" || rename.species === owner;
  /** For a text that begins with a species' name. Undefined for any other. */
  const ofSpecies = (text: string, inRest: (rest: string) => string): string | undefined => {
    const owner = names.find((name) => text.startsWith(`${name}.`));
    if (owner === undefined || !isMeant(owner)) return owner && text;
    return `${kind === "species" && owner === from ? to : owner}.${inRest(text.slice(owner.length + 1))}`;
  };
  const inSetting = (key: string): string => {
    if (kind === "species" && key === `hunts.${from}`) return `hunts.${to}`;
    const prefix = `states.${from}.`;
    return kind === "state" && key.startsWith(prefix) ? `states.${to}.${key.slice(prefix.length)}` : key;
  };
  const inPath = (path: string): string =>
    path.replace(/(?<=^species\.).*/s, (rest) => ofSpecies(rest, inSetting) ?? rest);
  // A chart shows every species, so it stays with a state that another still has.
  const isShared = species.some(({ name, states = {} }) => !isMeant(name) && Object.hasOwn(states, from));
  const inChart = (figure: string): string => (isShared ? figure : renamedFigure(figure, rename));
  const inColumn = (column: string): string =>
    ofSpecies(column, (figure) => renamedFigure(figure, rename)) ?? inChart(column);
  const withPath = <Item extends { path: string }>(item: Item): Item => ({
    ...item,
    path: inPath(item.path),
  });

  const { featured, player, chart, until, experiment, lesson } = page;
  return {
    ...page,
    ...(featured && { featured: featured.map(inPath) }),
    ...(kind === "species" && player === from && { player: to }),
    ...(chart && { chart: inChart(chart) }),
    ...(until && { until: until.replace(/\S.*?(?=\s*[<>][^<>]*$)/s, inColumn) }),
    ...(experiment && {
      experiment: {
        ...experiment,
        vary: experiment.vary.map(withPath),
        outcome: inColumn(experiment.outcome),
      },
    }),
    ...(lesson && {
      lesson: {
        ...lesson,
        controls: lesson.controls.map(withPath),
        charts: lesson.charts.map((pin) => ({ ...pin, figure: inChart(pin.figure) })),
      },
    }),
  };
}
