/** The page's benchmark: it raises the agent count, in worlds of its own, until a step is well past real time. */
import { NO_OVERLAYS } from "../../render/overlays.ts";
import { benchmarkScene } from "../../scenes/benchmark-scene.ts";
import { checkScene } from "../../scenes/check-scene.ts";
import { buildWorld } from "../../simulation/build-world.ts";
import { Engine } from "../../simulation/engine.ts";
import {
  largestInRealTime,
  type Measurement,
  median,
  REAL_TIME_MS,
  timeSteps,
} from "../../simulation/reports/benchmark.ts";
import { yieldToEventLoop } from "../../simulation/threads/platform.ts";
import { ThreadScaler } from "../../simulation/threads/scaler.ts";
import type { Page } from "../page.ts";

const COUNTS = [1000, 2000, 4000, 8000, 16_000, 32_000, 64_000, 125_000, 250_000, 500_000, 1_000_000];
/** More measurements between the last count that holds real time and the first that does not. */
const REFINEMENTS = 2;
const TIMED_FRAMES = 3;

/** Adds to `results` as it goes, so that a cancelled run leaves what it found. The user's scene only waits. */
export async function runBenchmark(
  page: Page,
  results: Measurement[],
  signal: AbortSignal,
  onProgress: (share: number, count: number) => void,
): Promise<void> {
  const { sandbox, stage } = page;
  const { view, player } = sandbox;
  const { x, y, zoom, hasMoved } = view.camera;
  const { coloring, overlays, maxAgents } = view;
  const measure = async (count: number): Promise<Measurement> => {
    onProgress(results.length / (COUNTS.length + REFINEMENTS), count);
    const measurement = await measureCount(page, count, signal);
    results.push(measurement);
    results.sort((first, second) => first.count - second.count);
    return measurement;
  };
  stage.isBenchmarking = true;
  Object.assign(view, { coloring: "species", overlays: NO_OVERLAYS, maxAgents: Infinity });
  try {
    await player.hold(async () => {
      await sandbox.between(() => {});
      // The first run only has the JavaScript engine compile everything.
      await measureCount(page, COUNTS[2], signal);
      for (const count of COUNTS) {
        if ((await measure(count)).stepMs > 1.5 * REAL_TIME_MS) break;
      }
      for (let round = 0; round < REFINEMENTS; round++) {
        const holds = largestInRealTime(results);
        const fails = results.find(({ count }) => count > holds)?.count;
        if (holds > 0 && fails) await measure(Number(((holds + fails) / 2).toPrecision(2)));
      }
    });
  } finally {
    Object.assign(view.camera, { x, y, zoom, hasMoved });
    Object.assign(view, { coloring, overlays, maxAgents });
    stage.isBenchmarking = false;
    stage.invalidate();
  }
}

async function measureCount({ sandbox }: Page, count: number, signal: AbortSignal): Promise<Measurement> {
  const { view, toasts } = sandbox;
  const { wanted, cores } = sandbox.engine.scaler;
  const world = await buildWorld(checkScene(benchmarkScene(count)), () => signal.throwIfAborted());
  const engine = new Engine(world, sandbox.world.kernel, new ThreadScaler(wanted, cores, toasts.fail));
  try {
    await engine.startThreads();
    const measurement = await timeSteps(engine, signal);
    const { width, height } = world.settings.world;
    const zoom = Math.min(view.camera.width / width, view.camera.height / height);
    Object.assign(view.camera, { x: width / 2, y: height / 2, zoom });
    view.pen.redraw(() => {});
    view.agents.focusOn(undefined);
    const frames: number[] = [];
    for (let frame = 0; frame < TIMED_FRAMES; frame++) {
      signal.throwIfAborted();
      const start = performance.now();
      view.sync(world);
      view.draw();
      view.finish();
      frames.push(performance.now() - start);
      await yieldToEventLoop();
    }
    return { ...measurement, drawMs: median(frames) };
  } finally {
    await engine.dispose();
  }
}
