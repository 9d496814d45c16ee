// Parvi as its users get it: packed or cloned, and installed in an empty folder.
import { hash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { test as browserTest, picture, SHARP, useBrowser } from "../browser/page.ts";
import { start } from "../helpers.ts";
import { describeBundles } from "./bundles.ts";
import { playGame } from "./game.ts";
import { playDungeon } from "./phaser.ts";
import { execute, ROOT, serve } from "./processes.ts";

const open = useBrowser();
const scratch = mkdtempSync(join(tmpdir(), "parvi-package-"));
const clone = join(scratch, "clone");
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

async function succeed(cwd, command, ...args) {
  const { status, stdout, stderr } = await execute(command, args, cwd);
  expect(status, `${command} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

// A repository of the source as it is now, committed or not, with nothing installed or built.
beforeAll(async () => {
  const isSource = (path) =>
    !/(^|[\\/])(node_modules|dist|\.git)$|\.generated\.ts$/.test(path.slice(ROOT.length));
  cpSync(ROOT, clone, { recursive: true, filter: isSource });
  await succeed(clone, "git", "init", "--quiet");
  await succeed(clone, "git", "add", ".");
  await succeed(
    clone,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "--quiet",
    "--message=test",
  );
});

const [project, fromGit] = ["from-pack", "from-git"].map((name) => join(scratch, name));

async function install(folder, source) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module", "private": true }');
  await succeed(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
}

async function expectToRun(folder) {
  const line = "exec --no -- parvi run flock --steps 20 --threads 2";
  const { stdout, stderr } = await execute("npm", line.split(" "), folder);
  const simulation = await start("flock");
  await simulation.step(20);
  expect(stderr).not.toContain("worker");
  expect(JSON.parse(stdout)).toEqual(simulation.stats());
}

/** The installed packages' names, and a hash of each of Parvi's files. */
function inventory(folder) {
  const root = join(folder, "node_modules/parvi");
  const files = readdirSync(root, { recursive: true }).filter((name) => statSync(join(root, name)).isFile());
  return [
    readdirSync(join(folder, "node_modules")),
    Object.fromEntries(files.map((name) => [name, hash("sha256", readFileSync(join(root, name)))])),
  ];
}

test.skipIf(process.platform === "win32")(
  "packing a bare clone first installs its tools, and keeps standard output clear",
  async () => {
    writeFileSync(join(scratch, "npm"), '#!/bin/sh\necho "npm $*"; exit 3', { mode: 0o755 });
    const { prepare, build } = JSON.parse(readFileSync(join(clone, "package.json"))).scripts;
    const line = `PATH="${scratch}:$PATH"; ${build}`;
    expect(prepare).toContain("run --silent build");
    expect(await execute("sh", ["-c", line], clone)).toEqual({
      status: 3,
      stdout: "",
      stderr: expect.stringMatching(/^npm ci --include=dev/),
    });
  },
);

describe("installed from npm pack", () => {
  const node = (...args) => succeed(project, process.execPath, ...args);

  beforeAll(async () => {
    const [{ filename }] = JSON.parse(
      await succeed(ROOT, "npm", "pack", "--json", "--pack-destination", scratch),
    );
    await install(project, join(scratch, filename));
    cpSync(join(project, "node_modules/parvi/examples"), project, { recursive: true });
  }, 600_000);

  test("a git URL builds and installs the very same files, so all that follows holds for it too", async () => {
    await install(fromGit, `git+${pathToFileURL(clone)}`);
    expect(inventory(fromGit)).toEqual(inventory(project));
    await expectToRun(fromGit);
  }, 600_000);

  test("parvi run works with threads", () => expectToRun(project));

  test("the Node example runs", async () => {
    const [, caught, left] = /^(\d+) caught, (\d+) left/.exec(await node("hunt.mjs")).map(Number);
    expect([caught > 0, caught + left]).toEqual([true, 500]);
  });

  test("the bitECS example runs", async () => {
    const output = await node("sprites.mjs");
    const [, sprites, bees] = /(\d+) sprites for (\d+) bees/.exec(output).map(Number);
    expect([sprites, bees + output.split("has left").length - 1]).toEqual([bees, 100]);
  });

  test("the library has its types, and the example behavior compiles and circles", async () => {
    writeFileSync(
      join(project, "typed.ts"),
      `import { createSimulation, defineBehavior, defineComponent, defineSystem, Velocity } from "parvi";
       import { createView } from "parvi/render";
       import { query } from "bitecs";
       const simulation = await createSimulation("flock");
       createView(document.body, simulation).render();
       // @ts-expect-error
       simulation.update("agents", [0], { mass: "heavy" });
       simulation.add({ obstacles: [{ x: 1, y: 1 }], targets: [], paths: [], flows: [], emitters: [] });
       for (const entity of query(simulation.ecs, [Velocity])) simulation.store(Velocity).x[entity] = 0;
       // @ts-expect-error
       defineBehavior({ name: "a", parameters: { on: { default: true, help: "" } }, steer: (_, { on }, force) => force.set(on, 0) });
       const Fuel = defineComponent({
         name: "fuel",
         fields: { level: { default: 1, slider: [0, 1], help: "" }, isLit: { default: true, help: "" } },
       });
       defineSystem({
         name: "burn",
         query: [Fuel, Velocity],
         parameters: { rate: { default: 1, slider: [0, 5], help: "" }, how: { default: "low", options: ["low", "high"], help: "" } },
         run(world, entities, { rate, how }) {
           const { level, isLit }: { level: Float64Array; isLit: Int32Array } = world.store(Fuel);
           for (const entity of entities) level[entity] -= rate * isLit[entity] * world.store(Velocity).x[entity];
           // @ts-expect-error
           world.store(Fuel).levle;
           // @ts-expect-error
           how === "medium";
           // @ts-expect-error
           rate.length;
           // @ts-expect-error
           world.spawn({ x: "left", y: 0 });
         },
       });
       // @ts-expect-error
       defineBehavior({ name: "b", steer: (agent) => agent.read(Fuel, "levle") });
       // @ts-expect-error
       simulation.on("caught", ({ agent }) => agent);
       // @ts-expect-error
       simulation.on("entred", () => {});
       // @ts-expect-error
       simulation.update("obstacles", [0], { opne: true });
       // @ts-expect-error
       createSimulation({ species: { orc: { maxSped: 9 } } });
       // @ts-expect-error
       createSimulation({ species: { orc: { behaviors: { seek: { wieght: 9 } } } } });
       // @ts-expect-error
       createSimulation({ species: {}, zones: [{ points: [], sped: 1 }] });
       simulation.update("agents", [0], { maxSpeed: null });
       defineComponent({ name: "bare", fields: { level: { default: 1 } } });
       await createSimulation("flock", { plugins: ["a.js", new URL("file:///b.js")] });`,
    );
    await node(
      join(ROOT, "node_modules/typescript/bin/tsc"),
      ..."--strict --module nodenext --target es2022 typed.ts orbit.ts".split(" "),
    );
    expect(Number(await node("orbit.js"))).toBeGreaterThan(0.9);
  });

  browserTest("parvi serves the page", async () => {
    expect(existsSync(join(project, "node_modules/vite"))).toBe(false);
    const { url, stop } = await serve([], join(project, "node_modules/parvi/dist/lib/cli/main.js"));
    onTestFinished(stop);
    expect((await picture(await open(url, SHARP))).lit).toBeGreaterThan(3000);
  });

  async function host(folder) {
    const config = {
      root: join(project, folder),
      logLevel: "error",
      preview: { host: "127.0.0.1", port: 0 },
    };
    await build(config);
    const server = await preview(config);
    onTestFinished(() => server.close());
    return server.resolvedUrls.local[0];
  }

  browserTest("the game is won by herding with the pointer", async () => playGame(open, await host("game")));

  browserTest(
    "the Phaser example compiles strictly, and can be played, saved and taken up again",
    async () => {
      symlinkSync(join(ROOT, "node_modules/phaser"), join(project, "node_modules/phaser"), "junction");
      const flags =
        "--strict --noEmit --skipLibCheck --allowImportingTsExtensions --module preserve --target es2023";
      await node(join(ROOT, "node_modules/typescript/bin/tsc"), ...flags.split(" "), "phaser/main.ts");
      await playDungeon(open, await host("phaser"));
    },
  );

  browserTest("a layer is drawn by another copy of three.js, where its matrix puts it", async () => {
    const root = join(project, "layer");
    mkdirSync(root);
    writeFileSync(
      join(root, "index.html"),
      `<link rel="icon" href="data:,"><body style="margin: 0"><div id="stage"></div><script type="module">
       import * as THREE from ${JSON.stringify(join(ROOT, "node_modules/three/build/three.module.js"))};
       import { createSimulation } from "parvi";
       import { createLayer } from "parvi/render";
       const simulation = await createSimulation({ species: { ball: { shape: "disc", radius: 20 } } });
       const renderer = new THREE.WebGLRenderer();
       renderer.setSize(400, 400);
       document.querySelector("#stage").append(renderer.domElement);
       const layer = createLayer(simulation, { scenery: false });
       layer.scale.setScalar(0.1);
       layer.rotation.x = Math.PI / 2;
       const camera = new THREE.PerspectiveCamera(90);
       camera.position.set(50, 10, 30);
       camera.lookAt(50, 0, 30);
       const scene = new THREE.Scene().add(layer);
       renderer.render(scene, camera);
       simulation.add({ agents: [{ x: 500, y: 300 }] });
       renderer.setAnimationLoop(() => renderer.render(scene, camera));
       document.body.style.background = "black";
       window.isForeign = !(layer instanceof THREE.Object3D);
       </script>`,
    );
    const page = await open(await host("layer"), { ...SHARP, isReady: () => window.isForeign });
    // A radius of 2, seen from 10 away, is 40 px.
    expect((await picture(page)).lit / (Math.PI * 40 ** 2)).toBeCloseTo(1, 1);
  });

  browserTest("the Vite example, in development, draws, runs threads and takes a click", async () => {
    const config = { root: join(project, "page"), logLevel: "error", server: { host: "127.0.0.1", port: 0 } };
    const server = await (await createServer(config)).listen();
    onTestFinished(() => server.close());
    const page = await open(server.resolvedUrls.local[0], {
      ...SHARP,
      isReady: () => document.querySelector("output").value,
    });
    expect(await page.locator("output").innerText()).toBe("1504 agents, threads: 2");
    await page.mouse.click(600, 350);
    expect((await picture(page)).lit).toBeGreaterThan(3000);
  });

  describeBundles(open, project);
});
