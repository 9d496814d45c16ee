import { countOf } from "../../ecs/entities.ts";
import type { Rename } from "../../simulation/edits/rename-in-page.ts";
import type { History } from "../../simulation/history/history.ts";
import type { Fork, UndoStacks } from "../../simulation/history/undo.ts";
import { statsHeader, statsRows } from "../../simulation/reports/csv.ts";
import { trailingFigureNames } from "../../simulation/reports/figure-names.ts";
import { measure, measuring, type Stats } from "../../simulation/reports/statistics.ts";
import type { Work } from "../../simulation/stepping/work.ts";
import type { MainWorld } from "../../world/world.ts";
import { type EditMark, withEdits } from "./edit-marks.ts";
import { type Names, namesIn, renamedStats, renamesBetween } from "./renames.ts";
import type { Sandbox } from "./sandbox.ts";

const STEPS_BETWEEN_SAMPLES = 15;
/** About an hour and a half at 60 steps a second. */
const MAX_SAMPLES = 20_000;
/** A larger scene is measured only while someone is looking, since that takes a noticeable share of its time. */
const ALWAYS_MEASURED_UP_TO = 25_000;
const WATCHED_FOR_MS = 2000;
const MAX_RUNS_STASHED = 16;

/** What is known of one timeline. */
interface Run {
  samples: Stats[];
  /** Of the run before the last restart. */
  previous: readonly Stats[];
  marks: readonly EditMark[];
  /** What the samples call things. */
  names?: Names;
}

/** The statistics of the running scene over time, with its edits and the run before. */
export class StatsLog {
  readonly onRename = new Set<(rename: Rename) => void>();

  private run: Run = { samples: [], previous: [], marks: [] };
  /** The timeline keeps the stacks of each moment, so a rewind finds that moment's marks here. */
  private readonly marksByStacks = new WeakMap<UndoStacks, readonly EditMark[]>();
  /** The runs of the timelines that undo and redo can go back to, oldest first. */
  private readonly stash = new Map<Fork, Run>();
  private seen: { history: History; world: MainWorld; stacks: UndoStacks; forks: number };
  /** The run that was last left, up to its very end. */
  private left = this.run;

  private watchedAt = -Infinity;
  private current: { version: number; stats: Stats } | undefined;

  constructor(private readonly sandbox: Sandbox) {
    this.seen = this.see();
    sandbox.onLeave.add(() => {
      this.update();
      this.left = { ...this.run, samples: this.withPresent(this.run.samples) };
    });
    sandbox.onLoad.add(() => this.arrive());
    sandbox.engine.review = () => this.sample();
  }

  private see(): StatsLog["seen"] {
    const { history, world } = this.sandbox;
    this.marksByStacks.set(history.stacks, this.run.marks);
    return { history, world, stacks: history.stacks, forks: history.forks };
  }

  /** In another scene, after a restart, or in a timeline that undo or redo has brought back. */
  private arrive(): void {
    const { history, world } = this.sandbox;
    const { seen, left } = this;
    const fresh = { samples: [], previous: [], marks: [] };
    this.current = undefined;
    if (history !== seen.history) {
      this.stash.clear();
      this.run = fresh;
    } else if (world !== seen.world) {
      this.stashRun();
      this.run = {
        ...fresh,
        names: left.names,
        previous: left.samples.length > 1 ? left.samples : left.previous,
      };
    } else {
      const from = history.stacks.redo.length > seen.stacks.redo.length ? "undo" : "redo";
      const fork = seen.stacks[from].at(-1)?.fork;
      const kept = (fork && this.stash.get(fork)) ?? fresh;
      this.stashRun();
      this.run = { ...kept, samples: [...kept.samples] };
    }
    this.seen = this.see();
  }

  /** Goes on with the run that was left, since the scene has only been opened again under other rules. */
  resume(): void {
    const { step, time } = this.sandbox.world;
    const { samples, marks } = this.left;
    this.run = {
      ...this.left,
      samples: samples.filter((each) => each.step <= step),
      marks: step > 0 ? [...marks, { step, time, label: "rules" }] : marks,
    };
    this.seen = this.see();
  }

  /** Under the fork that has just been made. */
  private stashRun(): void {
    const { undo, redo } = this.sandbox.history.stacks;
    const known = [...this.seen.stacks.undo, ...this.seen.stacks.redo].map(({ fork }) => fork);
    for (const { fork } of [...undo, ...redo])
      if (fork && !known.includes(fork))
        this.stash.set(fork, { ...this.run, samples: [...this.run.samples] });
    for (const fork of [...this.stash.keys()].slice(0, -MAX_RUNS_STASHED)) this.stash.delete(fork);
  }

  private *sample(): Work {
    const { world, engine } = this.sandbox;
    this.followEdits(1);
    if (world.step % STEPS_BETWEEN_SAMPLES !== 0) return;
    const isWatched = performance.now() - this.watchedAt <= WATCHED_FOR_MS;
    if (!isWatched && countOf(world, "agents") > ALWAYS_MEASURED_UP_TO) return;
    this.followRenames();
    const stats = yield* measuring(world);
    const { samples } = this.run;
    this.current = { version: engine.version, stats };
    // After a rewind, this step takes the place of the one that was.
    const index = samples.findLastIndex(({ step }) => step < world.step) + 1;
    samples.splice(index, samples[index]?.step === world.step ? 1 : 0, stats);
    if (samples.length > MAX_SAMPLES) samples.shift();
  }

  /** Catches up with edits, and with moves along the timeline. */
  update(): void {
    if (!this.sandbox.engine.isMidStep) this.followEdits(0);
    this.followRenames();
  }

  /** This runs in every step, so any edit that it finds is at most one step old. */
  private followEdits(stepsAgo: 0 | 1): void {
    const { history, world, settings } = this.sandbox;
    const { run, seen } = this;
    if (history.stacks === seen.stacks && history.forks === seen.forks) return;
    const moment = { step: world.step - stepsAgo, time: world.time - stepsAgo * settings.world.dt };
    if (history.forks !== seen.forks) {
      this.stashRun();
      run.samples = run.samples.filter(({ step }) => step <= moment.step);
    }
    run.marks =
      this.marksByStacks.get(history.stacks) ?? withEdits(run.marks, seen.stacks, history.stacks, moment);
    this.seen = this.see();
  }

  private followRenames(): void {
    const { run } = this;
    const [before, after] = [run.names, namesIn(this.sandbox.world)];
    run.names = after;
    for (const rename of before ? renamesBetween(before, after) : []) {
      const renamed = (stats: Stats): Stats => renamedStats(stats, rename);
      run.samples = run.samples.map(renamed);
      run.previous = run.previous.map(renamed);
      this.current &&= { ...this.current, stats: renamed(this.current.stats) };
      for (const listener of this.onRename) listener(rename);
    }
  }

  /** The last sample while running, and the very present while paused. */
  latest(): Stats | undefined {
    const { engine, player, world } = this.sandbox;
    this.update();
    this.watchedAt = performance.now();
    const isStale = !this.current || (player.isPaused && this.current.version !== engine.version);
    if (isStale && !engine.isMidStep) this.current = { version: engine.version, stats: measure(world) };
    return this.current?.stats;
  }

  private withPresent(samples: readonly Stats[]): Stats[] {
    const present = this.current?.stats;
    const isLater =
      present && present.step > (samples.at(-1)?.step ?? -1) && present.step <= this.sandbox.world.step;
    return isLater ? [...samples, present] : [...samples];
  }

  /** Up to the latest, and without those of a future that was rewound from. */
  past(): Stats[] {
    this.latest();
    return this.withPresent(this.run.samples.filter(({ step }) => step <= this.sandbox.world.step));
  }

  get previous(): readonly Stats[] {
    return this.run.previous;
  }

  get marks(): readonly EditMark[] {
    return this.run.marks;
  }

  /** `extend` may add species to the samples. */
  asCsv(extend = (samples: Stats[]): Stats[] => samples): string {
    const samples = extend(this.past());
    const own = trailingFigureNames(samples);
    return statsHeader(own) + samples.map((stats) => statsRows(stats, own)).join("");
  }
}
