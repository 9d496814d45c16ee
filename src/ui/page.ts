import type { Rules } from "./editor/rules.ts";
import type { SceneStore } from "./files/storage.ts";
import type { Pointer } from "./input/pointer.ts";
import type { Stage } from "./stage/stage.ts";
import type { Population } from "./state/population.ts";
import type { Sandbox } from "./state/sandbox.ts";
import type { Scenes } from "./state/scenes.ts";
import type { StatsLog } from "./state/stats-log.ts";
import type { Tracks } from "./state/tracks.ts";

/** The page's parts, as the controls see them. */
export interface Page {
  sandbox: Sandbox;
  scenes: Scenes;
  rules: Rules;
  population: Population;
  stage: Stage;
  pointer: Pointer;
  storage: SceneStore;
  statsLog: StatsLog;
  tracks: Tracks;
}
