import { condition } from "../../world/system.ts";

export const caughtPrey = condition({
  name: "caughtPrey",
  words: "it has just caught prey",
  awaits: "caught",
  test({ outcome, Id }) {
    const hunters = new Set(
      outcome.events?.flatMap((event) => (event.type === "caught" ? event.predator : [])),
    );
    return (agent) => hunters.has(Id.value[agent]);
  },
  whyNever: (_, species) =>
    species.hunts.length === 0 ? "hunts is empty" : !species.catch && "it has no catch",
});
