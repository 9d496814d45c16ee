import type { Stores } from "../components/index.ts";
import type { Storage } from "../ecs/storage.ts";

/** The value of each global in `assembly/columns.ts`, but for `maxSpeed`, which depends on the zones. */
export function addressesOf(world: Storage & Stores): Record<string, number> {
  const columns = {
    agents: world.agents,
    agentsById: world.agentsById,
    ids: world.Id.value,
    species: world.Species.index,
    positionX: world.Position.x,
    positionY: world.Position.y,
    velocityX: world.Velocity.x,
    velocityY: world.Velocity.y,
    previousX: world.Previous.x,
    previousY: world.Previous.y,
    previousVx: world.Previous.vx,
    previousVy: world.Previous.vy,
    previousHeading: world.Previous.heading,
    mass: world.Mass.value,
    bodyRadius: world.Body.radius,
    minSpeed: world.Limits.minSpeed,

    maxForce: world.Limits.maxForce,
    sightRadius: world.Perception.radius,
    sightCone: world.Perception.cone,
    maskLow: world.BehaviorMask.low,
    urgentX: world.Steering.urgent.x,
    urgentY: world.Steering.urgent.y,
    ordinaryX: world.Steering.ordinary.x,
    ordinaryY: world.Steering.ordinary.y,
    forceX: world.Force.x,
    forceY: world.Force.y,
    cell: world.Grid.cell,
    place: world.Grid.place,
    cellStart: world.Grid.cellStart,
    records: world.Grid.records,
    nearestObstacles: world.NearestObstacles.table,
  };
  const { offsetX, offsetY } = world.Neighborhood.flock;
  return {
    ...Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, column.byteOffset])),
    columnBytes: offsetY.byteOffset - offsetX.byteOffset,
  };
}
