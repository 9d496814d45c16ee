/** The bar along the bottom: play and restart, and the rest when it applies or is asked for. */

import * as icons from "lucide";
import { withCommas } from "../../ecs/errors.ts";
import type { Part } from "../dom.ts";
import { element, iconButton, setIcon, setText } from "../dom.ts";
import { SPEEDS } from "../input/commands.ts";
import type { Command } from "../input/keyboard.ts";
import { actionOf } from "../input/keyboard.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { currentTheme } from "../state/theme.ts";

export function createTransport(sandbox: Sandbox, commands: readonly Command[]): Part {
  const { player, engine } = sandbox;
  const keyButton = (icon: icons.IconNode, label: string, key: string): HTMLButtonElement =>
    iconButton(icon, label, () => actionOf(commands, key)?.(), key);
  const play = keyButton(icons.Pause, "Pause", "Space");
  const undo = keyButton(icons.Undo2, "Undo", "Ctrl+Z");
  const redo = keyButton(icons.Redo2, "Redo", "Ctrl+Shift+Z");

  const timeline = element("input", { type: "range", ariaLabel: "Timeline", title: "Drag back to rewind" });
  const [clock, stepCount] = [element("span"), element("span")];
  const time = element("output", { ariaLive: "off" }, clock, stepCount);
  let isHeld = false;
  timeline.oninput = () => {
    isHeld = true;
    sandbox.seek(timeline.valueAsNumber).catch(sandbox.toasts.fail);
  };
  for (const type of ["change", "pointerup", "blur"])
    timeline.addEventListener(type, () => {
      isHeld = false;
    });

  const speed = element("select", { ariaLabel: "Speed", title: "Slow motion and fast forward ([ and ])" });
  speed.onchange = () => {
    engine.timeScale = Number(speed.value);
  };

  const step = keyButton(icons.StepForward, "One step", ".");
  const fullScreen = document.fullscreenEnabled && keyButton(icons.Maximize, "Full screen", "F");
  const extras = element("div", { className: "timeline card" }, step, timeline, time, speed, fullScreen);
  /** Whether the user has asked to have everything shown, or put away. */
  let choice: boolean | undefined;
  const more = iconButton(icons.Clock, "More time options", () => {
    choice = more.ariaExpanded !== "true";
  });
  const restart = keyButton(icons.RotateCcw, "Restart", "R");
  const theme = keyButton(icons.Sun, "Light theme", "D");
  const help = keyButton(icons.CircleHelp, "Help", "?");
  const parts = element(
    "div",
    { className: "transport-parts" },
    element("div", { className: "transport card" }, play, restart, more, undo, redo),
    extras,
    element("div", { className: "page-buttons card" }, theme, help),
  );

  let usualSpeed = engine.timeScale;
  sandbox.onLoad.add(() => {
    usualSpeed = engine.timeScale;
  });
  let didApply = false;
  const showWhatApplies = (): void => {
    const { history, world } = sandbox;
    const applies = player.isPaused || world.step < history.end || engine.timeScale !== usualSpeed;
    // What was put away comes back with the next pause.
    if (applies !== didApply && choice === false) choice = undefined;
    didApply = applies;
    const isExpanded = choice ?? applies;
    more.ariaExpanded = String(isExpanded);
    const hasEdits = history.stacks.undo.length + history.stacks.redo.length > 0;
    // Hiding the control that has the focus would lose the keyboard's place.
    const show = (part: HTMLElement, isNeeded = false): void => {
      part.hidden = !(isExpanded || isNeeded || part.contains(document.activeElement));
    };
    show(extras);
    for (const part of [undo, redo]) show(part, hasEdits);
  };

  const refresh = (): void => {
    const { history, world, isSeeking } = sandbox;
    showWhatApplies();
    setIcon(play, player.isPaused ? icons.Play : icons.Pause, player.isPaused ? "Play" : "Pause", "Space");
    if (currentTheme() === "dark") setIcon(theme, icons.Sun, "Light theme", "D");
    else setIcon(theme, icons.Moon, "Dark theme", "D");
    undo.disabled = history.stacks.undo.length === 0;
    redo.disabled = history.stacks.redo.length === 0;

    const end = Math.max(history.end, sandbox.minTimelineEnd());
    // A range of no length would put the knob at the start.
    const range = { min: Math.min(history.start, end - 1), max: end };
    if (!isHeld && !isSeeking) Object.assign(timeline, range, { value: world.step });
    const share =
      (timeline.valueAsNumber - Number(timeline.min)) / (Number(timeline.max) - Number(timeline.min));
    timeline.style.setProperty("--share", `${100 * share}%`);
    const seconds = world.time.toFixed(1);
    setText(clock, `${seconds} s`);
    setText(stepCount, ` · step ${withCommas(world.step)}`);
    timeline.ariaValueText = `${seconds} seconds`;

    const speeds = [...new Set([...SPEEDS, engine.timeScale])].sort((first, second) => first - second);
    if (`${[...speed.options].map(({ value }) => value)}` !== `${speeds}`)
      speed.replaceChildren(...speeds.map((each) => new Option(`${each}×`, `${each}`)));
    if (speed.value !== `${engine.timeScale}`) speed.value = `${engine.timeScale}`;
  };
  return { element: parts, refresh };
}
