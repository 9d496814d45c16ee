/** Collects who was seen where, in the file's order, and then sorts that by frame and by id. */

import { overLimit, SceneError, show } from "../../ecs/errors.ts";
import { LIMITS } from "../../ecs/limits.ts";
import { lastAtMost, NO_ROW, type Sightings } from "../recording.ts";

const FIRST_BLOCK = 1024;
/** An entry of a map takes several times the memory that it can save. */
const MOMENTS_REMEMBERED = 1 << 20;
const MAX_SIGHTINGS = 100_000_000;

type Numbers = Int32Array | Float32Array | Float64Array;

/** Grows by ever larger blocks, so that nothing is copied, and the system takes their memory back whole. */
class Column<Values extends Numbers> {
  length = 0;
  private blocks: Values[] = [];
  private room = 0;

  constructor(private readonly Type: new (length: number) => Values) {}

  push(value: number): void {
    if (this.room === 0) {
      this.room = Math.max(this.length, FIRST_BLOCK);
      this.blocks.push(new this.Type(this.room));
    }
    const block = this.blocks[this.blocks.length - 1];
    block[block.length - this.room--] = value;
    this.length++;
  }

  /** Its values, each at its place if those are given. It is then empty. */
  take(places?: Int32Array): Values {
    const values = new this.Type(this.length);
    let index = 0;
    for (const block of this.blocks)
      for (let at = 0; at < block.length && index < values.length; at++, index++)
        values[places ? places[index] : index] = block[at];
    this.blocks = [];
    this.length = this.room = 0;
    return values;
  }
}

type Id = number | string;

export class SightingList {
  /** By moment. A key is a frame's number, or else a time. One may come again if it was not remembered. */
  private readonly keys = new Column(Float64Array);
  private readonly times = new Column(Float64Array);
  private readonly moments = new Map<number, number>();
  private readonly now = { key: Number.NaN, moment: 0 };

  private readonly moment = new Column(Int32Array);
  private readonly track = new Column(Int32Array);
  private readonly x = new Column(Float64Array);
  private readonly y = new Column(Float64Array);
  private readonly vx = new Column(Float32Array);
  private readonly vy = new Column(Float32Array);

  private readonly tracksBySpecies = new Map<string, Map<Id, number>>();
  private readonly tracks: { id: Id; species: string }[] = [];

  /** Later sightings are at this moment. A frame counts even if nobody is seen in it. */
  moveTo(key: number, time?: number): void {
    const { now, moments } = this;
    if (key === now.key) return;
    now.key = key;
    now.moment = moments.get(key) ?? this.keys.length;
    if (now.moment < this.keys.length) return;
    if (moments.size < MOMENTS_REMEMBERED) moments.set(key, now.moment);
    this.keys.push(key);
    if (time !== undefined) this.times.push(time);
  }

  trackOf(species: string, name: string): number {
    let tracks = this.tracksBySpecies.get(species);
    if (!tracks) {
      if (this.tracksBySpecies.size === LIMITS.species) throw overLimit("species", LIMITS.species);
      tracks = new Map();
      this.tracksBySpecies.set(species, tracks);
    }
    // pandas writes 7 as 7.0 in a column with gaps.
    const number = name.length < 16 ? Number(name) : Number.NaN;
    const known = tracks.get(Number.isInteger(number) ? number : name);
    if (known !== undefined) return known;
    if (this.tracks.length === LIMITS.agents) throw overLimit("tracks", LIMITS.agents);
    // A copy, since a slice keeps all the text that it was cut from alive.
    const id = Number.isInteger(number) ? number : structuredClone(name);
    tracks.set(id, this.tracks.length);
    return this.tracks.push({ id, species: structuredClone(species) }) - 1;
  }

  add(track: number, x: number, y: number): void {
    if (this.x.length === MAX_SIGHTINGS) throw overLimit("positions", MAX_SIGHTINGS);
    this.moment.push(this.now.moment);
    this.track.push(track);
    this.x.push(x);
    this.y.push(y);
  }

  /** For every sighting, or for none. */
  addVelocity(vx: number, vy: number): void {
    this.vx.push(vx);
    this.vy.push(vy);
  }

  /** `describeTwice` words the complaint about one who is in a frame twice. */
  sort(describeTwice: (id: string, key: number) => string): Sightings {
    if (this.x.length === 0) throw new SceneError("has no positions");
    const { keys, times, frameOf } = this.sortMoments();
    const starts = new Int32Array(keys.length + 1);
    const places = this.moment.take();
    for (let row = 0; row < places.length; row++) starts[frameOf[places[row]] + 1]++;
    for (let frame = 0; frame < keys.length; frame++) starts[frame + 1] += starts[frame];
    // Dealt out to their frames in order of id, rows end up in that order within each.
    const free = starts.slice();
    const unsorted = this.track.take();
    const scratch = this.rowsById(unsorted);
    for (const row of scratch) places[row] = free[frameOf[places[row]]]++;
    const track = scratch;
    for (let row = 0; row < places.length; row++) track[places[row]] = unsorted[row];
    const [x, y] = [this.x.take(places), this.y.take(places)];
    const velocities = this.vx.length > 0 ? { x: this.vx.take(places), y: this.vy.take(places) } : undefined;

    const [previous, next] = [unsorted, places.fill(NO_ROW)];
    const latest = new Int32Array(this.tracks.length).fill(NO_ROW);
    for (let frame = 0; frame < keys.length; frame++) {
      for (let row = starts[frame]; row < starts[frame + 1]; row++) {
        const before = latest[track[row]];
        if (before >= starts[frame])
          throw new SceneError(describeTwice(show(this.tracks[track[row]].id), keys[frame]));
        previous[row] = before;
        if (before !== NO_ROW) next[before] = row;
        latest[track[row]] = row;
      }
    }
    const species = [...this.tracksBySpecies.keys()];
    const speciesOf = Uint8Array.from(this.tracks, (each) => species.indexOf(each.species));
    return { keys, times, starts, track, x, y, velocities, previous, next, species, speciesOf };
  }

  private sortMoments(): Pick<Sightings, "keys" | "times"> & { frameOf: Int32Array } {
    const all = this.keys.take();
    const sorted = all.toSorted();
    let count = 0;
    for (const key of sorted) if (count === 0 || key !== sorted[count - 1]) sorted[count++] = key;
    const keys = sorted.slice(0, count);
    const frameOf = new Int32Array(all.length);
    for (let moment = 0; moment < all.length; moment++) frameOf[moment] = lastAtMost(keys, all[moment]);
    return {
      keys,
      frameOf,
      times: this.times.length > 0 ? this.times.take(frameOf).slice(0, count) : undefined,
    };
  }

  /** A counting sort. */
  private rowsById(track: Int32Array): Int32Array {
    const { tracks } = this;
    const byId = [...tracks.keys()].sort((first, second) => compareIds(tracks[first].id, tracks[second].id));
    const free = new Int32Array(tracks.length);
    for (const each of track) free[each]++;
    let total = 0;
    for (const each of byId) [free[each], total] = [total, total + free[each]];
    const rows = new Int32Array(track.length);
    for (let row = 0; row < track.length; row++) rows[free[track[row]]++] = row;
    return rows;
  }
}

function compareIds(first: Id, second: Id): number {
  if (typeof first !== typeof second) return typeof first === "number" ? -1 : 1;
  return first < second ? -1 : Number(first > second);
}
