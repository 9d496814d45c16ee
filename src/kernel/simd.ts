/** Runs the WebAssembly SIMD kernel on a world's own memory. */

import { GRIDS_AT, LIST_COLUMNS, LIST_ROOM } from "../components/grid.ts";
import type { Stores } from "../components/index.ts";
import type { Memory } from "../ecs/arena.ts";
import { kernelList, kernelNumbers } from "../space/sight/neighbor-list.ts";
import { samplingSalt } from "../space/sight/sight.ts";
import type { Lister, Space } from "../space/space.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import { addressesOf } from "./addresses.ts";
import { Formula } from "./formulas.ts";
import type { AgentFilter, Kernel } from "./kernel.ts";
import { scalarKernel } from "./scalar.ts";

/** The functions that `assembly/index.ts` exports. A column is passed as its address. */
interface Exports {
  maxSpeed: WebAssembly.Global;
  setWorld(periodX: number, periodY: number, slack: number, cap: number, salt: number): void;
  setGrid(firstCell: number, columns: number, rows: number, xScale: number, yScale: number): void;
  query(formula: number, output: number, from: number, to: number, limit: number, resume: boolean): void;
  queryRare(output: number, from: number, to: number, limit: number, resume: boolean): void;
  queryBoth(flock: number, crowd: number, from: number, to: number, within: number): void;
  setList(address: number): void;
  list(agent: number, species: number, count: number): number;
  describeList(count: number): void;
  rateThreats(count: number): void;
  rank(keys: number, order: number, count: number): void;
  broadPhase(from: number, to: number, output: number, ...wayAndTable: number[]): number;
  locate(from: number, to: number, species: number): void;
  countCells(count: number, cellCount: number): number;
  copyRecords(from: number, to: number): void;
  hasAny(from: number, to: number, species: number, column: number): number;
  steerBySum(from: number, to: number, species: number, flag: number, ...force: (number | boolean)[]): void;
  wander(from: number, to: number, species: number, flag: number, ...force: (number | boolean)[]): number;
  limit(from: number, to: number): void;
  integrate(from: number, to: number, dt: number, rest: number, oppositeAngle: number): number;
  skipInside(from: number, to: number, right: number, bottom: number): number;
  skipUnderWay(from: number, to: number): number;
  furthestDrift(count: number, dt: number, period: number, ...axis: number[]): number;
  copyBytes(to: number, from: number, bytes: number): void;
}

interface Instance {
  exports: Exports;
  lister: Lister;
  /** The address of the top speeds that it was last given. */
  topSpeeds?: number;
}

/** Enough to cover what the exact test allows, and the rounding of all that is done in 32 bits. */
const BROAD_PHASE_SKINS = 16;

/** A species with less than this share of the agents is out of most others' sight. */
const RARE_SHARE = 0.01;

/** The weight, the priority, and whether the force counts as a wish for a velocity. */
function weighting({ rules }: Space, { species, tuning }: AgentFilter): [number, boolean, boolean] {
  return [tuning.weight, tuning.priority, !tuning.priority && rules.species[species].combinesByDirection];
}

export function simdKernel(module: WebAssembly.Module): Kernel {
  const instances = new WeakMap<Memory, Instance>();
  const instanceOf = (world: Space): Instance => instances.get(world.memory) ?? instantiate(world);
  const on = (world: Space): Exports => {
    const instance = instanceOf(world);
    const { byteOffset } = topSpeeds(world);
    if (instance.topSpeeds !== byteOffset) instance.exports.maxSpeed.value = instance.topSpeeds = byteOffset;
    return instance.exports;
  };

  function instantiate(world: Space): Instance {
    const whole = world as Space & Stores;
    const { exports } = new WebAssembly.Instance(module, {
      env: { memory: world.memory as WebAssembly.Memory },
    });
    for (const [name, address] of Object.entries(addressesOf(whole)))
      (exports[name] as WebAssembly.Global).value = address;
    const { list: add, describeList: describe, rateThreats } = exports as unknown as Exports;
    instances.set(world.memory, {
      exports: exports as unknown as Exports,
      lister: { add, describe, rateThreats },
    });
    on(world).setList(kernelList(whole).entities.byteOffset);
    return instanceOf(world);
  }

  function onGrid(world: Space, species: number): Exports {
    const { exports } = instanceOf(world);
    const { firstCell, columns, rows, xScale, yScale } = world.counts.species[species].grid;
    exports.setGrid(firstCell, columns, rows, xScale, yScale);
    return exports;
  }

  function setWorld(world: Space): void {
    const { periodX, periodY, slack } = world.rules;

    on(world).setWorld(periodX, periodY, slack, world.settings.world.neighborCap, samplingSalt(world));
  }

  return {
    name: "simd",
    module,
    query(world, query, from, to) {
      const { sum, formula, within, over } = query;
      if (over.length === 0) return scalarKernel.query(world, query, from, to);
      setWorld(world);
      const output = world.Neighborhood[sum].count.byteOffset;
      const mayBeRare = formula === Formula.strangers && world.settings.world.neighborCap === 0;
      for (let index = 0; index < over.length; index++) {
        const kernel = onGrid(world, over[index]);
        if (mayBeRare && world.counts.species[over[index]].count < RARE_SHARE * world.counts.count)
          kernel.queryRare(output, from, to, within, index > 0);
        else kernel.query(formula, output, from, to, within, index > 0);
      }
    },
    simdPasses: {
      queryBoth(world, { over, within }, from, to) {
        const { flock, crowd } = world.Neighborhood;
        setWorld(world);
        onGrid(world, over[0]).queryBoth(flock.count.byteOffset, crowd.count.byteOffset, from, to, within);
      },
      listerFor(world) {
        setWorld(world);
        const grids = world.counts.species.flatMap(({ grid }) => [
          grid.firstCell,
          grid.columns,
          grid.rows,
          grid.xScale,
          grid.yScale,
        ]);
        kernelNumbers(world, Float64Array, GRIDS_AT, grids.length).set(grids);
        return instanceOf(world).lister;
      },
      rankerFor(world, { byteOffset: keys }, { byteOffset: order }) {
        const { rank } = on(world);
        return (count) => rank(keys, order, count);
      },
      broadPhase(world, from, to, { start, time, maxTurningTime, clearance }) {
        const { columns, rows, cellSize } = world.nearestTable;
        if (columns === 0 || to - from + 4 > LIST_COLUMNS * LIST_ROOM) return world.agents.subarray(from, to);
        const { buffer, byteOffset } = kernelList(world as typeof world & Stores).entities;
        const way = [start.x.byteOffset, start.y.byteOffset, time, maxTurningTime, clearance];
        const margin = BROAD_PHASE_SKINS * world.obstacles.skin;
        const count = on(world).broadPhase(from, to, byteOffset, ...way, margin, columns, rows, cellSize);
        return new Int32Array(buffer, byteOffset, count);
      },
      locate(world, from, to) {
        for (const [species, own] of world.counts.species.entries())
          onGrid(world, species).locate(Math.max(from, own.from), Math.min(to, own.to), species);
        return true;
      },
      countCells: (world) => on(world).countCells(world.counts.count, world.counts.cellCount),
      copyRecords(world, from, to) {
        on(world).copyRecords(from, to);
        return true;
      },
      steerBySum(world, from, to, force, filter) {
        const { species, flag } = filter;
        const { count, x, sign = 1, isMean = false, aim, unless } = force;
        if (unless && on(world).hasAny(from, to, species, unless.byteOffset)) return false;

        const sum = [count.byteOffset, x.byteOffset, sign, isMean, aim] as const;
        on(world).steerBySum(from, to, species, flag, ...sum, ...weighting(world, filter));
        return true;
      },
      wander(world, from, to, filter) {
        const periods = world.time / Number(filter.tuning.period);
        // Beyond this, an interval's number is not a 32-bit integer.
        if (!(periods < 2 ** 30)) return from;
        const terms = [world.rules.seed, periods, Number(filter.tuning.turnRate)];
        return on(world).wander(from, to, filter.species, filter.flag, ...weighting(world, filter), ...terms);
      },
      limit(world, from, to) {
        if (world.rules.species.some(({ combinesByDirection }) => combinesByDirection)) return false;
        on(world).limit(from, to);
        return true;
      },
      integrate: (world, from, to, rest, oppositeAngle) =>
        on(world).integrate(from, to, world.settings.world.dt, rest, oppositeAngle),
      skipInside: (world, from, to, right, bottom) => on(world).skipInside(from, to, right, bottom),
      skipUnderWay: (world, from, to) => on(world).skipUnderWay(from, to),
      furthestDrift: (world, axis, dt, period) =>
        on(world).furthestDrift(world.counts.count, dt, period, ...axis.map(({ byteOffset }) => byteOffset)),
      copy(world, { byteOffset, BYTES_PER_ELEMENT: size }, source, from, to) {
        const start = size * from;
        on(world).copyBytes(byteOffset + start, source ? source.byteOffset + start : 0, size * (to - from));
      },
    },
  };
}
