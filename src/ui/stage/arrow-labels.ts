import { inWords } from "../../ecs/parameters.ts";
import type { Point } from "../../math/plane.ts";
import { cssColor, themedColor } from "../../render/colors.ts";
import type { ArrowLabel } from "../../render/inspection.ts";
import { element, readable, setText } from "../dom.ts";
import { currentTheme } from "../state/theme.ts";
import type { Edges } from "./layout.ts";

const LINE_PIXELS = 18;
const TEXT_CONTRAST = 4.5;

/** Fills `holder` with the names at the tips of the inspected agent's arrows. */
export function showArrowLabels(
  holder: HTMLElement,
  arrows: readonly ArrowLabel[],
  agent: Point,
  { left, right, bottom }: Edges,
): void {
  const { children } = holder;
  while (children.length > arrows.length) children[children.length - 1].remove();
  while (children.length < arrows.length) holder.append(element("span"));

  // Labels on one side of the agent are pushed down until they no longer overlap.
  const floors = { left: -Infinity, right: -Infinity };
  const downward = arrows.toSorted((first, second) => first.y - second.y);
  for (const [index, { name, size, color, x, y }] of downward.entries()) {
    const side = x < 0 ? "left" : "right";
    const toCome = downward.slice(index).filter((other) => other.x < 0 === x < 0).length;
    const lowest = bottom - agent.y - (toCome - 0.5) * LINE_PIXELS;
    floors[side] = Math.min(Math.max(y, floors[side] + LINE_PIXELS), lowest);
    const label = children[index] as HTMLElement;
    setText(label, `${inWords(name)} ${readable(size < 0.005 ? 0 : size)}`);
    label.style.color = cssColor(themedColor(color, currentTheme(), TEXT_CONTRAST));
    // 100% is the label's own width, so it is kept in sight without being measured.
    const across = `clamp(${left}px, ${Math.round(agent.x + x)}px - ${x < 0 ? 100 : 0}%, ${right}px - 100%)`;
    label.style.visibility = agent.x < left || agent.x > right || agent.y > bottom ? "hidden" : "";
    label.style.transform = `translate(${across}, calc(${Math.round(agent.y + floors[side])}px - 50%))`;
  }
}
