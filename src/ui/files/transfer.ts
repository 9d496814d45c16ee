/** Scenes and obstacle lists in and out of the page: files, drops and links. */

import { countOf } from "../../ecs/entities.ts";
import { unlessThrown, withCommas } from "../../ecs/errors.ts";
import { readObstacleList, writeObstacleList } from "../../scenes/obstacle-list/index.ts";
import { readSceneFile, writeSceneFile } from "../../scenes/scene-file.ts";
import { writeLink } from "../../scenes/share-link.ts";
import { decodeText } from "../../scenes/text.ts";
import { add, removeAll } from "../../simulation/edits/entity-edits.ts";
import { entriesOf } from "../../simulation/reports/entries.ts";
import { element } from "../dom.ts";
import { noteNeededRules, openWithRules } from "../editor/offers.ts";
import { openEditor } from "../editor/open.ts";
import type { Page } from "../page.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { bytesOf, download, fileName } from "./download.ts";
import { embedded } from "./embedded.ts";
import { openLevel } from "./levels.ts";
import { readPluginFile } from "./plugin-text.ts";
import { findTrackFile, openTracks } from "./tracks.ts";

/** With more agents than this, a link cannot hold the present moment, so it is not even tried. */
const MAX_AGENTS_IN_A_LINK = 100_000;

export function saveScene(page: Page): void {
  const { sandbox, scenes } = page;
  const save = (): void => {
    download(writeSceneFile(scenes.savedScene()), fileName(sandbox, ".json"));
    noteLaterEdits(sandbox);
    noteNeededRules(sandbox, page.rules.needed, "file");
  };
  sandbox.between(save).catch(sandbox.toasts.fail);
}

/** For whatever keeps the moment that is shown. */
export function noteLaterEdits(sandbox: Sandbox): void {
  if (!sandbox.history.hasLaterEdits) return;
  const goOn = {
    label: "Go to the end",
    run: () => sandbox.seek(sandbox.history.end).catch(sandbox.toasts.fail),
  };
  sandbox.toasts.say("That holds this moment, without what you built later on the timeline.", goOn, "later");
}

/** Takes the scene out of an exported file. None of the file's code runs unless the user applies it. */
async function openExported({ sandbox, scenes, rules }: Page, file: File): Promise<void> {
  const html = new DOMParser().parseFromString(decodeText(await bytesOf(file)), "text/html");
  const [value, plugins] =
    unlessThrown(() => [embedded("scene", html), embedded("plugins", html)] as const) ?? [];
  if (!plugins) throw new Error(`${file.name} holds no scene: it is not a page that Parvi exported.`);
  if (plugins.length > 1)
    throw new Error(`${file.name} has several plugins, so it opens only by itself. Double-click it.`);
  await openWithRules(sandbox, rules, plugins[0], (registry) =>
    scenes.open(async () => ({ value, locate: () => file.name, registry })),
  );
}

/** With `asks`, obstacles that are there already are not replaced unless the user says so. */
export async function importObstacles({ sandbox }: Page, file: File, asks = false): Promise<void> {
  const { toasts } = sandbox;
  try {
    const obstacles = readObstacleList(await bytesOf(file), file.name);
    const count = withCommas(obstacles.length);
    const take = (replaces: boolean): Promise<void> =>
      sandbox
        .edit("import obstacles", (transaction) => {
          if (replaces) removeAll(transaction, "obstacles");
          add(transaction, { obstacles });
        })
        .then(() => toasts.say(`Obstacles read from ${file.name}: ${count}`), toasts.fail);
    for (const topic of ["error", "obstacles"]) toasts.dismiss(topic);
    if (!asks || countOf(sandbox.world, "obstacles") === 0) return await take(true);
    toasts.insist(
      "obstacles",
      `${file.name} reads as a list of obstacles: ${count}.`,
      { label: "Add them", run: () => take(false) },
      { label: "Replace the scene's", run: () => take(true) },
    );
  } catch (error) {
    toasts.fail(error);
  }
}

export function exportObstacles({ sandbox }: Page): void {
  const list = (): string => writeObstacleList(entriesOf(sandbox.world, "obstacles"));
  sandbox.between(() => download([list()], fileName(sandbox, "-obstacles.txt"))).catch(sandbox.toasts.fail);
}

export function acceptDrops(page: Page): void {
  const { classList } = document.body;
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    classList.add("dropping");
  });
  addEventListener("dragleave", () => classList.remove("dropping"));
  addEventListener("drop", (event) => {
    classList.remove("dropping");
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    void openFiles(page, files);
  });
}

/** Opens each file as what it is, whether it was dropped or chosen. */
export async function openFiles(page: Page, files: File[]): Promise<void> {
  if (page.stage.isBenchmarking) return page.sandbox.toasts.say("Wait for the benchmark, or cancel it.");
  const plugins = files.filter(({ name }) => /\.m?js$/i.test(name));
  for (const file of plugins)
    await readPluginFile(file).then((text) => openEditor(page, text), page.sandbox.toasts.fail);
  const rest = files.filter((file) => !plugins.includes(file));
  const tracks = await findTrackFile(rest);
  const others = rest.filter((file) => file !== tracks);
  const used = await openLevel(page, others);
  const unused = others.filter((file) => !used.includes(file));
  if (used.length === 0 && unused.length > 0) await openSceneOrList(page, unused.shift() as File);
  // A map's pictures are often dropped with it.
  const names = unused.filter(({ type }) => !type.startsWith("image/")).map(({ name }) => name);
  if (names.length > 0)
    page.sandbox.toasts.insist("unused", `Not opened: ${names.join(", ")}. Open each by itself.`);
  // Last, since they are laid over whatever came with them.
  if (tracks) await openTracks(page, tracks);
  // The messages since must not hide a question that is still to be answered.
  page.sandbox.toasts.raise("area ");
}

/** A file that is no level and holds no tracks is a scene if it is named or starts like JSON, and else an obstacle list. */
async function openSceneOrList(page: Page, file: File): Promise<void> {
  if (/\.html?$/i.test(file.name)) return openExported(page, file).catch(page.sandbox.toasts.fail);
  const head = file.slice(0, 4096);
  const start = await head.text().catch(() => "");
  if (/\.json[c5]?$/i.test(file.name) || /\{[\s\0]*["/]/.test(start))
    await page.scenes.open(async () => readSceneFile(await bytesOf(file), file.name));
  else await importObstacles(page, file, true);
}

/** This page's address, with a scene's fragment in place of whatever it asks for now. */
export function linkTo(fragment: string): string {
  return location.href.split(/[?#]/)[0] + fragment;
}

export async function shareLink(page: Page, what: "moment" | "start"): Promise<void> {
  const { sandbox, scenes } = page;
  const { toasts } = sandbox;
  const isListable = countOf(sandbox.world, "agents") <= MAX_AGENTS_IN_A_LINK;
  const scene =
    what === "start"
      ? await sandbox.asBuilt(() => scenes.startScene().scene)
      : isListable && (await sandbox.between(() => scenes.savedScene()));
  // A moment that fits only without its start is still worth sharing.
  const fragment =
    scene && ((await writeLink(scene)) ?? (scene.start && (await writeLink({ ...scene, start: undefined }))));
  if (!fragment) {
    const save = { label: "Save file", run: () => saveScene(page) };
    const toStart = { label: "Link to the start", run: () => shareLink(page, "start").catch(toasts.fail) };
    toasts.insist(
      "link",
      `This ${what} is too large for a link.`,
      what === "moment" ? toStart : undefined,
      save,
    );
    return;
  }
  if (what === "moment") noteLaterEdits(sandbox);
  const link = linkTo(fragment);
  let words = "Link copied";
  try {
    await navigator.clipboard.writeText(link);
  } catch {
    words = "Copy this link";
  }
  const field = element("input", { type: "text", readOnly: true, value: link, ariaLabel: "Share link" });
  field.onfocus = () => field.select();
  toasts.insist("link", `${words} (${withCommas(link.length)} characters)`, field);
  const needed = what === "start" ? await sandbox.asBuilt(() => page.rules.needed) : page.rules.needed;
  noteNeededRules(sandbox, needed, "link");
}
