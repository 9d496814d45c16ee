import type { Command } from "commander";
import { blankScene } from "../scenes/blank.ts";
import type { SceneFile } from "../scenes/scene-file.ts";
import { statsHeader, statsRows } from "../simulation/reports/csv.ts";
import { trailingFigureNames } from "../simulation/reports/figure-names.ts";
import type { Stats } from "../simulation/reports/statistics.ts";
import { yieldToEventLoop } from "../simulation/threads/platform.ts";
import { Meter } from "../tracks/meter.ts";
import { extentOf, onPlan, placementOf } from "../tracks/placement.ts";
import { type Recording, roughly } from "../tracks/recording.ts";
import { type AreaOptions, withZones, zoneOption } from "./areas.ts";
import { protectInputs, STANDARD_OUTPUT } from "./files.ts";
import { checked, loadPluginFiles, loadScene, withChange } from "./load.ts";
import { pluginOption, wholeNumber } from "./options.ts";
import { openOutputs } from "./output.ts";
import { showProgress, warningPrinter } from "./progress.ts";
import { addTrackOptions, loadTracks, type TrackOptions } from "./tracks.ts";

interface MeasureOptions extends TrackOptions, Pick<AreaOptions, "zone"> {
  stats?: string;
  every: number;
  scene?: string;
  plugin?: string[];
}

/** How long measuring goes on before it writes, and listens for Ctrl+C. */
const SLICE_MS = 50;

export function addMeasure(program: Command): void {
  const command = program
    .command("measure")
    .description(
      "measure recorded tracks as a run is measured, and print the last frame's statistics as JSON",
    )
    .argument("<TRACKS>", "PedPy or PeTrack text, or CSV with a row for each position or for each frame")
    .option("--stats <FILE>", "write each frame's statistics as CSV (- for standard output)")
    .option("--every <K>", "frames between the rows of --stats", wholeNumber(1), 1)
    .addOption(zoneOption("file's"));
  addTrackOptions(command);
  command
    .option(
      "--scene <SCENE>",
      "measure in this scene's zones, and for Parvi's own CSV with its time step and wrapping",
    )
    .addOption(pluginOption())
    .action(measure);
}

async function measure(path: string, options: MeasureOptions): Promise<void> {
  const { zone = [], every } = options;
  const inputs = [path, options.scene ?? [], await loadPluginFiles(options.plugin)].flat();
  const scene: SceneFile =
    options.scene === undefined ? { value: blankScene(), locate: () => path } : loadScene(options.scene);
  const { settings, zones } = checked(scene);
  // A bad area or output is reported before a long read.
  withZones([], zone, onPlan(undefined), inputs);
  protectInputs(inputs, [options.stats]);
  const [out] = await openOutputs([options.stats]);

  const recording = await loadTracks(
    path,
    options,
    options.scene === undefined ? undefined : settings.world.dt,
  );
  const all = withZones(zones, zone, placementOf(recording, settings.world), inputs);
  const meter = new Meter(recording, checked(withChange(scene, "--zone", "zones", all)));
  const frames = recording.steps.length;
  const own = trailingFigureNames([meter.measure(0)]);
  await out?.write(statsHeader(own));
  const unvisited = new Set(all.map(({ name = "zone" }) => name));
  const progress = showProgress(frames, "frames");
  try {
    for (let frame = 0; frame < frames && (out || unvisited.size > 0); ) {
      let rows = "";
      for (
        const deadline = performance.now() + SLICE_MS;
        frame < frames && performance.now() < deadline;
        frame += every
      ) {
        const stats = meter.measure(frame);
        noteVisits(stats, unvisited);
        rows += statsRows(stats, own);
      }
      await out?.write(rows);
      progress.update(frame);
      await yieldToEventLoop();
    }
  } finally {
    progress.stop();
  }
  await out?.finish();
  warningPrinter()(
    [...unvisited].map((name) => `nobody is ever in the zone ${name}. ${describeExtent(recording)}`),
  );
  const report = options.stats === STANDARD_OUTPUT ? console.error : console.log;
  report(JSON.stringify(meter.measure(frames - 1)));
}

function noteVisits({ species }: Stats, unvisited: Set<string>): void {
  for (const name of unvisited)
    if (Object.values(species).some(({ zones }) => zones?.[name]?.count || zones?.[name]?.entered))
      unvisited.delete(name);
}

function describeExtent(recording: Recording): string {
  const { left, top, right, bottom } = extentOf(recording, onPlan(undefined));
  const [x, y] = [
    [left, right],
    [top, bottom],
  ].map((ends) => ends.map(roughly).join(" to "));
  return `An area is in the file's own numbers, where x runs from ${x} and y from ${y}.`;
}
