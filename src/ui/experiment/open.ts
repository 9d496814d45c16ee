import type { GUI } from "lil-gui";
import type { Page } from "../page.ts";
import { addButtons, addUpdater } from "../panel/controls.ts";
import type { ExperimentCard } from "./card.ts";

/** The page's one experiment card, once an experiment has been run. */
export let experimentCard: ExperimentCard | undefined;

/** Runs the scene's experiment, or stops the one that is running. */
async function toggleExperiment(page: Page): Promise<void> {
  if (experimentCard?.isRunning) return experimentCard.stop();
  const { ExperimentCard } = await import("./card.ts");
  experimentCard ??= new ExperimentCard(page);
  await experimentCard.run();
}

export function addRunButtons(folder: GUI, page: Page): void {
  addButtons(folder, [
    () => (experimentCard?.isRunning ? "Stop the experiment" : "Run the experiment"),
    () => toggleExperiment(page).catch(page.sandbox.toasts.fail),
  ]);
  const results = addButtons(folder, ["Show the results", () => experimentCard?.show()]);
  addUpdater(folder, () => results.show(experimentCard?.isHidden ?? false));
}
