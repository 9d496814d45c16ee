/** Runs the scene's experiment, and shows its results over the stage. It is loaded with the first run. */

import { X } from "lucide";
import { namesOf } from "../../ecs/parameters.ts";
import { changesOf, withChanges } from "../../experiments/plan.ts";
import { prepareSweep, sweepCommand } from "../../experiments/prepare.ts";
import { resultOf } from "../../experiments/table.ts";
import { valueAt } from "../../scenes/paths.ts";
import type { SavedScene, Scene } from "../../scenes/scene.ts";
import { writeSceneFile } from "../../scenes/scene-file.ts";
import type { Change } from "../../simulation/history/undo.ts";
import { button, element, iconButton, setText, showDialog } from "../dom.ts";
import { download, fileName } from "../files/download.ts";
import { pluginsInUse } from "../files/plugins.ts";
import { svgAsPng } from "../files/svg-picture.ts";
import type { Page } from "../page.ts";
import { isSmallWindow } from "../stage/layout.ts";
import { inPlainWords } from "../state/binding.ts";
import { isAuthoring } from "../state/page-history.ts";
import { runSweep } from "./runner.ts";
import "../styles/experiment.css";
import type { Outcome } from "../../experiments/run.ts";
import { Results } from "./results.ts";

const REDRAW_MS = 200;

export class ExperimentCard {
  private readonly status = element("p", { role: "status" });
  private readonly bar = element("progress", { ariaLabel: "Runs done" });
  private readonly stopButton = button("Stop", () => this.stop());
  private readonly plot = element("div", { className: "plot" });
  private readonly card: HTMLElement;
  private results: Results | undefined;
  private running: AbortController | undefined;
  private trackOptions: string[] = [];
  /** The restart that opened a run, the scene from before, and the run's own stop condition. */
  private watched: { restart?: Change; built: Scene; until?: string } | undefined;
  private redraw: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly page: Page) {
    const { sandbox } = page;
    const saving = (label: string, make: (results: Results) => BlobPart | Promise<BlobPart>): HTMLElement =>
      button(label, async () => {
        try {
          if (this.results)
            download([await make(this.results)], fileName(sandbox, `-experiment.${label.toLowerCase()}`));
        } catch (error) {
          sandbox.toasts.fail(error);
        }
      });
    this.card = element(
      "section",
      { className: "experiment card", ariaLabel: "Experiment", hidden: true },
      element(
        "header",
        {},
        this.status,
        this.bar,
        this.stopButton,
        iconButton(X, "Hide the results", () => this.show(false)),
      ),
      this.plot,
      element(
        "div",
        { className: "exports" },
        saving("CSV", (results) => results.asCsv()),
        saving("SVG", (results) => results.asSvg()),
        saving("PNG", (results) => svgAsPng(results.asSvg())),
        button("Command", () => this.showCommand()),
        element("span", {}, "Click a dot to watch that run."),
      ),
    );
    const openMarked = ({ target }: Event): void => {
      if (target instanceof SVGElement && target.dataset.mark) void this.openRun(Number(target.dataset.mark));
    };
    this.plot.onclick = openMarked;
    this.plot.onkeydown = (event) => void (event.key === "Enter" && openMarked(event));
    document.body.append(this.card);
    page.scenes.onOpen.add(() => {
      this.stop();
      sandbox.toasts.dismiss("run");
      this.card.hidden = true;
      this.results = undefined;
    });
  }

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  get isHidden(): boolean {
    return this.results !== undefined && this.card.hidden === true;
  }

  show(isShown = true): void {
    if (this.card.hidden === !isShown) return;
    this.card.hidden = !isShown;
    this.page.stage.fit();
  }

  stop(): void {
    this.running?.abort();
    this.running = undefined;
    this.draw();
  }

  async run(): Promise<void> {
    const { sandbox, scenes, tracks } = this.page;
    const { replay } = tracks;
    const sweep = await sandbox.asBuilt(() => {
      const arrivals = replay?.arrivalsFromStart();
      const start = { ...scenes.startScene().scene, ...(arrivals && { agents: [], spawn: [] }) };
      const prepared = prepareSweep(start, sandbox.world.registry);
      return { ...prepared, setup: { ...prepared.setup, arrivals } };
    });
    this.stop();
    this.trackOptions = replay && sweep.setup.arrivals ? replay.commandOptions : [];
    sandbox.toasts.dismiss("error");
    const [results, running] = [new Results(sweep), new AbortController()];
    this.results = results;
    this.running = running;
    this.show();
    this.draw();
    const onResult = (index: number, outcome: Outcome): void => {
      results.list[index] = resultOf(outcome);
      results.done++;
      for (const warning of outcome.warnings) results.warnings.add(warning);
      this.redraw ??= setTimeout(() => this.draw(), REDRAW_MS);
    };
    try {
      await runSweep(sweep, sandbox.world.registry, running.signal, onResult);
    } catch (error) {
      if (!running.signal.aborted) throw error;
    } finally {
      if (this.running === running) this.stop();
    }
  }

  private draw(): void {
    const { results, plot } = this;
    this.redraw = void clearTimeout(this.redraw);
    if (!results) return;
    const { done, sweep, warnings } = results;
    const total = sweep.runs.length;
    const progress =
      done === total
        ? `${total} runs.`
        : `${this.isRunning ? "" : "Stopped after "}${done} of ${total} runs.`;
    setText(
      this.status,
      [progress, ...[...warnings].slice(0, 1).map((each) => inPlainWords(each))].join(" "),
    );
    Object.assign(this.bar, { max: total, value: done, hidden: !this.isRunning });
    this.stopButton.hidden = !this.isRunning;
    const svg = new DOMParser().parseFromString(results.asSvg(), "image/svg+xml").documentElement;
    for (const dot of svg.querySelectorAll<SVGElement>("[data-mark]")) {
      const title = document.createElementNS(svg.namespaceURI, "title");
      title.textContent = results.describe(Number(dot.dataset.mark));
      dot.append(title);
      Object.assign(dot, { tabIndex: 0, role: "button" });
    }
    const focused = plot.querySelector<SVGElement>(":focus")?.dataset.mark;
    plot.replaceChildren(svg);
    plot.querySelector<SVGElement>(`[data-mark="${focused}"]`)?.focus();
  }

  /** As a restart, so that one undo brings back the scene as it was built. */
  private async openRun(index: number): Promise<void> {
    const { sandbox, scenes, storage } = this.page;
    if (!this.results) return;
    const { scene, variables, runs, seed } = this.results.sweep;
    const text = this.results.describe(index);
    // An obstacle with any value for `open` would be drawn as a door.
    const changes = changesOf(variables, runs[index], seed).filter(
      ([path, value]) =>
        !(value === false && path.endsWith(".open") && valueAt(scene, path.split(".")) === undefined),
    );
    // From one run to the next, the way back is still to what was built.
    const built = await sandbox.asBuilt(() =>
      this.isOnlyWatching ? this.builtScene() : scenes.startScene().scene,
    );
    // What changes no result stays as it is now, such as a lesson that was written since.
    const { name, description, page } = built;
    const changed = {
      ...(withChanges(scene, changes) as Scene),
      name,
      description,
      page: { ...page, until: scene.page?.until },
    };
    if (!(await scenes.restartAs(changed))) return;
    this.watched = { restart: sandbox.history.stacks.undo.at(-1), built, until: scene.page?.until };
    storage.autosave.passOver(() => (this.isOnlyWatching ? this.builtScene() : undefined));
    sandbox.player.isPaused = false;
    if (isSmallWindow()) this.show(false);
    sandbox.toasts.insist("run", `This is the run with ${text}.`, {
      label: "Back to my scene",
      run: () => this.goBack().catch(sandbox.toasts.fail),
    });
  }

  /** Whether the stage has a run that was opened, in which nothing has been built. */
  private get isOnlyWatching(): boolean {
    const { undo } = this.page.sandbox.history.stacks;
    const index = this.watched?.restart ? undo.indexOf(this.watched.restart) : -1;
    return index >= 0 && undo.slice(index).every(({ label, isRestart }) => isRestart || isAuthoring(label));
  }

  /** The scene from before the run was opened, with what has been written about it since. */
  private builtScene(): Scene {
    const { scene } = this.page.scenes.startScene();
    if (!this.watched) return scene;
    const { built, until: ofRun } = this.watched;
    const { name, description, page: { hint, lesson, experiment, until } = {} } = scene;
    const page = { ...built.page, hint, lesson, experiment, ...(until !== ofRun && { until }) };
    return { ...built, name, description, page };
  }

  private async goBack(): Promise<void> {
    const { sandbox, scenes } = this.page;
    sandbox.player.isPaused = true;
    const [built, isAllKept] = await sandbox.asBuilt(() => [this.builtScene(), this.isOnlyWatching] as const);
    if (!(await scenes.restartAs(built))) return;
    this.watched = undefined;
    const undo = { label: "Undo", run: () => sandbox.revert("undo") };
    if (!isAllKept) sandbox.toasts.say("This is your scene, without what you changed in that run.", undo);
  }

  private showCommand(): void {
    const { sandbox } = this.page;
    if (!this.results) return;
    const { sweep } = this.results;
    const file = fileName(sandbox, "-experiment.json");
    const plugins = pluginsInUse(this.page);
    const command = element("textarea", {
      readOnly: true,
      rows: 5,
      ariaLabel: "Command",
      value: sweepCommand(sweep, file, namesOf(plugins), this.trackOptions),
    });
    command.onfocus = () => command.select();
    showDialog(
      { className: "command", label: "The same from a terminal" },
      element(
        "p",
        {},
        `With ${sweep.setup.arrivals ? "the track file and " : ""}what you download here beside it, the command gives the very same numbers.`,
      ),
      command,
      button(`Download ${file}`, () => download(writeSceneFile(sweep.scene as SavedScene), file)),
      ...plugins.map(({ name, text }) => button(`Download ${name}`, () => download([text], name))),
    );
  }
}
