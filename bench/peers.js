// The benchmark scenes in other libraries and other builds. Each has a `step`, and those of the crowd have `positions`.
import { pathToFileURL } from "node:url";
import Boids from "boids";
import { Crowd, init, NavMeshQuery } from "recast-navigation";
import { generateSoloNavMesh } from "recast-navigation/generators";
import * as Yuka from "yuka";

const DT = 1 / 60;

/** The cheapest of the four qualities of avoidance in Recast's demo. */
const DETOUR_LOW = { velBias: 0.5, adaptiveDivs: 5, adaptiveRings: 2, adaptiveDepth: 1 };

/** Yuka's vehicles, with its cell-space index cut into cells of about `cellSize`. */
function yukaPeer(scene, agents, cellSize) {
  const side = scene.world.width;
  const { maxSpeed, maxForce, perception } = scene.species.boid;
  const cells = Math.max(1, Math.round(side / cellSize));
  const manager = new Yuka.EntityManager();
  manager.spatialIndex = new Yuka.CellSpacePartitioning(side, 1, side, cells, 1, cells);
  const vehicles = agents.map(({ x, y, vx, vy }) => {
    const vehicle = Object.assign(new Yuka.Vehicle(), { maxSpeed, maxForce, updateNeighborhood: true });
    vehicle.neighborhoodRadius = perception.radius;
    vehicle.position.set(x - side / 2, 0, y - side / 2);
    vehicle.velocity.set(vx, 0, vy);
    vehicle.steering.add(new Yuka.SeparationBehavior());
    vehicle.steering.add(new Yuka.AlignmentBehavior());
    vehicle.steering.add(new Yuka.CohesionBehavior());
    manager.add(vehicle);
    return vehicle;
  });
  const step = () => {
    manager.update(DT);
    for (const { position } of vehicles) {
      position.x -= side * Math.round(position.x / side);
      position.z -= side * Math.round(position.z / side);
    }
  };
  return { step };
}

/** The npm package `boids`, which tests every pair and counts in frames. */
function boidsPeer(scene, agents) {
  const { maxSpeed, maxForce, perception, behaviors } = scene.species.boid;
  const flock = new Boids({
    boids: 0,
    speedLimit: maxSpeed * DT,
    accelerationLimit: maxForce * DT * DT,
    separationDistance: behaviors.separation.radius,
    alignmentDistance: perception.radius,
    cohesionDistance: perception.radius,
  });
  for (const { x, y, vx, vy } of agents) flock.boids.push([x, y, vx * DT, vy * DT, 0, 0]);
  return { step: () => flock.tick() };
}

/** DetourCrowd at its Low setting on a flat mesh, with lengths divided by 10 to suit Recast's usual cell size. */
async function detourPeer({ world, species, agents, targets }) {
  await init();
  const [low, high] = [-5, world.width / 10 + 5];
  const corners = [low, 0, low, low, 0, high, high, 0, high, high, 0, low];
  const { navMesh } = generateSoloNavMesh(corners, [0, 1, 2, 0, 2, 3], { cs: 0.5, ch: 0.2 });
  const { radius, maxSpeed, perception } = species.walker;
  const crowd = new Crowd(navMesh, { maxAgents: agents.length, maxAgentRadius: radius / 10 });
  crowd.raw.setObstacleAvoidanceParams(0, Object.assign(crowd.raw.getObstacleAvoidanceParams(0), DETOUR_LOW));
  const query = new NavMeshQuery(navMesh);
  const onMesh = ({ x, y }) => query.findClosestPoint({ x: x / 10, y: 0, z: y / 10 }).point;
  const body = { radius: radius / 10, maxSpeed: maxSpeed / 10, collisionQueryRange: perception.radius / 10 };
  const walkers = agents.map((agent) => {
    const walker = crowd.addAgent(onMesh(agent), body);
    walker.requestMoveTarget(onMesh(targets[agent.target]));
    return walker;
  });
  return {
    step: () => crowd.update(DT),
    positions: () => walkers.map((walker) => walker.position()).map(({ x, z }) => ({ x: 10 * x, y: 10 * z })),
  };
}

/** Any build of Parvi, through its public API. */
async function parviPeer(scene, folder) {
  const { createSimulation } = await import(pathToFileURL(`${folder}/dist/lib/index.js`));
  const simulation = await createSimulation(scene, { threads: 1 });
  return {
    step: () => simulation.step(),
    positions: () => simulation.snapshot().agents.map(({ x, y }) => ({ x, y })),
  };
}

export const PEERS = { parvi: parviPeer, yuka: yukaPeer, boids: boidsPeer, detour: detourPeer };
