/** One of an experiment's workers: it is sent runs one at a time, and answers with their outcomes. */
import type { Changes } from "../../experiments/plan.ts";
import { attempt, type SweepSetup } from "../../experiments/run.ts";
import { library } from "../../simulation/create.ts";

// Where a served plugin's import of "parvi" finds the library.
Object.assign(globalThis, { [Symbol.for("parvi.library")]: library });

self.onmessage = ({ data: [setup, changes] }: MessageEvent<[SweepSetup, Changes]>): void => {
  attempt(setup, changes).then(postMessage, (error: unknown) => postMessage({ error: String(error) }));
};
