/** The colors that agents get from their species and states, or from a user's component. */
import { stateNumber } from "../components/state.ts";
import { type Field, has } from "../ecs/component.ts";
import { columnOf } from "../ecs/storage.ts";
import { clamp } from "../math/plane.ts";
import type { World } from "../world/world.ts";
import { AMOUNT_RAMP, alongRamp, categoryColor, LACKING, parseColor } from "./colors.ts";
import type { Scheme } from "./scheme.ts";

export type Palette = (agent: number) => number;

const SHADES = 64;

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
export function fieldPalette(world: World, field: Field, scheme: Scheme): Palette {
  const { spec, component } = field;
  const column = columnOf(world, field);
  const holders = { has: columnOf(world, component.presence ?? field) as Int32Array };
  const lacking = scheme.color(LACKING);
  if (!("slider" in spec))
    return (agent) => (has(holders, agent) ? scheme.color(categoryColor(column[agent])) : lacking);
  const stops = AMOUNT_RAMP.map((stop) => scheme.color(stop));
  const shades = Array.from({ length: SHADES + 1 }, (_, shade) => alongRamp(stops, shade / SHADES));
  const [low, high] = spec.slider;
  const shadeOf = (value: number): number =>
    shades[Math.round(SHADES * clamp((value - low) / (high - low), 0, 1))];
  return (agent) => (has(holders, agent) ? shadeOf(column[agent]) : lacking);
}
