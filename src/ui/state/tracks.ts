import type { Stage } from "../stage/stage.ts";
import type { Replay } from "../tracks/replay.ts";
import type { Sandbox } from "./sandbox.ts";
import type { Scenes } from "./scenes.ts";

/** The recording that plays beside the model, if one has been opened. It stays from one scene to the next. */
export class Tracks {
  replay: Replay | undefined;
  /** Asks again for the frame rate and the unit. Undefined if the file gives both. */
  recalibrate: (() => void) | undefined;
  /** Goes up with each recording. */
  version = 0;
  readonly onOpen = new Set<() => void>();

  constructor(
    sandbox: Sandbox,
    scenes: Scenes,
    private readonly stage: Stage,
  ) {
    sandbox.minTimelineEnd = () => this.replay?.end ?? 0;
    stage.drawTracks = (pen) => this.replay?.draw(pen);
    scenes.onRestart.add(() => this.replay?.addDueAgents());
    scenes.onOpen.add(() => {
      if (this.replay) this.replay.cast = "scene";
    });
    sandbox.onStep.add(() => {
      if (!sandbox.history.hasReplayed) this.replay?.addDueAgents();
    });
  }

  show(replay: Replay | undefined, recalibrate?: () => void): void {
    this.replay = replay;
    this.recalibrate = recalibrate;
    this.version++;
    this.stage.invalidate();
    if (replay) for (const listener of this.onOpen) listener();
  }
}
