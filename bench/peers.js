// The benchmark scenes in other libraries and other builds. Each function returns one that takes a step.
import { pathToFileURL } from "node:url";
import Boids from "boids";
import { Crowd, init, NavMeshQuery } from "recast-navigation";
import { generateSoloNavMesh } from "recast-navigation/generators";
import * as Yuka from "yuka";

const DT = 1 / 60;

/** Yuka's vehicles, with its cell-space index cut into cells of about `cellSize`. */
function yukaStepper(scene, agents, cellSize) {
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
  return () => {
    manager.update(DT);
    for (const { position } of vehicles) {
      position.x -= side * Math.round(position.x / side);
      position.z -= side * Math.round(position.z / side);
    }
  };
}

/** The npm package `boids`, which tests every pair and counts in frames. */
function boidsStepper(scene, agents) {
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
  return () => flock.tick();
}

/** DetourCrowd on a flat mesh, with lengths divided by 10 to suit Recast's usual cell size. */
async function detourStepper({ world, species, agents, targets }) {
  await init();
  const [low, high] = [-5, world.width / 10 + 5];
  const corners = [low, 0, low, low, 0, high, high, 0, high, high, 0, low];
  const { navMesh } = generateSoloNavMesh(corners, [0, 1, 2, 0, 2, 3], { cs: 0.5, ch: 0.2 });
  const { radius, maxSpeed, perception } = species.walker;
  const crowd = new Crowd(navMesh, { maxAgents: agents.length, maxAgentRadius: radius / 10 });
  const query = new NavMeshQuery(navMesh);
  const onMesh = ({ x, y }) => query.findClosestPoint({ x: x / 10, y: 0, z: y / 10 }).point;
  const body = { radius: radius / 10, maxSpeed: maxSpeed / 10, collisionQueryRange: perception.radius / 10 };
  for (const agent of agents)
    crowd.addAgent(onMesh(agent), body).requestMoveTarget(onMesh(targets[agent.target]));
  return () => crowd.update(DT);
}

/** Any build of Parvi, through its public API. */
async function parviStepper(scene, folder) {
  const { createSimulation } = await import(pathToFileURL(`${folder}/dist/lib/index.js`));
  const simulation = await createSimulation(scene, { threads: 1 });
  return () => simulation.step();
}

export const PEERS = { parvi: parviStepper, yuka: yukaStepper, boids: boidsStepper, detour: detourStepper };
