import { unlessThrown } from "../../ecs/errors.ts";
import { type FiguresBySpecies, listFigures } from "../../experiments/figures.ts";
import {
  describeStopCondition,
  isMet,
  parseStopCondition,
  type StopCondition,
} from "../../experiments/stop-condition.ts";
import type { Settings } from "../../settings/settings.ts";
import { entriesOf } from "../../simulation/reports/entries.ts";
import type { MainWorld } from "../../world/world.ts";
import { readable } from "../dom.ts";
import type { Sandbox } from "./sandbox.ts";
import type { Tracks } from "./tracks.ts";

/** The figures that the running scene has, as `--until` and an experiment name them. */
export function figuresIn(world: MainWorld): FiguresBySpecies {
  const { registry, settings } = world;
  const zones = entriesOf(world, "zones");
  return listFigures([{ registry, settings, zones, agents: [] }]);
}

/** Pauses at the step at which `page.until` comes to be met. Playing on passes it. */
export function watchStopCondition(sandbox: Sandbox, tracks: Tracks): void {
  let parsed: { settings: Settings; condition?: StopCondition } | undefined;
  let wasMet = false;
  const check = (): boolean => {
    const { world, settings } = sandbox;
    const { until } = settings.page;
    if (until === undefined) return false;
    // The Experiment folder says what is wrong with one that cannot be read.
    if (parsed?.settings !== settings || !parsed.condition)
      parsed = { settings, condition: unlessThrown(() => parseStopCondition(until, figuresIn(world))) };
    return parsed.condition !== undefined && isMet(world, parsed.condition, tracks.replay?.areMoreToCome);
  };
  sandbox.onLoad.add(() => {
    wasMet = check();
  });
  sandbox.onStep.add(() => {
    const isMetNow = check();
    const isNews = isMetNow && !wasMet;
    wasMet = isMetNow;
    if (!isNews || !sandbox.player.isRunning || !parsed?.condition) return;
    sandbox.player.isPaused = true;
    const { world } = sandbox;
    sandbox.toasts.say(
      `Stopped at ${readable(world.time, 4)} s: ${describeStopCondition(parsed.condition)}.`,
      undefined,
      "until",
    );
  });
}
