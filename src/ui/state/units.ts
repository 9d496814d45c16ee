/** Parameters are declared in pixels. A scene in another unit gets its labels, and sliders to suit its size. */

import type { Parameter } from "../../ecs/parameters.ts";
import { type Settings, WORLD } from "../../settings/settings.ts";

/** The side of a square as large as the world that the sliders were made for. */
const USUAL_SIDE = Math.sqrt(WORLD.width.default * WORLD.height.default);

export function unitOf({ world }: Settings): string {
  return world.unit ?? "px";
}

export function inUnits<Given extends Parameter>(settings: Settings, parameter: Given): Given {
  const unit = unitOf(settings);
  if (unit === "px" || !("slider" in parameter) || !parameter.unit?.includes("px")) return parameter;
  const scale =
    "spans" in parameter ? 1 : Math.sqrt(settings.world.width * settings.world.height) / USUAL_SIDE;
  const slider = parameter.slider.map((end) => (scale === 1 ? end : Number((end * scale).toPrecision(1))));
  return { ...parameter, unit: parameter.unit.replace("px", () => unit), slider };
}

/** A length for a new thing, such as a target's radius, that suits the scene as so many pixels suit the usual one. */
export function suitedLength(settings: Settings, pixels: number): number {
  const { width, height } = settings.world;
  return Number(((pixels * Math.sqrt(width * height)) / USUAL_SIDE).toPrecision(2));
}
