// What the page's editor is made of, without the page: its guard, its completion, and changing a running world's code.
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { checkScene } from "../src/scenes/check-scene.ts";
import { createEngine } from "../src/simulation/create.ts";
import { redefine, switchOnUnused } from "../src/simulation/edits/redefine.ts";
import { History } from "../src/simulation/history/history.ts";
import { startSceneOf } from "../src/simulation/history/start-scene.ts";
import { API } from "../src/ui/editor/api.ts";
import { compile } from "../src/ui/editor/compile.ts";
import { STARTERS } from "../src/ui/editor/starters.ts";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const load = (text) => compile({ name: "rule.mjs", text });

async function start(count = 12) {
  const scene = { world: { width: 200, height: 200 }, species: { bird: {} }, spawn: [{ count }] };
  const engine = await createEngine(scene, { threads: 1 });
  onTestFinished(() => engine.dispose());
  const history = new History(engine);
  const apply = async (text) => {
    const code = await load(text);
    history.edit({ label: "apply" }, (transaction) => {
      redefine(transaction, code.registry);
      switchOnUnused(transaction, "bird");
    });
    return code;
  };
  return { engine, history, apply };
}

/** Each look at the clock finds it this much later, whatever the machine. */
function hurryClock(milliseconds) {
  let now = performance.now();
  vi.spyOn(performance, "now").mockImplementation(() => {
    now += milliseconds;
    return now;
  });
}

const inSystem = (body) =>
  `export default (parvi) => parvi.defineSystem({ name: "busy", run(world, agents) {\n${body}\n} });`;
const inSteer = (body) =>
  `export default (parvi) => parvi.defineBehavior({ name: "busy", steer(agent, _, force) {\n${body}\n} });`;

test.each([
  ["while (true);", 2],
  ["do {} while (1 < 2)", 2],
  ["for (let i = 0; i < 9; i--) {}", 2],
  ["const list = new Set([0]);\nfor (const n of list) { list.delete(n); list.add(n + 1); }", 3],
  ["a: b: for (;;) {\nfor (const k in { x: 1 }) continue a; }", 2],
  ["for (let i = 0; i < 3; i++)\nwhile (i >= 0) Math.abs(i);", 3],
  ["const one = () => 1;\nwhile (one()) {\nfor (let i = 0; i < 200; i++) one(); }", 3],
  ["try {\nfor (;;); } catch {}", 3],
  ["(() => { try {\nfor (;;); } finally { return; } })();", 3],
  ["\nconst fib = (n) => (n < 2 ? n : fib(n - 1) + fib(n - 2));\nfib(90);", 3],
  ["\nfunction again() { try { again(); } catch { again(); } }\nagain();", 3],
  ["\nfunction* all() { for (;;) yield; }\nconst [,] = all(); all().next(); Array.from(all());", 3],
])("%j is stopped on line %i, at load, in steer and in a system", async (body, line) => {
  const { engine, apply } = await start();
  hurryClock(10);
  await expect(load(`\n${body}`)).rejects.toThrow(`line ${line}: this `);
  for (const text of [inSteer(body), inSystem(body)]) {
    await apply(text);
    const before = engine.snapshot();
    expect(() => engine.stepSync()).toThrow(`line ${line}: this `);
    expect(engine.snapshot()).toEqual(before);
  }
});

test("a system may take seconds over a large scene", async () => {
  const { engine, apply } = await start(20_000);
  await apply(inSystem("for (const agent of agents) world.id(agent);\nglobalThis.done();"));
  const done = vi.fn();
  vi.stubGlobal("done", done);
  // Over 3 s in all.
  hurryClock(10);
  engine.stepSync();
  expect(done).toHaveBeenCalledOnce();
});

test("a system that stores a number that is not finite is traced to its line", async () => {
  const { engine, apply } = await start();
  const { guard } = await apply(
    inSystem("const { x, y } = world.store(parvi.Velocity);\nx[agents[0]] /= 0;\ny[agents[0]] = 1;"),
  );
  expect(() => engine.stepSync()).toThrow('The system "busy" gave');
  expect(guard.suspect).toBe(3);
});

test.each([
  ["Math.abs(1;", 'A ")" is missing'],
  ["if (agent) {\nforce.set(1, 2);", 'A "}" is missing'],
  ["force.set(1, 2); }", 'There is a "}" too many'],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the pupil's code
  ['force.set(`${1}(`, "{", /[(]/, +); // (', /Unexpected token$/],
])("the syntax error in %j counts the brackets", async (body, words) => {
  await expect(load(inSteer(body))).rejects.toThrow(words);
});

test("a force that is returned is a mistake on its line, and other results are not", async () => {
  const { engine, apply } = await start();
  for (const body of ["\nreturn[1, 2];", "\nreturn { x: 1, y: 2 };"]) {
    await apply(inSteer(body));
    expect(() => engine.stepSync()).toThrow("line 3: what steer returns is not used. Call force.steer");
  }
  for (const body of ["return force;", "return true;", "force.set(1, 2); return [1, 2];"]) {
    await apply(inSteer(body));
    expect(() => engine.stepSync()).not.toThrow();
  }
});

test("the guard changes no result", async () => {
  const body = `const log = [], force = { set: (...all) => log.push(all) }, $guard = 1
    outer: for (var i = 0; i < 3; i++) for (const j of (0, [1, 2])) { if (j > i) continue outer; log.push(i * j) }
    if (i) for (; i; ) i--; else log.push("no")
    do i++; while (i < 2) log.push(i)
    log[log.length] = log[0] = (() => ({ i }))()
    force.set((1, 2)); force.set(...[3, 4]); force.set(await(5, 6))
    for await (const n of[7]) log.push(n)
    const later = []; for (let k = 0; k < 2; k++) later.push(() => k)
    class A { get b() { return $guard } }; try { null.c } catch { log.push(new A().b, later.map((f) => f())) }
    globalThis.keep(log) // the end`;
  const keep = vi.fn();
  vi.stubGlobal("keep", keep);
  await load(body);
  await import(`data:text/javascript,${encodeURIComponent(body)}`);
  expect(keep.mock.calls).toHaveLength(2);
  expect(keep.mock.calls[0]).toEqual(keep.mock.calls[1]);
});

test("completion lists what the running objects have", async () => {
  const { engine, apply } = await start();
  const seen = {};
  vi.stubGlobal("seen", seen);
  await apply(inSteer("Object.assign(seen, { agent, force }); seen.neighbor ??= agent.flockmates()[0];"));
  engine.stepSync();
  await apply(inSystem("seen.world = world;"));
  engine.stepSync();
  const labels = (name) => API[name].map(({ label }) => label).sort();
  const members = Object.getOwnPropertyNames(Object.getPrototypeOf(seen.agent));
  expect(labels("agent")).toEqual(members.filter((key) => !["constructor", "show"].includes(key)).sort());
  expect(labels("force")).toEqual(["match", "notes", "set", "steer"]);
  for (const name of ["neighbor", "world"])
    expect(labels(name).filter((key) => !(key in seen[name]))).toEqual([]);
  expect(labels("neighbor")).toEqual(expect.arrayContaining(["dx", "distance", "mass"]));
  expect(labels("world")).toEqual(expect.arrayContaining(["store", "raycast", "spawn", "route"]));
  expect(labels("defineSystem")).toEqual(expect.arrayContaining(["run", "writesOwn", "query"]));
  expect(labels("parameter")).toEqual(expect.arrayContaining(["default", "slider", "options", "help"]));
});

test("any text can follow any other, and undo and the timeline lead back through them exactly", async () => {
  const { engine, history, apply } = await start();
  const mood = (fields, names) => `export default (parvi) => {
    parvi.defineComponent({ name: "mood", fields: { ${fields} } });
    for (const name of ${JSON.stringify(names)})
      parvi.defineBehavior({ name, steer: (agent, _, force) => force.set(name.length, agent.random()) });
  };`;
  await apply(mood('level: { default: 1 }, temper: { default: "a", options: ["a", "b"] }', ["one", "three"]));
  // biome-ignore lint/suspicious/noThenProperty: the format's key
  const until = [{ when: "mood.temper", is: "a", for: 9, then: "calm" }];
  engine.set("species.bird.states", { calm: { behaviors: ["one", "three"], until } });
  engine.set("page.colorBy", "mood.level");
  engine.update("agents", [0], {
    behaviors: ["three"],
    weights: { one: 5 },
    components: { mood: { level: 9, temper: "b" } },
  });
  engine.update("agents", [1], { components: { mood: { level: 1 } } });

  const texts = [
    mood('level: { default: 1, max: 4 }, temper: { default: "c", options: ["b", "c"] }', ["three", "one"]),
    mood("level: { default: true }", ["three"]),
    mood("", ["fifteen"]),
    mood("level: { default: 2 }", []),
    ...Object.values(STARTERS).map(({ text }) => text),
    "",
  ];
  const moments = [];
  for (const text of texts) {
    await engine.step(7);
    const before = engine.snapshot();
    await apply(text);
    history.revert("undo");
    expect(engine.snapshot()).toEqual(before);
    history.revert("redo");
    const after = engine.snapshot();
    for (const scene of [after, startSceneOf(engine.world, history.stacks.start).scene])
      checkScene(scene, engine.world.registry);
    moments.push(after);
  }
  expect(moments[0].agents[0]).toMatchObject({
    behaviors: ["three"],
    weights: { one: 5 },
    components: { mood: { level: 4, temper: "b" } },
  });
  for (const moment of [...moments.toReversed(), ...moments]) {
    await history.seek(moment.step);
    expect(engine.snapshot()).toEqual(moment);
  }
});
