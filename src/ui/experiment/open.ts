import type { Page } from "../page.ts";
import type { ExperimentCard } from "./card.ts";

/** The page's one experiment card, once an experiment has been run. */
export let experimentCard: ExperimentCard | undefined;

/** Runs the scene's experiment, or stops the one that is running. */
export async function toggleExperiment(page: Page): Promise<void> {
  if (experimentCard?.isRunning) return experimentCard.stop();
  const { ExperimentCard } = await import("./card.ts");
  experimentCard ??= new ExperimentCard(page);
  await experimentCard.run();
}
