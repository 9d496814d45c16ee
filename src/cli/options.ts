/** Options that several commands share. */

import { type Command, InvalidArgumentError, Option } from "commander";
import { unlessThrown } from "../ecs/errors.ts";
import { KERNEL_NAMES, type KernelName } from "../kernel/kernel.ts";
import { MAX_THREADS } from "../simulation/threads/scaler.ts";
import { type AreaOptions, addAreaOptions } from "./areas.ts";
import { addLevelOptions, type LevelChoice } from "./level.ts";
import { addStartFromOptions, type TrackOptions } from "./tracks.ts";

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    const start = min > Number.MIN_SAFE_INTEGER ? ` from ${min} up` : "";
    const range = max < Number.MAX_SAFE_INTEGER ? ` from ${min} to ${max}` : start;
    throw new InvalidArgumentError(`It must be a whole number${range}.`);
  };
}

/** In `--out --seed=3` a value was forgotten. Joined on, as in `--out=--odd`, such a value is taken as meant. */
export function refuseOptionsAsValues(command: Command, words: readonly string[]): void {
  for (const option of command.options.filter(({ required }) => required)) {
    const parse = option.parseArg;
    option.argParser((text, earlier: unknown) => {
      if (/^-[-a-z]/i.test(text) && !words.includes(`${option.long}=${text}`))
        throw new InvalidArgumentError("It looks like another option, so the value seems to be missing.");
      return parse ? parse.call(option, text, earlier) : text;
    });
  }
}

export interface Assignment {
  path: string;
  text: string;
}

export function collectAssignment(argument: string, earlier: Assignment[] = []): Assignment[] {
  const sign = argument.indexOf("=");
  if (sign < 1)
    throw new InvalidArgumentError("It must be a path, = and a value, such as species.boid.maxSpeed=90.");
  return [...earlier, { path: argument.slice(0, sign), text: argument.slice(sign + 1) }];
}

/** JSON or a number where it is one, and else plain text, so that `world.border=kill` needs no quotes. */
export function parseValue(text: string): unknown {
  const json = unlessThrown(() => JSON.parse(text));
  if (json !== undefined) return json;
  return /^[+-]?[\d.]+$/.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}

export const stepsOption = (): Option =>
  new Option("--steps <N>", "how many steps to take").argParser(wholeNumber(0)).makeOptionMandatory();

export const pluginOption = (): Option =>
  new Option(
    "--plugin <FILE>",
    "load a module that defines components, systems or behaviors (repeatable)",
  ).argParser((file, earlier: string[] = []) => [...earlier, file]);

export interface SceneOptions extends LevelChoice, AreaOptions, TrackOptions {
  seed?: number;
  set?: Assignment[];
  obstacles?: string;
  plugin?: string[];
}

export interface EngineOptions {
  threads?: number;
  kernel: KernelName;
}

export function addEngineOptions(command: Command, threadsHelp: string): void {
  const kernel = new Option("--kernel <NAME>", "the results are the same with either");
  command
    .option("--threads <N>", threadsHelp, wholeNumber(1, MAX_THREADS))
    .addOption(kernel.choices(KERNEL_NAMES).default("simd"));
}

export function addSceneOptions(command: Command, seedHelp = "use this seed"): void {
  const setHelp = "change a value of the scene, such as spawn.0.count=500 (repeatable)";
  command
    .option("--seed <N>", seedHelp, wholeNumber(Number.MIN_SAFE_INTEGER))
    .option("--set <PATH=VALUE>", setHelp, collectAssignment)
    .option("--obstacles <FILE>", "replace the obstacles with a list of x;y lines")
    .addOption(pluginOption());
  addLevelOptions(command);
  addAreaOptions(command);
}

/** For the commands that run a scene. */
export type BatchOptions = SceneOptions & EngineOptions & { steps: number; every: number; out?: string };

export function addBatchOptions(command: Command, threadsHelp: string, seedHelp?: string): void {
  addSceneOptions(command, seedHelp);
  addStartFromOptions(command);
  addEngineOptions(command, threadsHelp);
}

export const untilOption = (): Option =>
  new Option(
    "--until <CONDITION>",
    'stop at the first step at which a figure meets this, such as "person.count<=0"; --steps is the limit',
  );
