import { baseName, MissingFileError } from "../../levels/files.ts";
import { NothingSolidError } from "../../levels/level.ts";
import { decodeText } from "../../scenes/text.ts";
import { element } from "../dom.ts";
import type { Page } from "../page.ts";
import { bytesOf, chooseFiles } from "./download.ts";

/** Opens Tiled maps and floor plans, and asks for whatever else a map needs. */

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

/** False if none of the files has to do with a level. With `isLevel`, the first is taken to be one all the same. */
export async function openLevel(page: Page, files: File[], isLevel = false): Promise<boolean> {
  const roles = await Promise.all(files.map(roleOf));
  const hasParts = roles.includes("part");
  const map = files[roles.indexOf("level")] ?? (isLevel && !hasParts ? files[0] : undefined);
  if (map) await attempt(page, { map, others: files.filter((file) => file !== map) });
  else if (hasParts && waiting) await attempt(page, { ...waiting, others: [...waiting.others, ...files] });
  else if (hasParts)
    page.sandbox.toasts.fail(
      new Error(`${files[0].name} is only part of a level. Open it together with its map.`),
    );
  return map !== undefined || hasParts;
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
    if (level.world.plan && page.sandbox.settings.world.plan && !request.isPlan) {
      const { offerAsArea } = await import("../tracks/areas.ts");
      const openAsPlan = (): void => void attempt(page, { ...request, isPlan: true });
      if (offerAsArea(page, map.name, decodeText(await bytesOf(map)), openAsPlan)) return;
    }
    if (!(await scenes.restartIn(level, map.name))) return;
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
  page.sandbox.toasts
    .insist("level", `Nothing in ${request.map.name} is solid. Which layer holds the walls?`, use)
    .firstChild?.after(list);
}
