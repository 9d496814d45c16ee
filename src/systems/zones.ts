import { Fate, LEAVES } from "../components/fate.ts";
import { Limits } from "../components/limits.ts";
import { Position } from "../components/motion.ts";
import { SpeciesIndex } from "../components/species.ts";
import { InZones, TopSpeed } from "../components/zone.ts";
import { type Field, has } from "../ecs/component.ts";
import { isHeld, markEdited, setPresence } from "../ecs/entities.ts";
import { LIMITS } from "../ecs/limits.ts";
import { namesOf } from "../ecs/parameters.ts";
import { perWorld } from "../ecs/scratch.ts";
import { scratchPoint, shortest } from "../math/plane.ts";
import { totalsOf } from "../settings/settings.ts";
import { Traversal } from "../space/zones/traversal.ts";
import {
  type Area,
  type IndexedZone,
  isInArea,
  isInZone,
  type ZoneIndex,
} from "../space/zones/zone-index.ts";
import { raise } from "../world/outcome.ts";
import { system } from "../world/system.ts";
import type { MainWorld, World } from "../world/world.ts";

const traversalOf = perWorld(() => new Traversal());
const place = scratchPoint();

export const zoneSpeed = system({
  name: "zone-speed",
  summary: "Works out each agent's top speed on the ground that it is on.",
  query: [Position, Limits, SpeciesIndex],
  writes: [TopSpeed],
  provides: "topSpeed",
  essential: true,
  isNeeded: (world) => world.zones.changesSpeed,
  passes: [{ run: findTopSpeeds }],
});

function findTopSpeeds(world: World, agents: Int32Array): void {
  const { Position, Limits, Species, TopSpeed, zones } = world;
  const ground = traversalOf(world);
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    ground.x = Position.x[agent];
    ground.y = Position.y[agent];
    ground.sample(zones.speeds[Species.index[agent]]);
    TopSpeed.value[agent] = Math.min(Limits.maxSpeed[agent] * ground.speed, LIMITS.magnitude);
  }
}

export const zoneCrossings = system({
  name: "zone-crossings",
  summary: "Notes who has entered or left a zone, and who has taken an exit.",
  query: [Position, SpeciesIndex, Fate],
  writes: [InZones, Fate],
  needs: ["previous"],
  essential: true,
  isNeeded: (world) => world.zones.zones.length > 0 || isHeld(world, InZones),
  passes: [{ once: noteCrossings }],
});

function noteCrossings(world: MainWorld<"previous">, agents: Int32Array): void {
  const { Position, Previous, Species, Fate, InZones: store, zones, rules } = world;
  const move = traversalOf(world);
  const presence = InZones.presence as Field;
  const hasZones = zones.zones.length > 0;
  const exits = zones.areas.map((areas) => areas.flatMap((area) => area.zones.filter(({ exit }) => exit)));
  const entries = zones.areas.map(() => new Map<string, number>());
  let isEdited = !hasZones;
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    const species = Species.index[agent];
    const areas = zones.areas[species];
    if (!has(store, agent)) {
      // Being put in a zone at the start is not entering it.
      place.x = Previous.x[agent];
      place.y = Previous.y[agent];
      setPresence(world, presence, agent, true);
      store.names[agent] = namesOf(areas.filter((area) => isInArea(zones, area, place)));
      isEdited = true;
    }
    move.x = Position.x[agent];
    move.y = Position.y[agent];
    move.dx = shortest(Previous.x[agent] - move.x, rules.periodX);
    move.dy = shortest(Previous.y[agent] - move.y, rules.periodY);
    if (Fate.value[agent] !== LEAVES) {
      if (hasCrossed(zones, areas, store.names[agent] ?? [], move)) cross(world, agent, entries[species]);
      if (isAtExit(zones, exits[species], move)) Fate.value[agent] = LEAVES;
    }
    if (!hasZones) setPresence(world, presence, agent, false);
  }
  for (const [species, counts] of entries.entries())
    if (counts.size > 0) addEntries(world, world.settings.species[species].name, counts);
  if (isEdited) markEdited(world, "agents");
}

/** `move` runs back from where the agent is. It may have gone right through a narrow zone. */
function hasCrossed(
  index: ZoneIndex,
  areas: readonly Area[],
  before: readonly string[],
  move: Traversal,
): boolean {
  let kept = 0;
  for (let number = 0; number < areas.length; number++) {
    const area = areas[number];
    if (isInArea(index, area, move) ? before[kept++] !== area.name : move.passesThrough(index, area.zones))
      return true;
  }
  return kept !== before.length;
}

function isAtExit(index: ZoneIndex, exits: readonly IndexedZone[], move: Traversal): boolean {
  for (let number = 0; number < exits.length; number++) if (isInZone(index, exits[number], move)) return true;
  return exits.length > 0 && move.passesThrough(index, exits);
}

function cross(world: MainWorld<never>, agent: number, entries: Map<string, number>): void {
  const { zones, InZones: store } = world;
  const move = traversalOf(world);
  const id = world.Id.value[agent];
  const areas = zones.areas[world.Species.index[agent]];
  const before = store.names[agent] ?? [];
  const now = namesOf(areas.filter((area) => isInArea(zones, area, move)));
  for (const zone of before) if (!now.includes(zone)) raise(world, "left", { agent: id, zone });
  for (const { name: zone, zones: parts } of areas) {
    if (before.includes(zone) || !(now.includes(zone) || move.passesThrough(zones, parts))) continue;
    entries.set(zone, (entries.get(zone) ?? 0) + 1);
    raise(world, "entered", { agent: id, zone });
    if (!now.includes(zone) && !parts.some(({ exit }) => exit)) raise(world, "left", { agent: id, zone });
  }
  store.names[agent] = now;
}

function addEntries(world: MainWorld<never>, species: string, counts: Map<string, number>): void {
  const totals = totalsOf(world, species);
  const entered = new Map(Object.entries(totals.entered ?? {}));
  for (const [zone, count] of counts) entered.set(zone, (entered.get(zone) ?? 0) + count);
  world.totals = new Map(world.totals).set(species, { ...totals, entered: Object.fromEntries(entered) });
}
