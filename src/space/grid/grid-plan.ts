/**
 * The shape of one species' grid. Cells are sized for sight, whatever the world's size, and the grid
 * repeats like a tile: a far-off agent shares a cell with near ones, and the distance test tells them
 * apart. So the cell count follows the agent count, and open and wrapping worlds need no separate code.
 */
import { CELLS_PER_AGENT, SPARE_CELLS } from "../../components/grid.ts";
import { clamp } from "../../math/plane.ts";
import type { WorldStores } from "../stores.ts";

export interface GridPlan {
  readonly firstCell: number;
  readonly columns: number;
  readonly rows: number;
  /** Cells a unit of length. */
  readonly xScale: number;
  readonly yScale: number;
}

export interface SpeciesGrid {
  readonly count: number;
  /** A species fills the slots from here to here + count. */
  readonly firstSlot: number;
  /** They are all among `world.agents[from]` up to `world.agents[to]`. Once those are sorted by cell, no others are. */
  readonly from: number;
  readonly to: number;
  readonly grid: GridPlan;
}

export interface Grids {
  readonly count: number;
  readonly cellCount: number;
  /** Whether any agent has `nearest` or `occlusion`. */
  readonly filtersSight: boolean;
  readonly species: readonly SpeciesGrid[];
}

/** A row of cells is one run in memory, so narrow cells trim a search at no cost. */
const CELLS_ACROSS_A_SQUARE = 4;
/** Rows are made lower than the sight radius while they stay this many mean spacings high. */
const SPACINGS_IN_A_ROW = 2;
const MAX_STRETCH = 2.5;
const MAX_CELL = 0x10000000;

export function planGrid(world: WorldStores, count: number, sight: number, firstCell: number): GridPlan {
  const { width, height } = world.settings.world;
  const { periodX, periodY, slack } = world.rules;
  const budget = count === 0 ? 1 : CELLS_PER_AGENT * count + SPARE_CELLS;
  const spacing = Math.sqrt((width * height) / Math.max(count, 1));
  // A little over the radius, or rounding would add a row to some searches.
  const reach = sight > 0 ? sight * 1.001 + 2 * slack : spacing;
  const ideal = reach / Math.max(1, Math.round(reach / (SPACINGS_IN_A_ROW * spacing)));
  const squareRows = Math.round(Math.sqrt((budget * height) / width / CELLS_ACROSS_A_SQUARE));
  const rowBudget = clamp(squareRows, 1, budget);
  // Strangers in one cell cannot share a search, so somewhat larger cells are better than a second tile.
  const mayStretch = height / rowBudget <= MAX_STRETCH * ideal;
  const cellHeight = mayStretch ? Math.max(ideal, height / rowBudget) : ideal;
  const columnBudget = Math.floor(budget / rowBudget);
  const cellWidth = Math.max(cellHeight / CELLS_ACROSS_A_SQUARE, mayStretch ? width / columnBudget : 0);

  const [rows, yScale] = fitAxis(periodY, cellHeight, rowBudget);
  const [columns, xScale] = fitAxis(periodX, cellWidth, columnBudget);
  return { firstCell, columns, rows, xScale, yScale };
}

/** In a wrapping world, a whole number of tiles must fit. */
function fitAxis(period: number, cellSize: number, most: number): [cells: number, scale: number] {
  if (period === Infinity) return [most, 1 / cellSize];
  const wanted = clamp(Math.floor(period / cellSize), 1, MAX_CELL / 4);
  const tiles = Math.ceil(wanted / most);
  const cells = Math.floor(wanted / tiles);
  return [cells, (cells * tiles) / period];
}

/** The cell number along an axis, before folding, of a coordinate times that axis' scale. */
export function cellOf(scaled: number): number {
  return (scaled > MAX_CELL ? MAX_CELL : scaled < -MAX_CELL ? -MAX_CELL : Math.floor(scaled)) | 0;
}

/** A cell number brought into [0, count). */
export function fold(cell: number, count: number): number {
  if (cell >= 0 && cell < count) return cell;
  const rest = (cell % count) | 0;
  return rest < 0 ? rest + count : rest;
}
