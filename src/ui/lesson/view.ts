/** The lesson view: the stage, and beside it the question and what is pinned. styles/lesson.css hides the rest. */

import { GUI } from "lil-gui";
import { Pause, Play, RotateCcw } from "lucide";
import type { Lesson } from "../../settings/lesson.ts";
import { addToolOptions, touchHint } from "../cards/toolbar.ts";
import { button, changeDetector, element, iconButton, isTouchScreen, setIcon, setText } from "../dom.ts";
import { openEditor } from "../editor/open.ts";
import { addRunButtons, experimentCard } from "../experiment/open.ts";
import type { Page } from "../page.ts";
import { addButtons, addLiveFolder, refreshPanel } from "../panel/controls.ts";
import { addChart, chartSignature, spanFor } from "../panel/figure-chart.ts";
import { speciesSignature } from "../panel/scene.ts";
import { isSmallWindow, LESSON_CLASS } from "../stage/layout.ts";
import { TOOLS_BY_NAME } from "../tools/index.ts";
import { addPinned, asStartingCount, listPinnable, resolvePin } from "./pins.ts";

/** Messages about keeping work, which a class has not asked for. They wait for the full sandbox. */
const MUTED_TOPICS = ["restore", "storage"];
const LONE_CHART_HEIGHT = 220;

export class LessonView {
  private readonly heading = element("h1");
  private readonly question = element("p", { className: "question" });
  private readonly play = iconButton(Play, "Play", () => {
    const { player } = this.page.sandbox;
    player.isPaused = !player.isPaused;
  });
  private readonly clock = element("output", { ariaLive: "off" });
  private readonly tools = element("div", { role: "group", ariaLabel: "Tools" });
  private readonly haveToolsChanged = changeDetector();
  private readonly hint = element("p", { className: "hint" });
  private readonly card: HTMLElement;
  private readonly gui: GUI;

  constructor(
    private readonly page: Page,
    private readonly panel: GUI,
    leave: () => void,
  ) {
    const { sandbox, scenes, stage } = page;
    const restart = iconButton(RotateCcw, "Restart", () => {
      stage.fit(true);
      void scenes.restart();
    });
    const pinned = element("div");
    this.card = element(
      "aside",
      { className: "lesson", ariaLabel: "Lesson", tabIndex: -1 },
      element("div", { className: "bar" }, this.play, restart, this.clock, this.tools),
      element("div", { className: "words" }, this.heading, this.question, this.hint),
      pinned,
      button("Open the full sandbox", leave, { className: "leave" }),
    );
    this.gui = new GUI({ container: pinned, title: "" });
    const signature = (): unknown => [
      sandbox.settings.page.lesson,
      sandbox.settings.page.experiment === undefined,
      speciesSignature(page),
      page.pointer.tool.name,
      chartSignature(page),
      this.sources().map(Boolean),
    ];
    addLiveFolder(this.gui, "", signature, (folder) => this.build(folder));
    document.body.append(this.card);
    document.documentElement.classList.add(LESSON_CLASS);
    sandbox.toasts.mute(MUTED_TOPICS);
    sandbox.selection.set({});
    stage.fit(true);
  }

  private get lesson(): Lesson | undefined {
    return this.page.sandbox.settings.page.lesson;
  }

  private sources(): ReturnType<typeof resolvePin>[] {
    const { sandbox } = this.page;
    const pinnable = listPinnable(sandbox, this.panel);
    return (this.lesson?.controls ?? []).map((pin) => resolvePin(sandbox, pinnable, pin));
  }

  private build(folder: GUI): void {
    const { page, lesson } = this;
    const { sandbox, pointer } = page;
    if (!lesson) return;
    for (const [index, source] of this.sources().entries())
      if (source)
        addPinned(folder, lesson.controls[index], asStartingCount(page, lesson.controls[index], source));
    const chartHeight = lesson.charts.length === 1 && !isSmallWindow() ? LONE_CHART_HEIGHT : undefined;
    for (const { figure, label } of lesson.charts)
      addChart(folder, page, figure, label, spanFor(sandbox, true), chartHeight);
    if (lesson.experiment && sandbox.settings.page.experiment) addRunButtons(folder, page);
    if (lesson.rules) addButtons(folder, ["Write a rule of your own", () => openEditor(page)]);
    const tools = [...new Set(lesson.tools)].map((name) => TOOLS_BY_NAME[name]);
    pointer.limitTo(tools);
    addToolOptions(folder, sandbox, pointer.tool);
    if (!this.haveToolsChanged(lesson.tools)) return;
    this.tools.replaceChildren(
      ...tools.map((tool) => iconButton(tool.icon, tool.name, () => Object.assign(pointer, { tool }))),
    );
  }

  refresh(): void {
    const { sandbox, pointer } = this.page;
    const { player, settings, world } = sandbox;
    refreshPanel(this.gui);
    setText(this.heading, settings.name || "Lesson");
    setText(this.question, this.lesson?.question ?? "");
    setText(this.clock, `${world.time.toFixed(1)} s`);
    setText(this.hint, isTouchScreen() ? touchHint(pointer.hint) : pointer.hint);
    setIcon(this.play, player.isPaused ? Play : Pause, player.isPaused ? "Play" : "Pause");
    for (const tool of this.tools.children) tool.ariaPressed = String(tool.ariaLabel === pointer.tool.name);
  }

  focus(): void {
    this.card.focus();
  }

  close(): void {
    const { sandbox, pointer, stage } = this.page;
    experimentCard?.stop();
    experimentCard?.show(false);
    this.gui.destroy();
    this.card.remove();
    document.documentElement.classList.remove(LESSON_CLASS);
    sandbox.toasts.mute([]);
    pointer.limitTo(undefined);
    stage.fit(true);
  }
}
