import type { Stores } from "../components/index.ts";
import type { HasScratch } from "../ecs/scratch.ts";
import type { Storage } from "../ecs/storage.ts";
import type { Rules } from "../settings/rules.ts";
import type { Settings } from "../settings/settings.ts";
import type { ZoneIndex } from "./zones/zone-index.ts";

/** What any system may read, and the spatial indexes are built from. */
export interface WorldStores
  extends Storage,
    HasScratch,
    Omit<Stores, "Grid" | "Neighborhood" | "Previous" | "Links" | "Leader"> {
  settings: Settings;
  rules: Rules;
  zones: ZoneIndex;
  step: number;
  /** Simulated seconds up to the start of this step. */
  time: number;
}
