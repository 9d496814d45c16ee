import { inWords } from "../../ecs/parameters.ts";
import { clamp, type Point } from "../../math/plane.ts";
import { cssColor, themedColor } from "../../render/colors.ts";
import type { ArrowLabel } from "../../render/inspection.ts";
import { element, readable, setText } from "../dom.ts";
import { currentTheme } from "../state/theme.ts";

const LINE_PIXELS = 18;
const CHARACTER_PIXELS = 7;
const TEXT_CONTRAST = 4.5;

/** Fills `holder` with the names at the tips of the inspected agent's arrows. */
export function showArrowLabels(holder: HTMLElement, arrows: readonly ArrowLabel[], agent: Point): void {
  const { children } = holder;
  while (children.length > arrows.length) children[children.length - 1].remove();
  while (children.length < arrows.length) holder.append(element("span"));

  // Labels on one side of the agent are pushed down until they no longer overlap.
  const floors = { left: -Infinity, right: -Infinity };
  const downward = arrows.toSorted((first, second) => first.y - second.y);
  for (const [index, { name, size, color, x, y }] of downward.entries()) {
    const side = x < 0 ? "left" : "right";
    floors[side] = Math.max(y, floors[side] + LINE_PIXELS);
    const label = children[index] as HTMLElement;
    setText(label, `${inWords(name)} ${readable(size < 0.005 ? 0 : size)}`);
    label.style.color = cssColor(themedColor(color, currentTheme(), TEXT_CONTRAST));
    // Kept within the window, by a width that is guessed, since measuring it would force a layout.
    const width = (label.textContent?.length ?? 0) * CHARACTER_PIXELS;
    const across = x < 0 ? clamp(agent.x + x, width, innerWidth) : clamp(agent.x + x, 0, innerWidth - width);
    label.style.visibility = agent.x < 0 || agent.x > innerWidth ? "hidden" : "";
    label.style.transform = `translate(${Math.round(across)}px, ${Math.round(agent.y + floors[side])}px) translate(${x < 0 ? -100 : 0}%, -50%)`;
  }
}
