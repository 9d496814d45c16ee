import { PREDATORS, PREY, type Reading } from "../../kernel/formulas.ts";
import { type Condition, condition } from "../../world/system.ts";

function seeing(name: string, words: string, reads: Reading, isSeen: boolean): Condition {
  return condition({
    name,
    words,
    reads,
    needs: ["neighbors"],
    test({ Neighborhood }) {
      const { count } = Neighborhood[reads.sum];
      return (agent) => count[agent] > 0 === isSeen;
    },
    whyNever({ settings }, species, sight) {
      if (!isSeen) return false;
      if (reads === PREY && species.hunts.length === 0) return "hunts is empty";
      if (reads === PREDATORS && !settings.species.some(({ hunts }) => hunts.includes(species.name)))
        return "no species hunts it";
      return sight === 0 && "perception.radius is 0";
    },
  });
}

export const sightConditions = [
  seeing("seesPredator", "it sees a predator", PREDATORS, true),
  seeing("seesNoPredator", "it sees no predator", PREDATORS, false),
  seeing("seesPrey", "it sees prey", PREY, true),
  seeing("seesNoPrey", "it sees no prey", PREY, false),
];
