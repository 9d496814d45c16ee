/** The colors that agents get from their species and states, or from a user's component. */
import { stateNumber } from "../components/state.ts";
import { type Field, has } from "../ecs/component.ts";
import { columnOf } from "../ecs/storage.ts";
import { clamp } from "../math/plane.ts";
import type { World } from "../world/world.ts";
import { AMOUNT_RAMP, categoryColor, mixColors, parseColor } from "./colors.ts";

export type Palette = (agent: number) => number;

/** For an agent that lacks the component. */
export const LACKING = 0x56607a;

const SHADES_A_STOP = 16;
const SHADES = Array.from({ length: SHADES_A_STOP * (AMOUNT_RAMP.length - 1) + 1 }, (_, shade) => {
  const stop = Math.floor(shade / SHADES_A_STOP);
  return mixColors(AMOUNT_RAMP[stop], AMOUNT_RAMP[stop + 1] ?? 0, shade / SHADES_A_STOP - stop);
});

/** Its state's color, or else its species'. */
export function speciesPalette({ settings, Species, State }: World): Palette {
  const colors = settings.species.map(({ color }) => parseColor(color));
  const ofStates = settings.species.map(({ states = {} }) => {
    const byNumber: number[] = [];
    for (const [name, { color }] of Object.entries(states))
      if (color) byNumber[stateNumber(name)] = parseColor(color);
    return byNumber;
  });
  return (agent) => {
    const species = Species.index[agent];
    return has(State, agent) ? (ofStates[species][State.name[agent]] ?? colors[species]) : colors[species];
  };
}

/** A number runs along the ramp from one end of its slider to the other. Anything else has a color for each value. */
export function fieldPalette(world: World, field: Field): Palette {
  const { spec, component } = field;
  const column = columnOf(world, field);
  const holders = { has: columnOf(world, component.presence ?? field) as Int32Array };
  if (!("slider" in spec)) return (agent) => (has(holders, agent) ? categoryColor(column[agent]) : LACKING);
  const [low, high] = spec.slider;
  const shadeOf = (value: number): number =>
    SHADES[Math.round((SHADES.length - 1) * clamp((value - low) / (high - low), 0, 1))];
  return (agent) => (has(holders, agent) ? shadeOf(column[agent]) : LACKING);
}
