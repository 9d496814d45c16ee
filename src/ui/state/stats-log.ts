import { countOf } from "../../ecs/entities.ts";
import { statsHeader, statsRows } from "../../simulation/reports/csv.ts";
import { trailingFigureNames } from "../../simulation/reports/figure-names.ts";
import { measure, measuring, type Stats } from "../../simulation/reports/statistics.ts";
import type { Work } from "../../simulation/stepping/work.ts";
import { type Names, namesIn, type Renaming, renamingBetween } from "./renames.ts";
import type { Sandbox } from "./sandbox.ts";

const STEPS_BETWEEN_SAMPLES = 15;
/** About an hour and a half at 60 steps a second. */
const MAX_SAMPLES = 20_000;
/** A larger scene is measured only while someone is looking, since that takes a noticeable share of its time. */
const ALWAYS_MEASURED_UP_TO = 25_000;
const WATCHED_FOR_MS = 2000;

/** The statistics of the running scene over time. */
export class StatsLog {
  readonly onRename = new Set<(renaming: Renaming) => void>();

  private samples: Stats[] = [];
  private names: Names | undefined;

  private watchedAt = -Infinity;
  private current: { version: number; stats: Stats } | undefined;

  constructor(private readonly sandbox: Sandbox) {
    sandbox.onLoad.add(() => {
      this.samples = [];
      this.current = this.names = undefined;
    });
    sandbox.engine.review = () => this.sample();
  }

  private *sample(): Work {
    const { world, engine } = this.sandbox;
    if (world.step % STEPS_BETWEEN_SAMPLES !== 0) return;
    const isWatched = performance.now() - this.watchedAt <= WATCHED_FOR_MS;
    if (!isWatched && countOf(world, "agents") > ALWAYS_MEASURED_UP_TO) return;
    this.followRenames();
    const stats = yield* measuring(world);
    this.current = { version: engine.version, stats };
    // After a rewind, this step takes the place of the one that was.
    const index = this.samples.findLastIndex(({ step }) => step < world.step) + 1;
    this.samples.splice(index, this.samples[index]?.step === world.step ? 1 : 0, stats);
    if (this.samples.length > MAX_SAMPLES) this.samples.shift();
  }

  followRenames(): void {
    const [before, after] = [this.names, namesIn(this.sandbox.world)];
    this.names = after;
    const renaming = before && renamingBetween(before, after);
    if (!renaming) return;
    this.samples = this.samples.map(renaming.sample);
    this.current &&= { ...this.current, stats: renaming.sample(this.current.stats) };
    for (const listener of this.onRename) listener(renaming);
  }

  /** The last sample while running, and the very present while paused. */
  latest(): Stats | undefined {
    const { engine, player, world } = this.sandbox;
    this.followRenames();
    this.watchedAt = performance.now();
    const isStale = !this.current || (player.isPaused && this.current.version !== engine.version);
    if (isStale && !engine.isMidStep) this.current = { version: engine.version, stats: measure(world) };
    return this.current?.stats;
  }

  /** Without those of a future that was rewound from. */
  past(): Stats[] {
    this.followRenames();
    return this.samples.filter(({ step }) => step <= this.sandbox.world.step);
  }

  /** `extend` may add species to the samples. */
  asCsv(extend = (samples: Stats[]): Stats[] => samples): string {
    const past = this.past();
    const latest = this.latest();
    if (latest && latest.step > (past.at(-1)?.step ?? -1)) past.push(latest);
    const samples = extend(past);
    const own = trailingFigureNames(samples);
    return statsHeader(own) + samples.map((stats) => statsRows(stats, own)).join("");
  }
}
