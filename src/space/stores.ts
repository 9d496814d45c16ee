import type { Stores } from "../components/index.ts";
import type { Storage } from "../ecs/storage.ts";
import type { Rules } from "../settings/rules.ts";
import type { Settings } from "../settings/settings.ts";

/** What the spatial indexes are built from. */
export interface WorldStores extends Storage, Stores {
  settings: Settings;
  rules: Rules;
  step: number;
  /** Simulated seconds up to the start of this step. */
  time: number;
}
