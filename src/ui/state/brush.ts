import type { Points } from "../../ecs/declaration.ts";
import { enabledBehaviors, type Settings, type Species } from "../../settings/settings.ts";

export const AREA_KINDS = ["obstacle", "door", "slow ground", "exit", "zone"] as const;
/** A rectangle can be these too. */
export const RECTANGLE_KINDS = [...AREA_KINDS, "room", "agents"] as const;
export type AreaKind = (typeof RECTANGLE_KINDS)[number];

/** What the tools make. */
export class Brush {
  speciesName = "";
  /** Undefined until the user ticks something: until then, new agents get their species' behaviors. */
  ticked: string[] | undefined;
  obstacleRadius = 24;
  /** What the rectangle and polygon tools make, and what the wall tool does. */
  areaKind: AreaKind = "obstacle";
  drawsDoors = false;
  /** How many agents a rectangle is filled with. */
  fillCount = 100;
  /** The corners of the polygon that is being drawn. */
  corners: Points = [];
  lureScares = false;

  species({ species }: Settings): Species {
    return species.find(({ name }) => name === this.speciesName) ?? species[0];
  }

  behaviors(settings: Settings): string[] {
    return this.ticked ?? enabledBehaviors(this.species(settings));
  }

  chooseSpecies(name: string): void {
    this.speciesName = name;
    this.ticked = undefined;
  }

  /** For a scene that has just been loaded. */
  reset({ world }: Settings): void {
    this.chooseSpecies("");
    this.obstacleRadius = Number((Math.sqrt(world.width * world.height) / 50).toPrecision(2));
  }
}
