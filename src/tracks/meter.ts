/** A recording's statistics, by the code that measures a run. */

import { scratchPoint, shortest } from "../math/plane.ts";
import { orient } from "../math/polygon.ts";
import { foldSeed } from "../math/random.ts";
import type { SceneZone } from "../scenes/scene.ts";
import { type Motion, motionFigures, type Space } from "../simulation/reports/motion-figures.ts";
import type { SpeciesStats, Stats } from "../simulation/reports/statistics.ts";
import { measureZones } from "../simulation/reports/zone-figures.ts";
import { finish } from "../simulation/stepping/work.ts";
import { Traversal } from "../space/zones/traversal.ts";
import { type Area, indexShapes, isInArea, type ZoneIndex } from "../space/zones/zone-index.ts";
import { type Placement, placementOf, readState, type WorldGeometry } from "./placement.ts";
import { lastAtMost, NO_ROW, type Recording } from "./recording.ts";

/** What a recording is measured in: all or part of a scene. */
interface MeterScene {
  settings: { world: WorldGeometry; seed: number; species: readonly { name: string }[] };
  zones: readonly SceneZone[];
}

export class Meter {
  readonly placement: Placement;

  private readonly space: Space;
  private readonly zones: ZoneIndex;
  private readonly motion: Motion;
  private readonly links: Int32Array;
  private readonly state = { x: 0.5, y: 0.5, vx: 0.5, vy: 0.5 };
  /** By area, which is one species': the frame of each entry, as far as frames have been gone through. */
  private readonly entries = new Map<Area, number[]>();
  private framesCounted = 0;

  constructor(
    readonly recording: Recording,
    { settings, zones }: MeterScene,
  ) {
    const { starts, species } = recording;
    this.placement = placementOf(recording, settings.world);
    const { periodX, periodY } = this.placement;
    this.space = { periodX, periodY, seed: foldSeed(settings.seed) };
    // Every zone is for a species that the scene does not know.
    const unknownSpecies = species.filter((name) => !settings.species.some((each) => each.name === name));
    const shapes = zones.map(({ name = "zone", points, holes = [], species: whom }) => ({
      name,
      speed: 1,
      exit: false,
      species: whom && [...whom, ...unknownSpecies],
      rings: orient([points, ...holes]),
    }));
    this.zones = indexShapes(shapes, species, { periodX, periodY });
    for (const area of this.zones.areas.flat()) this.entries.set(area, []);
    const most = starts.reduce((count, start, frame) => Math.max(count, start - (starts[frame - 1] ?? 0)));
    const [x, y, vx, vy] = [0, 1, 2, 3].map(() => new Float64Array(most));
    this.motion = { x, y, vx, vy };
    this.links = new Int32Array(most);
  }

  measure(frame: number): Stats {
    const { steps, times, starts, species } = this.recording;
    for (; this.entries.size > 0 && this.framesCounted <= frame; this.framesCounted++)
      this.countEntries(this.framesCounted);
    return {
      step: steps[frame],
      time: times[frame],
      count: starts[frame + 1] - starts[frame],
      species: Object.fromEntries(species.map((name, index) => [name, this.measureSpecies(frame, index)])),
    };
  }

  private measureSpecies(frame: number, species: number): SpeciesStats {
    const motion = this.gather(frame, species);
    const figures = finish(motionFigures(motion, this.space, this.recording.steps[frame], this.links));
    const entered = this.zones.areas[species].map((area) => [
      area.name,
      lastAtMost(this.entries.get(area) ?? [], frame) + 1,
    ]);
    const zones = measureZones(this.zones, species, motion, Object.fromEntries(entered));
    return { ...figures, caught: 0, ...(zones && { zones }) };
  }

  private gather(frame: number, species: number): Motion {
    const { recording, placement, state } = this;
    const { starts, track, speciesOf } = recording;
    const { x, y, vx, vy } = this.motion;
    let count = 0;
    for (let row = starts[frame]; row < starts[frame + 1]; row++) {
      if (speciesOf[track[row]] !== species) continue;
      readState(recording, placement, frame, row, state);
      x[count] = state.x;
      y[count] = state.y;
      vx[count] = state.vx;
      vy[count++] = state.vy;
    }
    return {
      x: x.subarray(0, count),
      y: y.subarray(0, count),
      vx: vx.subarray(0, count),
      vy: vy.subarray(0, count),
    };
  }

  /** As in a run, one who is first seen inside has not entered, and one who goes right through has. */
  private countEntries(frame: number): void {
    const { starts, track, speciesOf, previous, x, y } = this.recording;
    const { scaleX, scaleY, shiftX, shiftY, periodX, periodY } = this.placement;
    const { zones } = this;
    for (let row = starts[frame]; row < starts[frame + 1]; row++) {
      if (previous[row] === NO_ROW) continue;
      before.x = scaleX * x[previous[row]] + shiftX;
      before.y = scaleY * y[previous[row]] + shiftY;
      move.x = scaleX * x[row] + shiftX;
      move.y = scaleY * y[row] + shiftY;
      move.dx = shortest(before.x - move.x, periodX);
      move.dy = shortest(before.y - move.y, periodY);
      for (const area of zones.areas[speciesOf[track[row]]]) {
        if (isInArea(zones, area, before)) continue;
        if (isInArea(zones, area, move) || move.passesThrough(zones, area.zones))
          this.entries.get(area)?.push(frame);
      }
    }
  }
}

const before = scratchPoint();
const move = new Traversal();
