// Random scenes and edits. Every feature of the simulation has a place here.
import fc from "fast-check";
import { BEHAVIORS } from "../../dist/lib/systems/steering/index.js";
import { leadingTo } from "../../src/simulation/edits/state-edits.ts";
import { dice, star } from "../helpers.ts";

const SPECIES = ["wolf", "sheep", "goat"];
const NAMES = [...BEHAVIORS.map(({ name }) => name), "couzin", "herd", "sensor"];
const SWITCHES =
  "routes grid neighbors limiter integrator turning collision border solid catching removal states emitters followPath cohesion".split(
    " ",
  );

const one = fc.constantFrom;
const between = (min, max) =>
  fc.noBias(fc.integer({ min: 10 * min, max: 10 * max })).map((tenths) => tenths / 10);
const whole = (max) => fc.noBias(fc.nat(max));
const some = (item, maxLength, minLength = 0) => fc.noBias(fc.array(item, { minLength, maxLength }));
/** Any of the first keys, and all of the second. */
const record = (optional, required = {}) =>
  fc.record({ ...optional, ...required }, { requiredKeys: Object.keys(required), noNullPrototype: true });
const keyed = (keys, value, most) =>
  fc
    .noBias(fc.subarray(keys, { maxLength: most }))
    .chain((chosen) => record({}, Object.fromEntries(chosen.map((key) => [key, value(key)]))));

const place = { x: between(0, 300), y: between(0, 200) };
const point = fc.tuple(place.x, place.y);
const mask = fc.subarray(NAMES, { maxLength: 4 });
const kind = one(...SPECIES);
const speed = one(80, 120, 160);

const traits = {
  radius: between(1, 6),
  mass: one(0.5, 1, 2),
  maxSpeed: speed,
  minSpeed: one(0, 30),
  maxForce: one(200, 400, null),
  maxTurnRate: one(90, 400),
  solid: fc.boolean(),
  perception: record({
    radius: between(10, 90),
    fov: one(100, 270),
    nearest: whole(4),
    occlusion: fc.boolean(),
  }),
  components: record({ charge: record({ level: between(0, 5) }), energy: record({ level: between(0, 30) }) }),
};

const condition = fc.oneof(
  record(
    { for: one(0.03, 0.1) },
    { when: one("always", "seesPredator", "seesNoPredator", "seesPrey", "seesNoPrey", "caughtPrey") },
  ),
  record({ within: between(5, 80) }, { when: one("atTarget") }),
  record({}, { when: one("inZone", "notInZone"), zone: one("mud", "road") }),
  record({}, { when: one("charge.level"), above: between(0, 2) }),
);
const state = (next) =>
  record({
    behaviors: mask,
    maxSpeed: speed,
    target: whole(1),
    until: some(
      condition.map((each) => leadingTo(next, each)),
      2,
    ),
  });

function tuning(name) {
  const { rules, parameters } = BEHAVIORS.find((each) => each.name === name) ?? {};
  return record({
    priority: fc.boolean(),
    ...(rules && { rule: one(...Object.keys(rules)) }),
    ...(parameters?.removeWithin && { removeWithin: between(0, 30) }),
  });
}

const anySpecies = record(
  {
    ...traits,
    combine: one("sum", "direction"),
    follows: kind,
    target: whole(1),
    catch: record({ radius: between(2, 15), prey: one("remove", "respawn") }),
    states: record({}, { calm: state("alert"), alert: state("calm") }),
  },
  { hunts: fc.subarray(SPECIES), behaviors: keyed(NAMES, tuning, 9) },
);

/** Right of way takes all of these together, which chance would seldom give. */
const walker = anySpecies.map(({ states, minSpeed, ...each }) => ({
  ...each,
  solid: true,
  behaviors: { ...each.behaviors, navigate: {}, avoidCollisions: {} },
}));
const species = fc.oneof(anySpecies, anySpecies, walker);

const agent = record(
  {
    ...traits,
    vx: between(-60, 60),
    heading: between(0, 360),
    behaviors: mask,
    target: whole(1),
    weights: record({ cohesion: between(0, 5) }),
    slot: record({}, place),
    heldUp: record({ stall: between(-4, 30), priority: between(0, 3) }),
  },
  { ...place, species: kind },
);
const spawn = record(
  { ownTarget: fc.boolean(), mass: one([0.5, 2]), maxSpeed: one([90, 150]) },
  { species: kind, count: whole(25) },
);
const polygon = fc.tuple(place.x, place.y, whole(1e6)).map(([x, y, seed]) => star(dice(seed), x, y, 50));
const SCENERY = {
  zones: record(
    { speed: one(0, 0.3, 2), exit: one(false, false, true), species: fc.subarray(SPECIES) },
    { name: one("mud", "road"), points: polygon },
  ),
  obstacles: fc.oneof(
    record({ radius: between(0, 20) }, place),
    record({ open: fc.boolean() }, { ...place, x2: place.x, y2: place.y }),
    record({ open: fc.boolean(), radius: one(2) }, { points: polygon }),
  ),
  targets: record({ within: between(5, 90), next: whole(1) }, place),
  paths: record({ loop: fc.boolean(), species: fc.subarray(SPECIES) }, { points: some(point, 4, 2) }),
  flows: fc.oneof(
    record({ angle: between(0, 360) }, { kind: one("uniform") }),
    record(place, { kind: one("vortex") }),
    record({ change: between(0, 3) }, { kind: one("noise") }),
  ),
  emitters: record({ limit: whole(40), target: whole(1) }, { ...place, species: kind, rate: between(0, 90) }),
};
const border = one("wrap", "kill", "bounce", "open");

/** `places` are the systems that a user's may follow. */
export function scene(places) {
  const listed = [
    "metabolism",
    "births",
    ...places.flatMap((after) => [`${after}Serial`, `${after}Parallel`]),
  ];
  const systems = fc
    .tuple(
      keyed(listed, () => one({}), 4),
      keyed(SWITCHES, () => one({ enabled: false }), 1),
    )
    .map(([on, off]) => ({ ...on, ...off }));
  return record(
    {},
    {
      seed: whole(1e6),
      world: record(
        { dt: one(1 / 30, 0.013), neighborCap: one(0, 0, 8) },
        { width: one(300), height: one(200), border },
      ),
      species: record({}, Object.fromEntries(SPECIES.map((name) => [name, species]))),
      spawn: some(spawn, 4, 2),
      agents: some(agent, 4),
      systems,
      ...Object.fromEntries(
        Object.entries(SCENERY).map(([list, item]) => [list, some(item, 3, list === "targets" ? 2 : 0)]),
      ),
    },
  );
}

const ids = some(whole(30), 5, 1);
const call = (method, ...inputs) =>
  fc.tuple(one(method), ...inputs.map((input) => (typeof input === "string" ? one(input) : input)));
const of = (key) => kind.map((name) => `species.${name}.${key}`);

/** A method of the simulation, and its arguments. It may be refused. */
export const edit = fc.oneof(
  call("add", record({ agents: some(agent, 2), spawn: some(spawn, 1) })),
  ...Object.entries(SCENERY).flatMap(([list, item]) => [
    call("add", record({}, { [list]: some(item, 1, 1) })),
    call("remove", record({}, { [list]: some(whole(3), 2, 1) })),
    call("update", list, some(whole(3), 1, 1), item),
  ]),
  call("remove", record({}, { agents: ids })),
  call("push", ids, between(-900, 900), between(-900, 900)),
  call("update", "obstacles", some(whole(3), 2, 1), record({}, { open: fc.boolean() })),
  call("update", "targets", some(whole(1), 1, 1), record({}, { agent: whole(9) })),
  call("route", point, point, record({ species: kind })),
  call("raycast", point, point),
  {
    weight: 5,
    arbitrary: call(
      "update",
      "agents",
      ids,
      record({ ...traits, vx: one(0, 40), vy: one(0), species: kind, behaviors: mask, leader: whole(9) }),
    ),
  },
  call("update", "agents", ids, record({ state: one("alert"), target: one(null, 1, 2) })),
  { weight: 4, arbitrary: call("set", of("maxSpeed"), speed) },
  call("set", of("states.alert.maxSpeed"), speed),
  call("set", of("solid"), fc.boolean()),
  call("set", of("behaviors.navigate.enabled"), fc.boolean()),
  call("set", "world.dt", one(1 / 120, 0.02)),
  call("set", "world.border", border),
  call("set", "world.width", one(250, 400)),
  call(
    "set",
    one(...SWITCHES).map((name) => `systems.${name}.enabled`),
    fc.boolean(),
  ),
);
