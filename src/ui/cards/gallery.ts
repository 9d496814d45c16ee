/** The presets as pictures, by subject. */

import type { Theme } from "../../render/colors.ts";
import { presetNames, presetScene } from "../../scenes/presets.ts";
import { button, element, section, showDialog } from "../dom.ts";
import type { Page } from "../page.ts";

import { paintThumbnails, THUMBNAIL } from "./thumbnails.ts";

const SUBJECTS: Record<string, string[]> = {
  "Flocks and schools": ["flock", "murmuration", "aviary", "fish-tank", "obstacle-pen", "formation"],
  "Hunters and hunted": ["predator-hunt", "food-chain", "hide-and-seek"],
  "Crowds and routes": ["commute", "maze", "crossing", "evacuation"],
  Lessons: ["three-rules", "order-from-noise", "door"],
  "Worlds that run themselves": ["ecosystem", "sheepdog"],
  "Models from papers": ["vicsek", "milling", "stormi"],
};
/** For any preset that is not named above. */
const OTHERS = "Steering, and scenes of your own";

/** Each is painted once for each theme in the life of the page. */
const THUMBNAILS = { dark: createCache(), light: createCache() };
let painting = Promise.resolve();

function createCache(): Record<"pictures" | "waiting", Map<string, HTMLCanvasElement>> {
  return { pictures: new Map(), waiting: new Map() };
}

function pictureOf(preset: string, theme: Theme): HTMLCanvasElement {
  const { pictures, waiting } = THUMBNAILS[theme];
  const known = pictures.get(preset);
  if (known) return known;
  const canvas = element("canvas", { ...THUMBNAIL, className: "picture" });
  pictures.set(preset, canvas);
  waiting.set(preset, canvas);
  return canvas;
}

export function showGallery({ scenes, sandbox }: Page): void {
  const { theme } = sandbox.view;
  const { waiting } = THUMBNAILS[theme];
  const tile = (picture: HTMLElement, title: string, line: string, open: () => unknown): HTMLElement => {
    const made = button("", () => {
      dialog.close();
      open();
    });
    picture.ariaHidden = "true";
    made.append(picture, element("b", {}, title), element("span", {}, line));
    return made;
  };
  const presetTile = (preset: string): HTMLElement => {
    const { name = preset, description = "" } = presetScene(preset);
    const made = tile(pictureOf(preset, theme), name, description, () => scenes.openPreset(preset));
    made.autofocus = preset === scenes.preset;
    return Object.assign(made, { value: preset, ariaCurrent: String(made.autofocus) });
  };
  const group = (subject: string, tiles: HTMLElement[]): HTMLElement =>
    section(subject, element("div", { className: "tiles" }, ...tiles));

  const named = Object.values(SUBJECTS).flat();
  const plus = element("i", { className: "picture" }, "+");
  const dialog = showDialog(
    { className: "gallery", label: "Gallery", heading: "Parvi" },
    element("p", {}, "A flocking and steering sandbox. Pick a scene, then change anything in it."),
    ...Object.entries(SUBJECTS).map(([subject, presets]) => group(subject, presets.map(presetTile))),
    group(OTHERS, [
      ...presetNames.filter((preset) => !named.includes(preset)).map(presetTile),
      tile(plus, "Blank scene", "An empty world with one species.", () => scenes.openBlank()),
    ]),
  );
  // The scene behind waits, which leaves the processor to the pictures.
  painting = painting
    .then(async () => {
      if (waiting.size > 0 && dialog.open)
        await sandbox.player.hold(() => paintThumbnails(waiting, theme, () => dialog.open));
    })
    .catch(sandbox.toasts.fail);
}
