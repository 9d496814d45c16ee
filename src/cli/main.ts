#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
/** The `parvi` command. Results go to standard output and messages to standard error; bad input exits with 2. */
import { isStepFailure, messageOf } from "../ecs/errors.ts";
import { SceneError } from "../index.ts";
import { addBench } from "./bench.ts";
import { catchSignals, exitOnClosedPipe } from "./exit.ts";
import { addExport } from "./export.ts";
import { addMeasure } from "./measure.ts";
import { refuseOptionsAsValues } from "./options.ts";
import { addPlay } from "./play.ts";
import { addPresets } from "./presets.ts";
import { addRun } from "./run.ts";
import { addSweep } from "./sweep.ts";

const { version } = JSON.parse(readFileSync(new URL("../../../package.json", import.meta.url), "utf8"));
const program = new Command("parvi")
  .description("A 2D flocking and steering sandbox. A SCENE is a file or a preset's name.")
  .version(version)
  .configureOutput({ outputError: (message, write) => write(message.replace(/^error:/, "parvi:")) })
  .exitOverride();
for (const add of [addPlay, addRun, addPresets, addBench, addSweep, addMeasure, addExport]) add(program);
for (const command of program.commands) refuseOptionsAsValues(command, process.argv);

// The first process of a container is deaf to a signal that it does not catch.
if (process.pid === 1) catchSignals();
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") exitOnClosedPipe();
  console.error(`parvi: standard output: ${error.message}`);
  process.exit(1);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  if (!(error instanceof SceneError || isStepFailure(error))) throw error;
  console.error(`parvi: ${messageOf(error)}`);
  process.exit(2);
}
