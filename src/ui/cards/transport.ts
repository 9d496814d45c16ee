/** The bar along the bottom: play, step, the timeline, speed, undo and help. */
import { CircleHelp, Maximize, Pause, Play, Redo2, RotateCcw, StepForward, Undo2 } from "lucide";
import { withCommas } from "../../ecs/scene-error.ts";
import { dress, element, iconButton, setText } from "../dom.ts";
import { SPEEDS, toggleFullScreen } from "../input/commands.ts";
import type { Page } from "../page.ts";

export class Transport {
  readonly element = element("div", { className: "transport card" });

  private readonly play: HTMLButtonElement;
  private readonly undo: HTMLButtonElement;
  private readonly redo: HTMLButtonElement;
  private readonly timeline = element("input", {
    type: "range",
    ariaLabel: "Timeline",
    title: "Drag back to rewind",
  });
  private readonly time = element("output", { ariaLive: "off" });
  private readonly speed = element("select", {
    ariaLabel: "Speed",
    title: "Slow motion and fast forward ([ and ])",
  });
  private isHeld = false;

  constructor(
    private readonly page: Page,
    showHelp: () => void,
  ) {
    const { sandbox, scenes } = page;
    const { player, engine } = sandbox;
    const { timeline, speed } = this;
    this.play = iconButton(Pause, "Pause", "Space", () =>
      Object.assign(player, { isPaused: !player.isPaused }),
    );
    this.undo = iconButton(Undo2, "Undo", "Ctrl+Z", () => sandbox.revert("undo"));
    this.redo = iconButton(Redo2, "Redo", "Ctrl+Shift+Z", () => sandbox.revert("redo"));
    timeline.oninput = () => {
      this.isHeld = true;
      sandbox.seek(timeline.valueAsNumber).catch(sandbox.toasts.fail);
    };
    timeline.onchange =
      timeline.onpointerup =
      timeline.onblur =
        () => {
          this.isHeld = false;
        };
    speed.onchange = () => {
      engine.timeScale = Number(speed.value);
    };
    const fullScreen = iconButton(Maximize, "Full screen", "F", toggleFullScreen);
    fullScreen.hidden = !document.fullscreenEnabled;
    this.element.append(
      this.play,
      iconButton(StepForward, "One step", ".", () => player.advance("step")),
      iconButton(RotateCcw, "Restart", "R", () => scenes.restart()),
      element("div", { className: "timeline" }, timeline, this.time),
      speed,
      this.undo,
      this.redo,
      fullScreen,
      iconButton(CircleHelp, "Help", "?", showHelp),
    );
  }

  refresh(): void {
    const { player, engine, history, world, isSeeking } = this.page.sandbox;
    const { timeline, speed } = this;
    dress(this.play, player.isPaused ? Play : Pause, player.isPaused ? "Play" : "Pause", "Space");
    this.undo.disabled = history.stacks.undo.length === 0;
    this.redo.disabled = history.stacks.redo.length === 0;

    if (!this.isHeld && !isSeeking) {
      // A range of no length would put the knob at the start.
      Object.assign(timeline, {
        min: Math.min(history.start, history.end - 1),
        max: history.end,
        value: world.step,
      });
    }
    const share =
      (timeline.valueAsNumber - Number(timeline.min)) / (Number(timeline.max) - Number(timeline.min));
    timeline.style.setProperty("--share", `${100 * share}%`);
    const seconds = world.time.toFixed(1);
    setText(this.time, `${seconds} s · step ${withCommas(world.step)}`);
    timeline.ariaValueText = `${seconds} seconds`;

    const speeds = [...new Set([...SPEEDS, engine.timeScale])].sort((first, second) => first - second);
    if (`${[...speed.options].map(({ value }) => value)}` !== `${speeds}`)
      speed.replaceChildren(...speeds.map((each) => new Option(`${each}×`, `${each}`)));
    if (speed.value !== `${engine.timeScale}`) speed.value = `${engine.timeScale}`;
  }
}
