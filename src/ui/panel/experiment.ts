/** Setting up the scene's experiment and its stop condition. What runs it is loaded when it is needed. */

import type { GUI } from "lil-gui";
import { messageOf, unlessThrown } from "../../ecs/errors.ts";
import { listColumns } from "../../experiments/figures.ts";
import {
  COMPARISON_WORDS,
  parseStopCondition,
  type StopCondition,
  splitStopCondition,
} from "../../experiments/stop-condition.ts";
import type { Experiment, Varied } from "../../settings/experiment.ts";
import type { Transaction } from "../../simulation/edits/edits.ts";
import { set } from "../../simulation/edits/settings-edits.ts";
import { entriesOf } from "../../simulation/reports/entries.ts";
import { addRunButtons } from "../experiment/open.ts";
import { pickVaried } from "../experiment/pick.ts";
import type { Page } from "../page.ts";
import { inPlainWords } from "../state/binding.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { figuresIn } from "../state/stop-watcher.ts";
import { addButtons, addLiveFolder, addNote, addNumber, addOption } from "./controls.ts";
import { addFolder } from "./labels.ts";

const NEVER = "";
const TIME = "time";

/** By what the lists call them. */
function columnsIn({ world }: Sandbox): Record<string, string> {
  return Object.fromEntries(
    listColumns(figuresIn(world)).map((column) => [inPlainWords(column.replaceAll(".", " ")), column]),
  );
}

function addStopCondition(folder: GUI, sandbox: Sandbox): void {
  const read = (): Omit<StopCondition, "species"> =>
    unlessThrown(() => splitStopCondition(sandbox.settings.page.until ?? "")) ?? {
      figure: NEVER,
      comparison: "<=",
      value: 0,
    };
  const write = (changes: Partial<StopCondition>): Promise<void> => {
    const { figure, comparison, value } = { ...read(), ...changes };
    return sandbox.set(
      "stop condition",
      "page.until",
      figure === NEVER ? undefined : `${figure}${comparison}${value}`,
    );
  };
  const help = "The scene pauses when this is met, and so does each run of the experiment.";
  addOption(
    folder,
    "stop when",
    help,
    () => read().figure,
    (figure) => write({ figure }),
    { never: NEVER, ...columnsIn(sandbox) },
  );
  const { until } = sandbox.settings.page;
  if (until === undefined) return;
  const comparisons = Object.fromEntries(
    Object.entries(COMPARISON_WORDS).map(([sign, words]) => [words, sign]),
  );
  addOption(
    folder,
    "is",
    help,
    () => read().comparison,
    (comparison) => write({ comparison }),
    comparisons,
  );
  addNumber(
    folder,
    "this value",
    () => read().value,
    (value) => write({ value }),
  );
  addNote(folder, () => {
    try {
      parseStopCondition(sandbox.settings.page.until ?? until, figuresIn(sandbox.world));
      return "";
    } catch (error) {
      return messageOf(error);
    }
  });
}

/** A scene that empties is timed. Any other is asked how ordered it is. */
function beginExperiment(transaction: Transaction, varied: Varied): void {
  const { world } = transaction;
  const { species, page } = world.settings;
  const empties =
    entriesOf(world, "zones").some(({ exit }) => exit) ||
    species.some(({ behaviors }) => Object.values(behaviors).some(({ removeWithin }) => removeWithin));
  const until = page.until ?? (empties ? `${species[0].name}.count<=0` : undefined);
  set(transaction, "page.until", until);
  const outcome = until ? TIME : `${species[0].name}.polarization`;
  set(transaction, "page.experiment", { vary: [varied], outcome, seconds: until ? 300 : 20 });
}

function addVaried(parent: GUI, sandbox: Sandbox, index: number): void {
  const all = (): Varied[] => sandbox.settings.page.experiment?.vary ?? [];
  const write = (vary: Varied[]): Promise<void> => sandbox.set("experiment", "page.experiment.vary", vary);
  const { label, values, names } = all()[index];
  const folder = addFolder(parent, label, label);
  if (values) addNote(folder, () => (names ?? values).join(", "));
  else
    for (const key of ["from", "to", "step"] as const)
      addNumber(
        folder,
        key,
        () => all()[index]?.[key],
        (value) => write(all().with(index, { ...all()[index], [key]: value })),
      );
  addButtons(folder, ["Do not vary this", () => write(all().toSpliced(index, 1)).catch(sandbox.toasts.fail)]);
}

function addDesign(folder: GUI, sandbox: Sandbox, begun: Experiment): void {
  const now = (): Experiment => sandbox.settings.page.experiment ?? begun;
  const write = (key: keyof Experiment) => (value: unknown) =>
    sandbox.set("experiment", ["page", "experiment", key], value);
  const outcomes = { "time until it stops": TIME, ...columnsIn(sandbox) };
  const outcomeHelp =
    "A figure is averaged over a run's second half, or with a stop condition over all of it.";
  addOption(folder, "outcome", outcomeHelp, () => now().outcome, write("outcome"), outcomes);
  addNumber(folder, "runs of each", () => now().seeds, write("seeds"));
  addNumber(folder, "seconds at most", () => now().seconds, write("seconds"));
  const scatterHelp =
    "Agents that you placed start at random in the box that they take up, so that runs differ.";
  addOption(folder, "scatter agents", scatterHelp, () => now().scatter, write("scatter"));
}

export function addExperimentFolder(gui: GUI, page: Page): void {
  const { sandbox, scenes } = page;
  const { toasts } = sandbox;

  const use = (varied: Varied): void => {
    sandbox.attempt("experiment", (transaction) => {
      const { experiment } = transaction.world.settings.page;
      if (!experiment) return beginExperiment(transaction, varied);
      set(
        transaction,
        "page.experiment.vary",
        [...experiment.vary.filter(({ path }) => path !== varied.path), varied].slice(-2),
      );
    });
    gui.open();
    made.open().$title.scrollIntoView({ block: "start" });
  };

  const signature = (): unknown => {
    const { experiment, until } = sandbox.settings.page;
    return [
      experiment?.vary.map(({ path, label }) => [path, label]),
      until === undefined,
      columnsIn(sandbox),
    ];
  };
  const made = addLiveFolder(gui, "Experiment", signature, (folder) => {
    const { experiment } = sandbox.settings.page;
    const count = experiment?.vary.length ?? 0;
    if (count === 0)
      addNote(folder, () => "Ask how an outcome depends on a setting, a door's width or a pillar.");
    for (let index = 0; index < count; index++) addVaried(folder, sandbox, index);
    const pickHelp = "Then click a handle of the scenery, or any setting in this panel.";
    if (count < 2)
      addButtons(folder, [
        count === 0 ? "Pick a thing to vary" : "Pick a second thing",
        () => pickVaried(page, gui, use).catch(toasts.fail),
        pickHelp,
      ]);
    addStopCondition(folder, sandbox);
    if (!experiment) return;
    addDesign(folder, sandbox, experiment);
    addRunButtons(folder, page);
  }).close();
  scenes.onOpen.add(() => sandbox.settings.page.experiment && made.open());
}
