import type { GUI } from "lil-gui";
import { download } from "../files/download.ts";
import type { Page } from "../page.ts";
import type { Cast } from "../tracks/replay.ts";
import { addButtons, addLiveFolder, addNote, addOption } from "./controls.ts";

const CASTS: Record<string, Cast> = { "the scene's": "scene", "as recorded": "recorded", none: "none" };

/** It shows only while there is a recording. */
export function addTracksFolder(gui: GUI, { sandbox, scenes, tracks }: Page): void {
  const version = (): number => tracks.version;
  addLiveFolder(gui, "Tracks", version, (folder) => {
    const { replay, recalibrate } = tracks;
    folder.show(replay !== undefined);
    if (!replay) return;
    const { name } = replay.recording;
    const recast = (cast: Cast): Promise<void> => {
      replay.cast = cast;
      return scenes.restart();
    };
    const castHelp =
      "As recorded: each comes when and where a recorded one does. A change restarts the scene.";
    const save = (): unknown =>
      replay
        .asCsv()
        .then(
          (pieces) => download(pieces, `${name.replace(/\.\w+$/, "")}-statistics.csv`),
          sandbox.toasts.fail,
        );
    addNote(folder, () => `${name}: ${replay.summary}.`);
    addOption(folder, "model's agents", castHelp, () => replay.cast, recast, CASTS);
    if (recalibrate) addButtons(folder, ["Frame rate and unit", recalibrate]);
    addButtons(
      folder,
      ["Export their statistics", save, "A row for each frame, as CSV."],
      ["Close the tracks", () => tracks.show(undefined)],
    );
  });
}
