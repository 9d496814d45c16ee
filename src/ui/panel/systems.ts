import type { GUI } from "lil-gui";
import { KINDS } from "../../components/index.ts";
import { countOf } from "../../ecs/entities.ts";
import { withCommas } from "../../ecs/errors.ts";
import { inWords, namesOf } from "../../ecs/parameters.ts";
import { KERNEL_NAMES, type KernelName } from "../../kernel/kernel.ts";
import { loadKernel } from "../../kernel/load.ts";
import { clamp } from "../../math/plane.ts";
import { switchSystem } from "../../simulation/edits/settings-edits.ts";
import { MAX_THREADS, THREADS_FROM } from "../../simulation/threads/scaler.ts";
import { isIdle, isSwitchedOn } from "../../world/system.ts";
import type { System } from "../../world/world.ts";
import { element, readable, setText } from "../dom.ts";
import type { Page } from "../page.ts";
import type { Sandbox } from "../state/sandbox.ts";
import {
  addButtons,
  addLiveFolder,
  addNote,
  addOption,
  addProperty,
  addReadout,
  addSetting,
  Row,
  styleAs,
} from "./controls.ts";
import { withPath } from "./labels.ts";

/** A browser's clock is coarse, so times are averaged over at least this long. */
const AVERAGING_MS = 700;

export function addSystemsFolder(gui: GUI, { sandbox }: Page): void {
  const { engine, player } = sandbox;
  const times = averageTimes(sandbox);
  const listing = { showsIdle: false, times };
  const isListed = ({ name, after }: System): unknown => after && sandbox.settings.systems?.[name];
  const listed = (): string[] => namesOf(sandbox.world.registry.schedule.filter(isListed));
  const signature = (): unknown => [sandbox.definitions, sandbox.loads, listed()];
  addLiveFolder(gui, "Systems", signature, (folder) => {
    const stepMs = (): number => [...times().values()].reduce((sum, time) => sum + time, 0);
    addReadout(folder, "frames a second", () => player.rates.frames.toFixed(0));
    addReadout(folder, "steps a second", () => readable(player.rates.steps, 2));
    addReadout(folder, "time a step", () => `${stepMs().toFixed(2)} ms`);
    for (const kind of KINDS) addReadout(folder, kind, () => withCommas(countOf(sandbox.world, kind)));
    const kernelHelp = "SIMD or plain TypeScript. The results are the same.";
    const choose = (name: KernelName): Promise<void> => chooseKernel(sandbox, name);
    addOption(folder, "kernel", kernelHelp, () => engine.kernel, choose, KERNEL_NAMES);
    const length = clamp(engine.scaler.cores, 2, MAX_THREADS);
    const counts = Array.from({ length }, (_, index) => index + 1);
    const threadsHelp = "The results are the same with any number.";
    addProperty(folder, engine.scaler, "wanted", "threads", threadsHelp, ["auto", ...counts]);
    addNote(folder, () => describeThreads(sandbox));

    addButtons(
      folder,
      ["Run next system", () => player.advance("system"), "Pause, and run one system of the step (,)"],
      ["Finish the step", () => player.advance("step"), "."],
    );
    for (const system of sandbox.world.registry.schedule.filter(({ essential }) => !essential))
      addSystem(folder, sandbox, system, listing);
    const idleHelp = "Also list those that have nothing to do in this scene.";
    addProperty(folder, listing, "showsIdle", "list idle systems", idleHelp);
  }).close();
}

function describeThreads({ engine: { threads, scaler } }: Sandbox): string {
  if (threads > 1) return `Running on ${threads} threads.`;
  if (scaler.whyAlone) return `Running on 1 thread, because ${scaler.whyAlone}.`;
  return scaler.wanted === "auto" && scaler.cores > 1
    ? `Running on 1 thread. More join in from ${withCommas(THREADS_FROM)} agents.`
    : "Running on 1 thread.";
}

async function chooseKernel(sandbox: Sandbox, name: KernelName): Promise<void> {
  const kernel = await loadKernel(name, (reason) => {
    throw new Error(`WebAssembly SIMD cannot run here (${reason})`);
  });
  await sandbox.between(() => Object.assign(sandbox.world, { kernel }));
}

/** Gives each system's recent time a step. */
function averageTimes({ engine }: Sandbox): () => Map<string, number> {
  let times = new Map<string, number>();
  let since = 0;
  return () => {
    const { stepper } = engine;
    if (stepper.timedSteps === 0 || performance.now() - since < AVERAGING_MS) return times;
    times = new Map([...stepper.timings].map(([system, total]) => [system, total / stepper.timedSteps]));
    stepper.timings.clear();
    stepper.timedSteps = 0;
    since = performance.now();
    return times;
  };
}

type Listing = { showsIdle: boolean; times(): Map<string, number> };

function addSystem(folder: GUI, sandbox: Sandbox, system: System, listing: Listing): void {
  const { name } = system;
  const toggle = (): void =>
    sandbox.attempt(`the ${inWords(name)} system`, (transaction) =>
      switchSystem(transaction, name, box.checked),
    );
  const box = element("input", { type: "checkbox", checked: true, onchange: toggle });
  box.ariaLabel = `${inWords(name)} system`;
  const time = element("output", { ariaLive: "off" });
  const title = `${system.summary} Works on: ${namesOf(system.query).join(", ") || "every agent"}.`;
  const row: Row = new Row(folder, "system", [element("label", { title }, box, inWords(name)), time], () => {
    const { world, engine } = sandbox;
    const isOff = system.after
      ? !world.settings.systems?.[name]?.enabled
      : world.rules.switchedOff.includes(name);
    // The species count can be a moment behind an edit to the species.
    const hasNoWork = world.counts.species.length === world.settings.species.length && isIdle(world, system);
    if (!engine.isMidStep || engine.pausedAfter) box.checked = !isOff;
    if (isOff) setText(time, "off");
    else if (!isSwitchedOn(world, system)) setText(time, "no grid");
    else setText(time, hasNoWork ? "idle" : `${(listing.times().get(name) ?? 0).toFixed(3)} ms`);
    row.domElement.classList.toggle("current", engine.pausedAfter === name);
    row.show(listing.showsIdle || isOff || !hasNoWork || !world.registry.switches.includes(name));
  });
  if (system.after) withPath(row, ["systems", name, "enabled"]);
  for (const key of Object.keys(system.parameters ?? {}))
    styleAs("detail", addSetting(folder, sandbox, ["systems", name, key]));
}
