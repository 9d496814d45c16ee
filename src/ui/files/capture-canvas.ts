/** A canvas that holds the part of the view that shows the world, with the force labels written in. */

import { clamp } from "../../math/plane.ts";
import { cssColor, STAGE } from "../../render/colors.ts";
import { element } from "../dom.ts";
import type { Sandbox } from "../state/sandbox.ts";

interface CaptureCanvas {
  readonly canvas: HTMLCanvasElement;
  /** Copies the view, which must have been drawn in this very frame. */
  copyView(): void;
}

/** In CSS pixels. The whole view if the world has no edge, goes on across it, or is out of sight. */
function frameOf({ view, settings }: Sandbox): DOMRect {
  const { camera } = view;
  const { left, top, right, bottom } = camera.visiblePart(settings.world);
  return settings.world.border === "open" || view.isTiled || right - left < 2 || bottom - top < 2
    ? new DOMRect(0, 0, camera.width, camera.height)
    : new DOMRect(left, top, right - left, bottom - top);
}

export function createCaptureCanvas(sandbox: Sandbox): CaptureCanvas {
  const { x, y, width, height } = frameOf(sandbox);
  const density = devicePixelRatio;
  // Video encoders want even sizes.
  const [across, down] = [width, height].map((size) => 2 * Math.ceil((size * density) / 2 - 0.5) || 2);
  const canvas = element("canvas", { width: across, height: down });
  const context = canvas.getContext("2d", { alpha: false });
  const copyView = (): void => {
    if (!context) return;
    context.resetTransform();
    context.drawImage(sandbox.view.canvas, -Math.round(x * density), -Math.round(y * density));
    context.scale(density, density);
    context.textBaseline = "middle";
    for (const label of document.querySelectorAll(".arrow-labels span")) {
      const { color, fontWeight, fontSize, fontFamily, visibility } = getComputedStyle(label);
      if (visibility === "hidden") continue;
      const box = label.getBoundingClientRect();
      const left = clamp(box.x - x, 0, width - box.width);
      const middle = clamp(box.y - y, 0, height - box.height) + box.height / 2;
      context.font = `${fontWeight} ${fontSize} ${fontFamily}`;
      context.fillStyle = color;
      context.strokeStyle = cssColor(sandbox.view.pen.scheme.color(STAGE.floor));
      context.lineWidth = 3;
      context.lineJoin = "round";
      context.strokeText(label.textContent ?? "", left, middle);
      context.fillText(label.textContent ?? "", left, middle);
    }
  };
  return { canvas, copyView };
}
