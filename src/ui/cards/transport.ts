/** The bar along the bottom: play, step, the timeline, speed, undo and help. */

import * as icons from "lucide";
import { withCommas } from "../../ecs/errors.ts";
import type { Part } from "../dom.ts";
import { dress, element, iconButton, setText } from "../dom.ts";
import { SPEEDS } from "../input/commands.ts";
import type { Command } from "../input/keyboard.ts";
import { actionOf } from "../input/keyboard.ts";
import type { Sandbox } from "../state/sandbox.ts";

export function createTransport(sandbox: Sandbox, commands: readonly Command[]): Part {
  const { player, engine } = sandbox;
  const keyButton = (icon: icons.IconNode, label: string, key: string): HTMLButtonElement =>
    iconButton(icon, label, () => actionOf(commands, key)?.(), key);
  const play = keyButton(icons.Pause, "Pause", "Space");
  const undo = keyButton(icons.Undo2, "Undo", "Ctrl+Z");
  const redo = keyButton(icons.Redo2, "Redo", "Ctrl+Shift+Z");

  const timeline = element("input", { type: "range", ariaLabel: "Timeline", title: "Drag back to rewind" });
  const time = element("output", { ariaLive: "off" });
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

  const bar = element(
    "div",
    { className: "transport card" },
    play,
    keyButton(icons.StepForward, "One step", "."),
    keyButton(icons.RotateCcw, "Restart", "R"),
    element("div", { className: "timeline" }, timeline, time),
    speed,
    undo,
    redo,
    document.fullscreenEnabled && keyButton(icons.Maximize, "Full screen", "F"),
    keyButton(icons.CircleHelp, "Help", "?"),
  );

  const refresh = (): void => {
    const { history, world, isSeeking } = sandbox;
    dress(play, player.isPaused ? icons.Play : icons.Pause, player.isPaused ? "Play" : "Pause", "Space");
    undo.disabled = history.stacks.undo.length === 0;
    redo.disabled = history.stacks.redo.length === 0;

    const end = Math.max(history.end, sandbox.horizon());
    // A range of no length would put the knob at the start.
    const range = { min: Math.min(history.start, end - 1), max: end };
    if (!isHeld && !isSeeking) Object.assign(timeline, range, { value: world.step });
    const share =
      (timeline.valueAsNumber - Number(timeline.min)) / (Number(timeline.max) - Number(timeline.min));
    timeline.style.setProperty("--share", `${100 * share}%`);
    const seconds = world.time.toFixed(1);
    setText(time, `${seconds} s · step ${withCommas(world.step)}`);
    timeline.ariaValueText = `${seconds} seconds`;

    const speeds = [...new Set([...SPEEDS, engine.timeScale])].sort((first, second) => first - second);
    if (`${[...speed.options].map(({ value }) => value)}` !== `${speeds}`)
      speed.replaceChildren(...speeds.map((each) => new Option(`${each}×`, `${each}`)));
    if (speed.value !== `${engine.timeScale}`) speed.value = `${engine.timeScale}`;
  };
  return { element: bar, refresh };
}
