import { Grid, RECORD } from "../components/grid.ts";
import { Position, Velocity } from "../components/motion.ts";
import { SpeciesIndex } from "../components/species.ts";
import { cellOf, fold } from "../space/grid/grid-plan.ts";
import { system } from "../world/system.ts";
import type { MainWorld, World } from "../world/world.ts";

/** A counting sort that copies positions and velocities into cell order, species by species. */
export const grid = system({
  name: "grid",
  summary: "Sorts the agents into cells.",
  query: [Position, Velocity, SpeciesIndex],
  writes: [Grid],
  needs: ["grid"],
  provides: "grid",
  passes: [{ run: locate }, { once: sortIntoCells }, { run: copyRecords }],
  whenOff: [{ once: emptyCells }],
});

function locate(world: World<"grid">, agents: Int32Array, from: number, to: number): void {
  if (world.kernel.simdPasses?.locate(world, from, to)) return;
  const { Position, Species, Grid, counts } = world;
  const { x, y } = Position;
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    const { firstCell, columns, rows, xScale, yScale } = counts.species[Species.index[agent]].grid;
    const column = fold(cellOf(x[agent] * xScale), columns);
    const row = fold(cellOf(y[agent] * yScale), rows);
    Grid.cell[agent] = firstCell + row * columns + column;
  }
}

function emptyCells({ Grid, counts }: World<"grid">): void {
  Grid.cellStart.fill(0, 0, counts.cellCount + 1);
}

function sortIntoCells(world: MainWorld<"grid">): void {
  world.fullestCell = world.kernel.simdPasses?.countCells(world) ?? countCells(world);
}

/**
 * Returns the most agents in one cell.
 * Places go by id within a cell. That fixes the order of every sum, wherever the agents sit in memory.
 */
function countCells(world: World<"grid">): number {
  const { cell, place, cellStart } = world.Grid;
  const { count, cellCount } = world.counts;
  emptyCells(world);
  for (let index = 0; index < count; index++) {
    const agent = world.agentsById[index];
    place[agent] = cellStart[cell[agent]]++;
  }
  let slot = 0;
  let fullest = 0;
  for (let index = 0; index <= cellCount; index++) {
    const occupancy = cellStart[index];
    cellStart[index] = slot;
    slot += occupancy;
    if (occupancy > fullest) fullest = occupancy;
  }
  return fullest;
}

function copyRecords(world: World<"grid">, agents: Int32Array, from: number, to: number): void {
  if (world.kernel.simdPasses?.copyRecords(world, from, to)) return;
  const { Position, Velocity, Grid } = world;
  const { cell, place, cellStart, records } = Grid;
  const { x, y } = Position;
  const { x: vx, y: vy } = Velocity;
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    const record = (cellStart[cell[agent]] + place[agent]) * RECORD;
    records[record] = x[agent];
    records[record + 1] = y[agent];
    records[record + 2] = vx[agent];
    records[record + 3] = vy[agent];
    records[record + 4] = agent;
  }
}
