import { SCENERY } from "../components/index.ts";
import { overLimit, SceneError } from "../ecs/errors.ts";
import { checkScene } from "../scenes/check-scene.ts";
import { splitPath } from "../scenes/paths.ts";
import type { Scene } from "../scenes/scene.ts";
import type { Experiment, Varied } from "../settings/experiment.ts";
import type { Registry } from "../world/world.ts";
import { listColumns, listFigures } from "./figures.ts";
import {
  changesOf,
  type PlannedRun,
  pathsOf,
  planRuns,
  type Variable,
  valuesFrom,
  withChanges,
  withoutNoise,
} from "./plan.ts";
import { DEFAULT_EVERY, defaultWarmup, type SweepSetup } from "./run.ts";
import { scattered } from "./scatter.ts";
import { parseStopCondition } from "./stop-condition.ts";

/** Makes a sweep of a scene's experiment. `parvi sweep` gives the same numbers for its scene and its command. */

/** More than a page can plot. */
const MAX_RUNS_IN_A_PAGE = 5000;

export interface Sweep {
  experiment: Experiment;
  /** The start that every run is a change of. */
  scene: Scene;
  seed: number;
  variables: Variable[];
  runs: PlannedRun[];
  /** The same, with values in the terms of their labels. */
  shown: { variables: (Variable & { label: string })[]; runs: PlannedRun[] };
  columns: string[];
  setup: SweepSetup;
}

function shownValues({ label, from = 0, to = from, step = 1, values, names }: Varied): unknown[] {
  const list = values
    ? values.map((value, index) => names?.[index] ?? value)
    : valuesFrom(from, to, Math.abs(step) * Math.sign(to - from || 1));
  if (!list?.length) throw new SceneError(`${label} needs a step above 0`);
  return list;
}

function variableOf(scene: Scene, varied: Varied): Variable {
  const { origin = 0, scale = 1, label } = varied;
  const numbers = (): number[] => {
    const exact = shownValues(varied).map((value) => origin + scale * Number(value));
    const largest = Math.max(...exact.map(Math.abs));
    return exact.map((value) => withoutNoise(value, largest));
  };
  const values = varied.values ?? numbers();
  const [root, name, ...rest] = splitPath(scene, varied.path);
  if (root === "species" && Object.hasOwn(scene.species, name) && `${rest}` === "count")
    return countVariable(scene, name, values.map(Number));
  const paths = pathsOf(varied.path).map((path) => {
    const found = pathInFile(scene, path);
    if (found === undefined)
      throw new SceneError(`${label} is no longer in the scene. Remove it from the experiment.`);
    return found;
  });
  return { path: paths.join("+"), values };
}

/** The species' largest spawn makes up the difference between its other agents and each count. */
function countVariable({ spawn = [], agents = [] }: Scene, name: string, counts: number[]): Variable {
  const isOwn = ({ species = name }: { species?: string }): boolean => species === name;
  const [largest, ...others] = spawn.filter(isOwn).sort((first, second) => second.count - first.count);
  if (!largest)
    throw new SceneError(`To vary how many ${name} there are, add some and tick "scatter agents".`);
  const fixed = others.reduce((total, { count }) => total + count, agents.filter(isOwn).length);
  if (counts.some((count) => count < fixed))
    throw new SceneError(
      `Vary how many ${name} there are from ${fixed} up, since that many start apart from their largest group.`,
    );
  return { path: `spawn.${spawn.indexOf(largest)}.count`, values: counts.map((count) => count - fixed) };
}

function pathInFile(scene: Scene, path: string): string | undefined {
  const [root, name, ...rest] = splitPath(scene, path);
  if (root === "species" && !Object.hasOwn(scene.species, name)) return undefined;
  const kind = SCENERY.find((each) => each === root);
  if (!kind) return path;
  const place = scene.sceneryIds?.[kind]?.ids.indexOf(Number(name)) ?? Number(name);
  return scene[kind]?.[place] && [kind, place, ...rest].join(".");
}

/** It checks every run's scene, so that a bad value fails before any work. */
export function prepareSweep(start: Scene, registry: Registry): Sweep {
  const { experiment, until: condition } = checkScene(start, registry).settings.page;
  if (!experiment) throw new SceneError("This scene has no experiment.");
  const scene = experiment.scatter ? scattered(start) : start;
  const { seed, world } = checkScene(scene, registry).settings;
  const variables = experiment.vary.map((varied) => variableOf(scene, varied));
  const total = variables.reduce((product, { values }) => product * values.length, experiment.seeds);
  if (total > MAX_RUNS_IN_A_PAGE) throw overLimit("runs", MAX_RUNS_IN_A_PAGE);
  const figures = listFigures(
    planRuns(variables, 1).map((run) =>
      checkScene(withChanges(scene, changesOf(variables, run, seed)), registry),
    ),
  );
  const until = condition === undefined ? undefined : parseStopCondition(condition, figures);
  const columns = [...listColumns(figures), ...(until ? ["time"] : [])];
  if (!columns.includes(experiment.outcome))
    throw new SceneError(
      experiment.outcome === "time"
        ? "To time the runs, say when they stop."
        : `The scene no longer has ${experiment.outcome}. Choose another outcome.`,
    );
  const steps = Math.round(experiment.seconds / world.dt);
  const labelled = experiment.vary.map((varied) => ({ ...varied, values: shownValues(varied) }));
  return {
    experiment,
    scene,
    seed,
    variables,
    runs: planRuns(variables, experiment.seeds),
    shown: { variables: labelled, runs: planRuns(labelled, experiment.seeds) },
    columns,
    setup: {
      scene,
      steps,
      warmup: defaultWarmup(steps, until !== undefined),
      every: DEFAULT_EVERY,
      kernel: "simd",
      plugins: [],
      until,
    },
  };
}

/** Double quotes work in every shell, short of a few signs. */
function quoted(word: string): string {
  if (/^[\w./=+-]+$/.test(word)) return word;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

export function sweepCommand(
  { experiment, scene, variables, setup }: Sweep,
  file: string,
  plugins: readonly string[] = [],
  options: readonly string[] = [],
): string {
  const until = scene.page?.until;
  const words = [
    file,
    ...plugins.flatMap((plugin) => ["--plugin", plugin]),
    ...variables.flatMap(({ path, values }) => ["--vary", `${path}=${values.join(",")}`]),
    ...["--seeds", `${experiment.seeds}`, "--steps", `${setup.steps}`],
    ...(until === undefined ? [] : ["--until", until]),
    ...options,
  ];
  return `npx parvi sweep ${words.map(quoted).join(" ")}`;
}
