/** A recording that plays beside the model. Its first frame is at the scene's start. */

import { countOf } from "../../ecs/entities.ts";
import { largestDrawn } from "../../render/agents.ts";
import { cssColor, STAGE } from "../../render/colors.ts";
import type { Pen } from "../../render/pen.ts";
import { add, removeAll } from "../../simulation/edits/entity-edits.ts";
import { statsHeader, statsRows } from "../../simulation/reports/csv.ts";
import { entriesOf } from "../../simulation/reports/entries.ts";
import { trailingFigureNames } from "../../simulation/reports/figure-names.ts";
import type { Stats } from "../../simulation/reports/statistics.ts";
import { yieldToEventLoop } from "../../simulation/threads/platform.ts";
import { type Arrivals, dueArrivals, hasLaterArrivals, listArrivals } from "../../tracks/arrivals.ts";
import { Meter } from "../../tracks/meter.ts";
import { placementOf, readState } from "../../tracks/placement.ts";
import { type Calibration, durationOf, frameAt, type Recording, summarize } from "../../tracks/recording.ts";
import { changeDetector } from "../dom.ts";
import type { Sandbox } from "../state/sandbox.ts";

/** Whose agents the model starts with. */
export type Cast = "scene" | "recorded" | "none";

const COLORS = [STAGE.ink, STAGE.target, STAGE.exit, STAGE.alarm];
const MAX_OUTLINES = 20_000;
/** In pixels. */
const MIN_RADIUS = 5;
const SLICE_MS = 10;

export class Replay {
  readonly species: { name: string; label: string; color: string }[];

  private measured: { meter: Meter; frames: Map<number, Stats> } | undefined;
  private readonly hasMoved = changeDetector();
  /** While the model's agents come as recorded. */
  private arrivals: Arrivals | undefined;

  constructor(
    private readonly sandbox: Sandbox,
    readonly recording: Recording,
    public cast: Cast,
    /** What the user has said of the file. */
    private readonly choices: Calibration & { columns?: string[] },
  ) {
    this.species = recording.species.map((name, index) => ({
      name,
      label: name === "recorded" ? name : `recorded ${name}`,
      color: cssColor(COLORS[index % COLORS.length]),
    }));
  }

  get summary(): string {
    return summarize(this.recording);
  }

  /** The step at which it ends. */
  get end(): number {
    const { history, settings } = this.sandbox;
    return history.stacks.start.origin.step + Math.round(durationOf(this.recording) / settings.world.dt);
  }

  private secondsAt(time: number): number {
    return time - this.sandbox.history.stacks.start.origin.time;
  }

  /** Starts afresh whenever the zones or the world have changed. */
  private measurements(): NonNullable<Replay["measured"]> {
    const { settings, world } = this.sandbox;
    const zones = entriesOf(world, "zones");
    if (this.hasMoved([settings.world, settings.seed, zones]) || !this.measured)
      this.measured = { meter: new Meter(this.recording, { settings, zones }), frames: new Map() };
    return this.measured;
  }

  /** Its statistics at some of the world's times. It measures the latest first, and leaves what takes long to a later call. */
  statsAt(times: readonly number[], budgetMs = SLICE_MS): { stats: (Stats | undefined)[]; isWhole: boolean } {
    const { meter, frames } = this.measurements();
    const deadline = performance.now() + budgetMs;
    let isWhole = true;
    const stats = times.toReversed().map((time, index) => {
      const frame = frameAt(this.recording, this.secondsAt(time));
      if (frame === undefined) return undefined;
      if (!frames.has(frame) && index > 0 && performance.now() > deadline) isWhole = false;
      else if (!frames.has(frame)) frames.set(frame, meter.measure(frame));
      return frames.get(frame);
    });
    return { stats: stats.reverse(), isWhole };
  }

  /** The model's samples, each with the recording's figures at that time as more species. */
  beside(samples: readonly Stats[]): Stats[] {
    const { stats } = this.statsAt(
      samples.map(({ time }) => time),
      Infinity,
    );
    return samples.map((sample, index) => {
      const recorded = this.species.flatMap(({ name, label }) =>
        stats[index]?.species[name] ? [[label, stats[index].species[name]]] : [],
      );
      return { ...sample, species: { ...Object.fromEntries(recorded), ...sample.species } };
    });
  }

  /** Every frame's statistics, in pieces. */
  async asCsv(): Promise<string[]> {
    const { meter } = this.measurements();
    const own = trailingFigureNames([meter.measure(0)]);
    const pieces = [statsHeader(own)];
    for (let frame = 0, deadline = 0; frame < this.recording.steps.length; frame++) {
      pieces.push(statsRows(meter.measure(frame), own));
      if (performance.now() < deadline) continue;
      await yieldToEventLoop();
      deadline = performance.now() + SLICE_MS;
    }
    return pieces;
  }

  get areMoreToCome(): boolean {
    const { world, history } = this.sandbox;
    const arrivals = this.cast === "recorded" ? this.arrivals : undefined;
    return (
      arrivals !== undefined &&
      hasLaterArrivals(arrivals, world, world.step - history.stacks.start.origin.step)
    );
  }

  /** For an experiment, if the model's agents come as recorded. */
  arrivalsFromStart(): Arrivals | undefined {
    return this.cast === "recorded" ? listArrivals(this.recording, this.sandbox.settings.world) : undefined;
  }

  /** What has a command's agents come as recorded. */
  get commandOptions(): string[] {
    const { fps, unit, columns } = this.choices;
    return Object.entries({ "start-from": this.recording.name, fps, unit, columns }).flatMap(
      ([key, value]) => (value ? [`--${key}`, `${value}`] : []),
    );
  }

  /** For a floor plan that is opened after the tracks. */
  hideIfAimless(): void {
    if (this.cast !== "scene" || !isAimless(this.sandbox)) return;
    this.cast = "none";
    this.addDueAgents();
  }

  /** Adds the model's agents that are due, at the start or after a new step. The timeline replays that as any edit. */
  addDueAgents(): void {
    const { sandbox, cast } = this;
    if (cast === "scene") return;
    const stepsTaken = sandbox.world.step - sandbox.history.stacks.start.origin.step;
    if (stepsTaken === 0) this.arrivals = undefined;
    this.arrivals ??= this.arrivalsFromStart();
    const agents = this.arrivals ? dueArrivals(this.arrivals, sandbox.world, stepsTaken) : [];
    if (stepsTaken > 0 && agents.length === 0) return;
    sandbox.attempt(null, (transaction) => {
      if (stepsTaken === 0) removeAll(transaction, "agents");
      add(transaction, { agents });
    });
  }

  /** An outline as large as the model's bodies for each individual, with a line the way that it moves. */
  draw(pen: Pen): void {
    const { recording } = this;
    const { world, settings, view } = this.sandbox;
    const { starts, times, track, speciesOf } = recording;
    const seconds = this.secondsAt(world.time);
    const frame = frameAt(recording, seconds);
    if (frame === undefined) return;
    const placement = placementOf(recording, settings.world);
    const { dt } = settings.world;
    const radius = Math.max(
      Math.min(settings.species[0].radius, largestDrawn(settings.world)),
      MIN_RADIUS / view.camera.zoom,
    );
    const ahead = times[0] + seconds - times[frame];
    const state = { x: 0.5, y: 0.5, vx: 0.5, vy: 0.5 };
    for (let row = starts[frame]; row < Math.min(starts[frame + 1], starts[frame] + MAX_OUTLINES); row++) {
      readState(recording, placement, frame, row, state);
      const [vx, vy] = [state.vx || 0, state.vy || 0];
      pen.at(state.x + vx * ahead, state.y + vy * ahead, vx * dt, vy * dt);
      pen.ink(COLORS[speciesOf[track[row]] % COLORS.length], 0.9).capsule(0, 0, 0, 0, radius, 0);
      const scale = radius / Math.hypot(vx, vy);
      if (scale < Infinity) pen.line(0, 0, scale * vx, scale * vy);
    }
  }
}

/** The people that a floor plan opens with have nowhere to go yet, and would only hide the tracks. */
export function isAimless({ settings, world }: Sandbox): boolean {
  const allNavigate = settings.species.every(({ behaviors }) => behaviors.navigate?.enabled);
  return settings.world.plan !== undefined && allNavigate && countOf(world, "targets") === 0;
}
