/** Opens Tiled maps and floor plans, and asks for whatever else a map needs. */

import { baseName, MissingFileError } from "../../levels/files.ts";
import { NothingSolidError } from "../../levels/level.ts";
import { decodeText } from "../../scenes/text.ts";
import { element } from "../dom.ts";
import type { Page } from "../page.ts";
import { bytesOf, chooseFiles } from "./download.ts";

export const LEVEL_ENDINGS = ".tmx,.tmj,.json,.xml,.tsx,.tsj,.tx,.tj,.wkt,.txt";

interface Request {
  map: File;
  others: File[];
  solid?: string;
  /** The user has said that it is no mere area. */
  isPlan?: boolean;
}

/** The map that waits for a tileset or a template. */
let waiting: Request | undefined;

/** Whether a file is a level, or a tileset or template, by its name and by how it starts and ends. */
async function roleOf(file: File): Promise<"level" | "part" | undefined> {
  if (/\.(tmx|tmj|wkt)$/i.test(file.name)) return "level";
  if (/\.(tsx|tsj|tx|tj)$/i.test(file.name)) return "part";
  const text = await new Blob([file.slice(0, 4096), file.slice(-4096)]).text().catch(() => "");
  if (
    /<map[\s>]|"(orientation|layers)"\s*:\s*["[]/.test(text) &&
    !/"species"\s*:|"type"\s*:\s*"tileset"/.test(text)
  )
    return "level";
  if (/<(tileset|template)[\s>]|"tilecount"\s*:|"type"\s*:\s*"(tileset|template)"/.test(text)) return "part";
  return /^[\s"']*(SRID=\d+;\s*)?((MULTI)?POLYGON|GEOMETRYCOLLECTION)[ZM\s]*\(/im.test(text)
    ? "level"
    : undefined;
}

/**
 * Returns the files that it has dealt with. With `isLevel`, the first is taken to be a level all the same.
 * Of several polygons the largest is the floor plan, and the others are offered as areas within it.
 */
export async function openLevel(page: Page, files: File[], isLevel = false): Promise<File[]> {
  const roles = await Promise.all(files.map(roleOf));
  const parts = files.filter((_, index) => roles[index] === "part");
  const levels = files.filter((_, index) => roles[index] === "level");
  const [map = isLevel && parts.length === 0 ? files[0] : undefined, ...areas] =
    levels.length > 1 ? await (await loadAreas()).largestFirst(levels) : levels;
  if (map)
    await attempt(page, { map, others: files.filter((file) => file !== map && !areas.includes(file)) });
  else if (parts.length > 0 && waiting)
    await attempt(page, { ...waiting, others: [...waiting.others, ...files] });
  else if (parts.length > 0)
    page.sandbox.toasts.fail(
      new Error(`${parts[0].name} is only part of a level. Open it together with its map.`),
    );
  const used = [...parts, ...(map ? [map] : [])];
  for (const area of areas) if (await isOfferedAsArea(page, area).catch(() => false)) used.push(area);
  return used;
}

const loadAreas = (): Promise<typeof import("../tracks/areas.ts")> => import("../tracks/areas.ts");

async function isOfferedAsArea(page: Page, map: File): Promise<boolean> {
  if (!page.sandbox.settings.world.plan) return false;
  const openAsPlan = (): void => void attempt(page, { map, others: [], isPlan: true });
  return (await loadAreas()).offerAsArea(page, map.name, decodeText(await bytesOf(map)), openAsPlan);
}

async function attempt(page: Page, request: Request): Promise<void> {
  const {
    sandbox: { toasts },
    scenes,
    stage,
  } = page;
  const { map, others, solid } = request;
  waiting = undefined;
  toasts.dismiss("level");
  try {
    // Most visits open no level, and need none of its decoders.
    const { readLevel } = await import("../../levels/read-level.ts");
    const files = Object.fromEntries(
      await Promise.all(others.map(async (file) => [file.name, await bytesOf(file)])),
    );
    const level = readLevel(await bytesOf(map), { name: map.name, files, solid });
    if (level.world.plan && !request.isPlan && (await isOfferedAsArea(page, map))) return;
    if (!(await scenes.restartIn(level, map.name))) return;
    page.tracks.replay?.hideIfAimless();
    page.sandbox.brush.reset(page.sandbox.settings);
    stage.fit();
    toasts.say(`Restarted in ${map.name}.`, { label: "Undo", run: () => page.sandbox.revert("undo") });
  } catch (error) {
    if (error instanceof MissingFileError) askForFile(page, request, error);
    else if (error instanceof NothingSolidError && error.layers.length > 0)
      askForLayer(page, request, error.layers);
    else toasts.fail(error);
  }
}

function askForFile(page: Page, request: Request, { what, file }: MissingFileError): void {
  waiting = request;
  // Whatever it is called, the file that is chosen is the one that was asked for.
  const use = ([chosen, ...more]: File[]): Promise<void> =>
    attempt(page, {
      ...request,
      others: [...request.others, more.length > 0 ? chosen : new File([chosen], baseName(file)), ...more],
    });
  const choose = { label: "Choose it", run: () => chooseFiles(LEVEL_ENDINGS, use) };
  page.sandbox.toasts.insist(
    "level",
    `${request.map.name} needs the ${what} ${file}. Drop it here too.`,
    choose,
  );
}

function askForLayer(page: Page, request: Request, layers: readonly string[]): void {
  const list = element(
    "select",
    { ariaLabel: "Solid layer" },
    ...layers.map((name) => new Option(name, name)),
  );
  const use = { label: "Use it", run: () => attempt(page, { ...request, solid: list.value }) };
  const question = `Nothing in ${request.map.name} is solid. Which layer holds the walls?`;
  page.sandbox.toasts.insist("level", question, list, use);
}
