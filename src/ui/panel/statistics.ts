import type { GUI } from "lil-gui";
import type uPlot from "uplot";
import { averagedFields, CUSTOM, customComponents } from "../../components/index.ts";
import { isHeld } from "../../ecs/entities.ts";
import { inWords } from "../../ecs/parameters.ts";
import { readableColor } from "../../render/colors.ts";
import { valueAt } from "../../scenes/paths.ts";
import { FIGURES, ZONE_FIGURES } from "../../settings/settings.ts";
import { EXACT_NEAREST_UP_TO } from "../../simulation/reports/motion-figures.ts";
import { flatFigures, type SpeciesStats, type Stats } from "../../simulation/reports/statistics.ts";
import { element, readable, setText } from "../dom.ts";
import { download, fileName } from "../files/download.ts";
import type { Page } from "../page.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { ChartRow } from "./chart.ts";
import { addButtons, addLiveFolder, addNote, addOption, addProperty, Row } from "./controls.ts";
import { speciesSignature } from "./scene.ts";
import { zoneNames } from "./scenery.ts";

type Figure = (typeof FIGURES)[number];

const LABELS = Object.fromEntries(
  FIGURES.map((figure) => [figure, figure.replace("Mean", ", mean").replace("Sd", ", deviation")]),
);

const MAX_ZONES_LISTED = 24;
/** In simulated seconds. */
const SPANS: Record<string, number> = {
  "1 minute": 60,
  "5 minutes": 300,
  "20 minutes": 1200,
  "whole run": Number.MAX_VALUE,
};
/** A scene whose steps are long in its own units opens on a span that holds at least this many. */
const MIN_STEPS_SHOWN = 1200;

/** The labels of the figures that this scene has, by the names that `flatFigures` gives them. */
function listFigures(sandbox: Sandbox): Map<string, string> {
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
    ...zoneNames(sandbox)
      .slice(0, MAX_ZONES_LISTED)
      .flatMap((zone) =>
        ZONE_FIGURES.map(
          (figure) => [`zones.${zone}.${figure}`, `${zone}: ${figure.replace("Mean", ", mean")}`] as const,
        ),
      ),
  ]);
}

export function addStatisticsFolder(gui: GUI, page: Page): void {
  const { sandbox, statsLog, scenes, tracks } = page;
  const choice = { figure: "distanceMean", span: SPANS["1 minute"] };
  const shown = (): unknown => [
    sandbox.settings.species.map(({ color }) => color),
    [...listFigures(sandbox)],
  ];
  const signature = (): unknown => {
    statsLog.followRenames();
    return [speciesSignature(page), choice, shown(), tracks.version];
  };
  statsLog.onRename.add(({ figure }) => Object.assign(choice, { figure: figure(choice.figure) }));
  const statistics = addLiveFolder(gui, "Statistics", signature, (folder) => {
    const figures = listFigures(sandbox);
    const charted = figures.has(choice.figure) ? choice.figure : "count";
    const label = figures.get(charted) ?? charted;
    const choose = (wanted: string): void => {
      choice.figure = [...figures].find(([, each]) => each === wanted)?.[0] ?? charted;
    };
    addChart(folder, page, charted, label, choice.span);
    addOption(folder, "chart", "The figure to chart.", () => label, choose, [...figures.values()]);
    addProperty(folder, choice, "span", "over the last", "How much simulated time the charts show.", SPANS);
    addTable(folder, page, figures);
    addNote(folder, () =>
      !folder._closed &&
      Object.values(statsLog.latest()?.species ?? {}).some((stats) => stats.distanceEstimated)
        ? "≈ is estimated from a sample of pairs."
        : "",
    );
    if (charted !== "polarization") addChart(folder, page, "polarization", LABELS.polarization, choice.span);
    const save = (): void =>
      download(
        [statsLog.asCsv((samples) => tracks.replay?.beside(samples) ?? samples)],
        fileName(sandbox, "-statistics.csv"),
      );
    addButtons(folder, ["Export statistics as CSV", save]);
  }).close();
  tracks.onOpen.add(() => statistics.open());
  scenes.onOpen.add(() => {
    const { chart } = sandbox.settings.page;
    const least = Math.max(
      SPANS[chart === undefined ? "1 minute" : "5 minutes"],
      MIN_STEPS_SHOWN * sandbox.settings.world.dt,
    );
    choice.span = Object.values(SPANS).find((span) => span >= least) ?? choice.span;
    if (chart === undefined) return;
    choice.figure = chart;
    statistics.open();
  });
}

/** Each sample is charted many times over. */
const flattened = new WeakMap<SpeciesStats, Map<string, number | null>>();

function figureOf(stats: SpeciesStats | undefined, figure: string): number | null {
  if (!stats) return null;
  if (Object.hasOwn(LABELS, figure)) return stats[figure as Figure];
  if (!flattened.has(stats)) flattened.set(stats, flatFigures(stats));
  return flattened.get(stats)?.get(figure) ?? null;
}

function statsOf(stats: Stats | undefined, species: string): SpeciesStats | undefined {
  return stats && Object.hasOwn(stats.species, species) ? stats.species[species] : undefined;
}

interface Group {
  name: string;
  label: string;
  color: string;
  isRecorded: boolean;
}

/** The model's species, and then the recording's. */
function listGroups({ sandbox, tracks }: Page): Group[] {
  return [
    ...sandbox.settings.species.map(({ name, color }) => ({ name, label: name, color, isRecorded: false })),
    ...(tracks.replay?.species ?? []).map((species) => ({ ...species, isRecorded: true })),
  ];
}

function addTable(folder: GUI, page: Page, labels: Map<string, string>): void {
  const { statsLog, tracks } = page;
  const species = listGroups(page);
  const heads = species.map(({ label, color }) => {
    const head = element("th", { scope: "col", title: label }, label);
    head.style.color = `light-dark(${readableColor(color, "light", 5)}, ${readableColor(color, "dark", 5)})`;
    return head;
  });
  const table = element("table", {}, element("tr", {}, element("td"), ...heads));
  const rows = [...labels].map(([figure, label]) => {
    const cells = species.map(() => element("td"));
    table.append(element("tr", {}, element("th", { scope: "row", title: label }, label), ...cells));
    return { figure, cells };
  });
  new Row(folder, "table", [table], () => {
    const latest = statsLog.latest();
    const recorded = latest && tracks.replay?.statsAt([latest.time]).stats[0];
    for (const { figure, cells } of rows)
      for (const [column, { name, isRecorded }] of species.entries())
        setText(cells[column], cellText(statsOf(isRecorded ? recorded : latest, name), figure));
  });
}

function cellText(stats: SpeciesStats | undefined, figure: string): string {
  const value = figureOf(stats, figure);
  const text = typeof value === "number" && value < 1 && value > 0 ? value.toFixed(3) : readable(value);
  const isEstimate =
    figure === "nearestMean"
      ? (stats?.count ?? 0) > EXACT_NEAREST_UP_TO
      : stats?.distanceEstimated && figure.startsWith("distance");
  return isEstimate ? `≈${text}` : text;
}

function addChart(folder: GUI, page: Page, figure: string, label: string, seconds: number): void {
  const { sandbox, statsLog, tracks } = page;
  const species = listGroups(page);
  let shown: Stats | undefined;
  new ChartRow(folder, {
    title: `${label} against seconds`,
    lines: species.map(({ label, color, isRecorded }) => ({ label, color, isDashed: isRecorded })),
    range: figure === "polarization" || figure === "milling" ? [0, 1] : undefined,
    isFromZero: figure === "count" || /^(states|zones)\./.test(figure),
    read(): uPlot.AlignedData | undefined {
      const samples = statsLog.past().filter(({ time }) => time >= sandbox.world.time - seconds);
      if (samples.at(-1) === shown) return undefined;
      const times = samples.map(({ time }) => time);
      const { stats: recorded = [], isWhole = true } = tracks.replay?.statsAt(times) ?? {};
      shown = isWhole ? samples.at(-1) : undefined;
      return [
        times,
        ...species.map(({ name, isRecorded }) =>
          (isRecorded ? recorded : samples).map((stats) => figureOf(statsOf(stats, name), figure)),
        ),
      ];
    },
  });
}
