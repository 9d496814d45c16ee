import { entriesOf } from "../../simulation/reports/entries.ts";
import type { Stage } from "../stage/stage.ts";
import type { Replay } from "../tracks/replay.ts";
import type { Sandbox } from "./sandbox.ts";
import type { Scenes } from "./scenes.ts";

const LATE_ZONE = "late zone";

function outlinesIn({ world }: Sandbox): Set<string> {
  return new Set(entriesOf(world, "zones").map(({ points }) => `${points}`));
}

/** The recording that plays beside the model, if one has been opened. It stays from one scene to the next. */
export class Tracks {
  replay: Replay | undefined;
  /** Asks again for the frame rate and the unit. Undefined if the file gives both. */
  recalibrate: (() => void) | undefined;
  /** Goes up with each recording. */
  version = 0;
  readonly onOpen = new Set<() => void>();

  /** The zones' outlines, as they were last seen in this run. */
  private outlines = new Set<string>();

  constructor(
    private readonly sandbox: Sandbox,
    private readonly scenes: Scenes,
    private readonly stage: Stage,
  ) {
    sandbox.minTimelineEnd = () => this.replay?.end ?? 0;
    stage.drawTracks = (pen) => this.replay?.draw(pen);
    scenes.onRestart.add(() => this.replay?.addDueAgents());
    scenes.onOpen.add(() => {
      if (this.replay) this.replay.cast = "scene";
    });
    sandbox.onLoad.add(() => {
      this.outlines = outlinesIn(sandbox);
      sandbox.toasts.dismiss(LATE_ZONE);
    });
    sandbox.onStep.add(() => {
      if (!sandbox.history.hasReplayed) this.replay?.addDueAgents();
    });
  }

  /** A recording is measured from its first frame, but the model only from when a zone is there. */
  noteLateZones(): void {
    const { world, history, toasts, isSeeking } = this.sandbox;
    if (!this.replay || this.replay.cast === "none" || history.isInPast || isSeeking) return;
    const known = this.outlines;
    this.outlines = outlinesIn(this.sandbox);
    const isUnderWay = world.step > history.stacks.start.origin.step;
    if (!isUnderWay || [...this.outlines].every((outline) => known.has(outline))) return;
    const text =
      "In this zone the model is counted from now, and the recording from its start. Restart to compare them.";
    toasts.insist(LATE_ZONE, text, { label: "Restart", run: () => this.scenes.restart() });
  }

  show(replay: Replay | undefined, recalibrate?: () => void): void {
    this.replay = replay;
    this.recalibrate = recalibrate;
    this.version++;
    this.stage.invalidate();
    if (replay) for (const listener of this.onOpen) listener();
  }
}
