/** A run's tracks as the text that PedPy reads: in metres, and in the floor plan's coordinates. */

import type { WorldSettings } from "../settings/settings.ts";
import type { AgentColumns } from "../simulation/reports/agent-columns.ts";
import { onPlan } from "./placement.ts";
import { metresIn } from "./units.ts";

/** A frame is taken after so many steps. PedPy wants frames that count up by one. */
export function pedpyHeader({ dt }: WorldSettings, every: number): string {
  return `# framerate: ${Number((1 / (dt * every)).toPrecision(12))} fps\n# id frame x/m y/m z/m\n`;
}

/** One row for each agent, a thousand at a time. */
export function* pedpyRows(
  { plan, unit }: WorldSettings,
  frame: number,
  agents: AgentColumns,
): Generator<string> {
  const { count, rows, id, x, y } = agents;
  const { scaleX, scaleY, shiftX, shiftY } = onPlan(plan, 1 / (metresIn(unit) ?? 1));
  const toMicrometre = (metres: number): number => Math.round(metres * 1e6) / 1e6;
  for (let start = 0; start < count; start += 1000) {
    let text = "";
    for (let index = start; index < Math.min(start + 1000, count); index++) {
      const row = rows[index];
      text += `${id[row]}\t${frame}\t${toMicrometre((x[row] - shiftX) / scaleX)}\t${toMicrometre((y[row] - shiftY) / scaleY)}\t0\n`;
    }
    yield text;
  }
}
