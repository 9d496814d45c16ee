/** The switch on each door. */

import { Door } from "../../components/obstacle.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { has } from "../../ecs/component.ts";
import { isHeld } from "../../ecs/entities.ts";
import { length, type Point } from "../../math/plane.ts";
import { boundsOf } from "../../math/polygon.ts";
import { STAGE } from "../../render/colors.ts";
import type { Pen } from "../../render/pen.ts";
import type { Editor } from "../../simulation/edits/edits.ts";
import { update } from "../../simulation/edits/update.ts";
import { isOpenDoor } from "../../space/obstacles/list-capsules.ts";
import { outlineOf } from "../state/picking.ts";
import type { Sandbox } from "../state/sandbox.ts";
import type { Press, Stroke } from "./tool.ts";

const RADIUS_PIXELS = 7;
const MAX_SWITCHES = 500;

interface DoorSwitch extends Point {
  id: number;
  isOpen: boolean;
}

function switchesOf({ world }: Sandbox): DoorSwitch[] {
  if (!isHeld(world, Door)) return [];
  const doors = entitiesById(world, "obstacles").entities.filter((obstacle) => has(world.Door, obstacle));
  return Array.from(doors.slice(0, MAX_SWITCHES), (door) => {
    const { x, y, width, height } = boundsOf(outlineOf(world, "obstacles", door).points);
    return { x: x + width / 2, y: y + height / 2, id: world.Id.value[door], isOpen: isOpenDoor(world, door) };
  });
}

export function drawDoorSwitches(pen: Pen, sandbox: Sandbox): void {
  const reach = (0.7 * RADIUS_PIXELS) / sandbox.view.camera.zoom;
  for (const { x, y, isOpen } of switchesOf(sandbox)) {
    const color = isOpen ? STAGE.exit : STAGE.door;
    pen.at(x, y).ink(STAGE.floor, 0.85).capsule(-reach, 0, reach, 0, 0, 1, RADIUS_PIXELS);
    pen.ink(color).capsule(-reach, 0, reach, 0, 0, 0.15, RADIUS_PIXELS);
    pen.ring(isOpen ? reach : -reach, 0, RADIUS_PIXELS - 2.5, 1);
  }
  pen.at(0, 0);
}

/** What a click does, if it is on a switch. */
export function pressDoorSwitch(sandbox: Sandbox, { point, device }: Press): Stroke | undefined {
  const reach = (RADIUS_PIXELS * (device === "touch" ? 2.5 : 1.6)) / sandbox.view.camera.zoom;
  const door = switchesOf(sandbox).find(({ x, y }) => length(x - point.x, y - point.y) < reach);
  if (!door) return undefined;
  const toggle: Editor = (transaction) => update(transaction, "obstacles", [door.id], { open: !door.isOpen });
  return { click: () => sandbox.attempt(door.isOpen ? "shut a door" : "open a door", toggle) };
}
