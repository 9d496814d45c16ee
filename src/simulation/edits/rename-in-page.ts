import type { SettingsDraft } from "../../scenes/check-scene.ts";
import { splitPath } from "../../scenes/paths.ts";
import type { Presentation } from "../../settings/settings.ts";

/** A scene's `page`, with a species' new name wherever it had the old one. */
export function pageWithName(
  scene: Pick<SettingsDraft, "species" | "page">,
  from: string,
  to: string,
): Presentation {
  const inPath = (path: string): string => {
    const [root, name, ...rest] = splitPath(scene, path);
    return root === "species" && name === from ? [root, to, ...rest].join(".") : path;
  };
  const inFigure = (figure: string): string => inPath(`species.${figure}`).slice("species.".length);
  const { featured, player, until, experiment, lesson } = scene.page;
  const inPin = (path: string): string => {
    const place = splitPath(scene, path);
    const isPrey = place[0] === "species" && place[2] === "hunts" && place.slice(3).join(".") === from;
    return isPrey ? [...place.slice(0, 3), to].join(".") : inPath(path);
  };
  return {
    ...scene.page,
    ...(lesson && {
      lesson: { ...lesson, controls: lesson.controls.map((pin) => ({ ...pin, path: inPin(pin.path) })) },
    }),
    ...(featured && { featured: featured.map(inPath) }),
    ...(player === from && { player: to }),
    ...(until && { until: inFigure(until) }),
    ...(experiment && {
      experiment: {
        ...experiment,
        vary: experiment.vary.map((varied) => ({ ...varied, path: inPath(varied.path) })),
        outcome: inFigure(experiment.outcome),
      },
    }),
  };
}
