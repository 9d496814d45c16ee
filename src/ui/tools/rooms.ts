/** What only a rectangle makes: a room with a door, and a crowd to fill it. */

import type { Region } from "../../settings/settings.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { WALL_SHARE } from "./scenery.ts";

/** In widths of the brush's species. */
const DOOR_BODIES = 3;

/** Five walls around the rectangle, which leave a door in the middle of its right side. */
export function addRoom(sandbox: Sandbox, { x, y, width, height }: Region): void {
  const { brush, settings } = sandbox;
  const radius = brush.obstacleRadius * WALL_SHARE;
  const door = Math.min(
    Number((2 * DOOR_BODIES * brush.species(settings).radius).toPrecision(1)),
    height / 2,
  );
  const [left, top, right, bottom] = [x - radius, y - radius, x + width + radius, y + height + radius];
  const [above, below] = [-1, 1].map((side) => y + height / 2 + side * (door / 2 + radius));
  const corners = [
    [right, above],
    [right, top],
    [left, top],
    [left, bottom],
    [right, bottom],
    [right, below],
  ];
  const obstacles = corners
    .slice(1)
    .map(([x2, y2], index) => ({ x: corners[index][0], y: corners[index][1], x2, y2, radius }));
  sandbox.add("add a room", { obstacles });
}

export function addCrowd(sandbox: Sandbox, region: Region): void {
  const { brush, settings } = sandbox;
  const spawn = {
    species: brush.species(settings).name,
    count: brush.fillCount,
    region,
    behaviors: brush.ticked,
  };
  sandbox.add("add agents", { spawn: [spawn] });
}
