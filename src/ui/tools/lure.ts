import { Magnet } from "lucide";
import type { Point } from "../../math/plane.ts";
import type { Tool } from "./tool.ts";

const LURE_PIXELS = 170;
const TAKEOVER_PIXELS = 14;

/** A click draws them in for this long, or nothing would be seen of it. */
const MIN_LURE_MS = 1500;
/** Lets go of a lure that outlasts its click. */
let endLingering: (() => void) | undefined;

export const lureTool: Tool = {
  name: "Lure",
  key: "L",
  icon: Magnet,
  hint: "Click or hold to draw agents in, or to scare them off. Shift does the opposite.",
  hintIn: ({ page: { player } }) => player && `Hold to steer the ${player} yourself. Let go to hand it back.`,
  begin(sandbox, { point, shiftKey }) {
    const takesOver = sandbox.settings.page.player;
    const radius = (takesOver ? TAKEOVER_PIXELS : LURE_PIXELS) / sandbox.view.camera.zoom;
    const scares = !takesOver && sandbox.brush.lureScares !== shiftKey;
    const put = (at: Point | null): void =>
      sandbox.attempt(null, (transaction) =>
        transaction.apply({ type: "lure", lure: at && { ...at, radius, scares, takesOver } }),
      );
    endLingering?.();
    put(point);
    const pressedAt = performance.now();
    const release = (): void => {
      const left = takesOver || !sandbox.player.isRunning ? 0 : MIN_LURE_MS - (performance.now() - pressedAt);
      const timer = setTimeout(() => endLingering?.(), left);
      const end = (): void => {
        clearTimeout(timer);
        endLingering = undefined;
        sandbox.onLeave.delete(end);
        put(null);
      };
      endLingering = end;
      sandbox.onLeave.add(end);
      if (left <= 0) end();
    };
    return { drag: put, release };
  },
};
