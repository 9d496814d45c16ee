/** The solid bodies and their moves in this step, in a grid of their own: contact owes nothing to sight. */

import { LEAVES } from "../../components/fate.ts";
import { shortest } from "../../math/plane.ts";
import { CellRanges } from "../grid/cell-ranges.ts";
import { cellOf, fold, type GridPlan, planGrid } from "../grid/grid-plan.ts";
import type { Space } from "../space.ts";

/** Room for being pushed, as a share of the radius. */
const LEEWAY = 0.4;

/** Columns by slot. Slots go by cell and then by id, which fixes the order of all work on them. Make one and reuse it. */
export class Bodies {
  count = 0;
  entities = new Int32Array(0);
  /** Where the step began, and the move since. */
  x = new Float64Array(0);
  y = new Float64Array(0);
  moveX = new Float64Array(0);
  moveY = new Float64Array(0);
  radius = new Float64Array(0);
  /** How far from its start it may touch anything. */
  reach = new Float64Array(0);

  grid: GridPlan = { firstCell: 0, columns: 1, rows: 1, xScale: 0.5, yScale: 0.5 };
  cellStart = new Int32Array(0);
  /** 1 for a body that has a contact with another. */
  isTouched = new Int32Array(0);
  readonly ranges = new CellRanges();

  /** In order of id. */
  private listed = new Int32Array(0);
  private cells = new Int32Array(0);

  /** `solids` are in order of id. */
  gather(world: Space<"previous">, solids: Int32Array): void {
    this.makeRoom(solids.length);
    const reaches = this.list(world, solids);
    if (this.count === 0) return;
    this.grid = planGrid(world, this.count, (2 * reaches) / this.count, 0);
    this.countCells(world);
    this.fillSlots(world);
  }

  /** Gives those that the pushes carry beyond their reach a longer one. False if there are none. */
  extendReaches({ pushX, pushY }: { pushX: Float64Array; pushY: Float64Array }): boolean {
    const { moveX, moveY, radius, reach } = this;
    let hasExtended = false;
    for (let slot = 0; slot < this.count; slot++) {
      const x = moveX[slot] + pushX[slot];
      const y = moveY[slot] + pushY[slot];
      const move = Math.sqrt(x * x + y * y);
      if (radius[slot] + move <= reach[slot]) continue;
      reach[slot] = (1 + LEEWAY) * (radius[slot] + move);
      hasExtended = true;
    }
    return hasExtended;
  }

  /** Returns the sum of their reaches. */
  private list({ Position, Previous, Body, Fate, rules }: Space<"previous">, solids: Int32Array): number {
    let reaches = 0;
    this.count = 0;
    for (let index = 0; index < solids.length; index++) {
      const agent = solids[index];
      if (Fate.value[agent] === LEAVES) continue;
      this.listed[this.count++] = agent;
      const moveX = shortest(Position.x[agent] - Previous.x[agent], rules.periodX);
      const moveY = shortest(Position.y[agent] - Previous.y[agent], rules.periodY);
      reaches += (1 + LEEWAY) * Body.radius[agent] + Math.sqrt(moveX * moveX + moveY * moveY);
    }
    return reaches;
  }

  /** Leaves each cell's end in `cellStart`. */
  private countCells({ Previous }: Space<"previous">): void {
    const { columns, rows, xScale, yScale } = this.grid;
    const cellCount = columns * rows;
    if (this.cellStart.length <= cellCount) this.cellStart = new Int32Array(2 * cellCount + 1);
    const { cellStart, listed, cells } = this;
    cellStart.fill(0, 0, cellCount + 1);
    for (let index = 0; index < this.count; index++) {
      const column = fold(cellOf(Previous.x[listed[index]] * xScale), columns);
      const row = fold(cellOf(Previous.y[listed[index]] * yScale), rows);
      cells[index] = row * columns + column;
      cellStart[cells[index]]++;
    }
    for (let cell = 1; cell <= cellCount; cell++) cellStart[cell] += cellStart[cell - 1];
  }

  /** Fills each cell from its end, which leaves its start in `cellStart`. */
  private fillSlots({ Position, Previous, Body, rules }: Space<"previous">): void {
    for (let index = this.count - 1; index >= 0; index--) {
      const agent = this.listed[index];
      const slot = --this.cellStart[this.cells[index]];
      const moveX = shortest(Position.x[agent] - Previous.x[agent], rules.periodX);
      const moveY = shortest(Position.y[agent] - Previous.y[agent], rules.periodY);
      this.entities[slot] = agent;
      this.x[slot] = Previous.x[agent];
      this.y[slot] = Previous.y[agent];
      this.moveX[slot] = moveX;
      this.moveY[slot] = moveY;
      this.radius[slot] = Body.radius[agent];
      this.reach[slot] = (1 + LEEWAY) * Body.radius[agent] + Math.sqrt(moveX * moveX + moveY * moveY);
    }
  }

  private makeRoom(count: number): void {
    if (count <= this.entities.length) return;
    const capacity = Math.ceil(1.3 * count);
    for (const column of ["entities", "listed", "cells", "isTouched"] as const)
      this[column] = new Int32Array(capacity);
    for (const column of ["x", "y", "moveX", "moveY", "radius", "reach"] as const)
      this[column] = new Float64Array(capacity);
  }
}
