/** Opens track files, and asks for what they do not say. It is loaded with the first of them. */

import { countOf } from "../../ecs/entities.ts";
import { fittedLevel, suits } from "../../tracks/fitted-level.ts";
import { readTrackFile, startsAsTracks } from "../../tracks/reading/index.ts";
import { type Calibration, calibrate, lacksRate, summarize, type TrackFile } from "../../tracks/recording.ts";
import { LENGTH_UNITS } from "../../tracks/units.ts";
import { element } from "../dom.ts";
import type { Page } from "../page.ts";
import { type Cast, isAimless, Replay } from "./replay.ts";

export interface TrackChoices extends Calibration {
  columns?: string[];
  cast?: Cast;
}

const PIECE_BYTES = 1 << 18;
const TOPIC = "tracks";

async function* piecesOf(file: File, onProgress?: (share: number) => void): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < file.size; start += PIECE_BYTES) {
    onProgress?.(start / file.size);
    yield new Uint8Array(await file.slice(start, start + PIECE_BYTES).arrayBuffer());
  }
}

export function isTrackFile(file: File): Promise<boolean> {
  return startsAsTracks(piecesOf(file));
}

/** A file that is refused leaves all as it was. */
export async function openTracks(page: Page, file: File, choices: TrackChoices = {}): Promise<void> {
  const { toasts, settings } = page.sandbox;
  let isCancelled = false;
  const cancel = (): void => {
    isCancelled = true;
  };
  const task = toasts.task(`Reading ${file.name}`, { label: "Cancel", run: cancel });
  const showProgress = (share: number): void => {
    if (isCancelled) throw new Error("Cancelled");
    task.update(share);
  };
  try {
    const read = await readTrackFile(piecesOf(file, showProgress), file.name, choices.columns);
    toasts.dismiss("error");
    const fps = choices.fps ?? (read.format === "parvi" ? 1 / settings.world.dt : undefined);
    if (fps === undefined && lacksRate(read)) ask(page, read, choices);
    else await show(page, read, { ...choices, fps });
  } catch (error) {
    if (!isCancelled) toasts.fail(error);
  } finally {
    task.close();
  }
}

/** Has the user give the frame rate and the unit, as far as the file does not. */
function ask(page: Page, file: TrackFile, choices: TrackChoices): void {
  const { toasts } = page.sandbox;
  const rate = element("input", {
    type: "text",
    inputMode: "decimal",
    ariaLabel: "Frames a second",
    value: `${choices.fps ?? ""}`,
  });
  rate.style.width = "60px";
  const units = LENGTH_UNITS.map((name) => new Option(`in ${name}`, name, false, name === choices.unit));
  const unit = element("select", { ariaLabel: "Unit" }, new Option("unit as given", ""), ...units);
  const run = (): void => {
    const fps = lacksRate(file) ? Number(rate.value.replace(",", ".")) : undefined;
    const answers = { ...choices, fps, unit: unit.value || undefined };
    if (fps !== undefined && !(fps > 0 && fps < Infinity)) ask(page, file, { ...answers, fps: undefined });
    else show(page, file, answers).catch(toasts.fail);
  };
  const question = lacksRate(file)
    ? `How many frames a second is ${file.name}?`
    : `What unit is ${file.name} in?`;
  const fields = [...(lacksRate(file) ? [rate] : []), ...(file.unit ? [] : [unit])];
  toasts.insist(TOPIC, question, ...fields, { label: "Play it", run });
  rate.onkeydown = ({ key }) => {
    if (key === "Enter") run();
  };
  fields[0].focus();
}

async function show(page: Page, file: TrackFile, choices: TrackChoices): Promise<void> {
  const { sandbox, scenes, stage, tracks } = page;
  const { toasts } = sandbox;
  const recording = calibrate(file, choices);

  const fit = async (): Promise<void> => {
    if (await scenes.restartIn(fittedLevel(recording), file.name)) stage.fit();
  };
  const isSuited = suits(recording, sandbox.settings.world);
  // A world that has been built, or that lies on a plan, is not replaced unasked.
  const isRefitted = !isSuited && !sandbox.settings.world.plan && countOf(sandbox.world, "obstacles") === 0;
  const replay = new Replay(
    sandbox,
    recording,
    choices.cast ?? (isRefitted || isAimless(sandbox) ? "none" : "scene"),
    choices,
  );
  const canChange = lacksRate(file) || !file.unit;
  tracks.show(replay, canChange ? () => ask(page, file, { ...choices, cast: replay.cast }) : undefined);
  toasts.dismiss(TOPIC);
  if (isRefitted) await fit();
  else await scenes.restart();

  const notes = [
    `${file.name}: ${summarize(recording)}.`,
    replay.cast === "none" && "The Tracks folder can add the model's agents.",
    !file.hasHeader && "Its columns are taken as id, frame, x, y.",
    !recording.unit && file.format !== "parvi" && "Its lengths are taken as given.",
  ];
  const text = notes.filter(Boolean).join(" ");
  if (isSuited || isRefitted)
    toasts.say(
      `${text} Restarted${isRefitted ? " in a world that fits" : ""}.`,
      { label: "Undo", run: () => undo(page) },
      TOPIC,
    );
  else
    toasts.insist(
      TOPIC,
      `${text} They do not fit this world. Check their unit under Tracks, or drop their floor plan.`,
      { label: "Fit the world", run: () => fit().catch(toasts.fail) },
    );
}

function undo({ tracks, sandbox }: Page): void {
  tracks.show(undefined);
  sandbox.revert("undo");
}
