/** One of an experiment's workers: it is sent runs one at a time, and answers with their outcomes. */
import { type EvalPolicy, restrictEval } from "../../ecs/eval-policy.ts";
import type { Changes } from "../../experiments/plan.ts";
import { attempt, type SweepSetup } from "../../experiments/run.ts";
import { library } from "../../simulation/create.ts";

// Where a served plugin's import of "parvi" finds the library.
Object.assign(globalThis, { [Symbol.for("parvi.library")]: library });

self.onmessage = ({
  data: [setup, changes, policy],
}: MessageEvent<[SweepSetup, Changes, EvalPolicy]>): void => {
  restrictEval(policy);
  attempt(setup, changes).then(postMessage, (error: unknown) => postMessage({ error: String(error) }));
};
