import type { GUI } from "lil-gui";
import { entitiesById } from "../../ecs/by-id.ts";
import { countOf } from "../../ecs/entities.ts";
import { readableColor } from "../../render/colors.ts";
import { renamedFigure } from "../../simulation/edits/rename-in-page.ts";
import { EXACT_NEAREST_UP_TO } from "../../simulation/reports/motion-figures.ts";
import type { SpeciesStats } from "../../simulation/reports/statistics.ts";
import { element, readable, setText } from "../dom.ts";
import { download, fileName } from "../files/download.ts";
import type { Page } from "../page.ts";
import { addButtons, addLiveFolder, addNote, addOption, addProperty, Row } from "./controls.ts";
import { addChart, chartSignature, SPANS, spanFor } from "./figure-chart.ts";
import { figureLabels, figureOf, LABELS, listGroups, statsOf } from "./figures.ts";
import { speciesSignature } from "./scene.ts";

export function addStatisticsFolder(gui: GUI, page: Page): void {
  const { sandbox, statsLog, scenes, tracks } = page;
  /** With no figure chosen, the most telling one is charted. */
  const choice = { figure: undefined as string | undefined, span: SPANS["1 minute"] };
  const signature = (): unknown => [chartSignature(page), speciesSignature(page), choice, usualFigure(page)];
  statsLog.onRename.add((rename) => {
    choice.figure &&= renamedFigure(choice.figure, rename);
  });
  const statistics = addLiveFolder(gui, "Statistics", signature, (folder) => {
    const figures = figureLabels(sandbox);
    const charted = choice.figure && figures.has(choice.figure) ? choice.figure : usualFigure(page);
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
    Object.assign(choice, { figure: chart, span: spanFor(sandbox, chart !== undefined) });
    if (chart !== undefined) statistics.open();
  });
}

function usualFigure({ sandbox, tracks }: Page): string {
  const { world, settings } = sandbox;
  const zones = [...entitiesById(world, "zones").entities];
  const area = zones.find((zone) => !world.Zone.exit[zone]);
  if (tracks.replay && area !== undefined) return `zones.${world.Zone.name[area]}.density`;
  const doComeOrGo =
    countOf(world, "emitters") > 0 ||
    settings.world.border === "kill" ||
    zones.some((zone) => world.Zone.exit[zone]) ||
    settings.species.some(
      (species) =>
        species.catch?.prey === "remove" ||
        Object.values(species.behaviors).some(({ enabled, removeWithin }) => enabled && removeWithin),
    );
  return doComeOrGo ? "count" : "speedMean";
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
