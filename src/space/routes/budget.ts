import { StepError } from "../../ecs/errors.ts";

/** The bounds on what routes may take, so that a scene that is too large is refused before it fills the memory. */

export const MAX_OBSTACLES = 200_000;
/** Entries in one graph's lists, of four bytes each, and links, of twelve. */
export const MAX_LISTED = 16_000_000;
export const MAX_LINKS = 4_000_000;
/** Pairs of obstacles that lie in one cell: so many, and so many more for each obstacle. */
export const MAX_PAIRS = 2_000_000;
export const PAIRS_FOR_EACH = 20;
/** Points around the zones that change speed. Every two that are in sight of each other are linked. */
export const MAX_ZONE_NODES = 1500;
/** Fields times their graph's size. A unit is at most 32 bytes and about a microsecond. */
export const MAX_FIELD_UNITS = 8_000_000;

const CORNERS = "the obstacles have too many corners in sight of one another";

export function checkBudget(used: number, most: number, cause = CORNERS): void {
  if (used > most) throw new StepError(`navigate cannot plan routes here: ${cause}.`);
}
