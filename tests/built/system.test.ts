// The command and the library among the system's limits, signals, permissions and pipes.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { start } from "./library.ts";
import { CLI, execute, ROOT, scratchFolder, serve } from "./processes.ts";

let folder;
beforeEach(() => {
  folder = scratchFolder();
});

const at = (name) => join(folder, name);
const read = (name) => fs.readFileSync(at(name), "utf8");
const parvi = (line) => execute(process.execPath, [CLI, ...line.split(" ")], folder);
const built = (path) => JSON.stringify(pathToFileURL(join(ROOT, "dist/lib", path)));
const script = (code) =>
  execute(process.execPath, ["--expose-gc", "--input-type=module", "--eval", code], folder);
const isWindows = process.platform === "win32";

function begin(line, env = process.env) {
  const child = spawn(process.execPath, [CLI, ...line.split(" ")], { cwd: folder, env });
  onTestFinished(() => child.kill("SIGKILL"));
  return child;
}

describe.runIf(process.platform === "linux")("with little address space", () => {
  test.each([
    [8e6, "run aviary --steps 5", /scalar kernel/],
    [
      3e6,
      "run aviary --steps 5 --kernel scalar --threads 5",
      /^There is no address space for 5 threads.*\n$/,
    ],
    [8e6, "sweep aviary --steps 5 --seeds 2", /^warning: .*scalar kernel.*\n$/],
    [2e6, "sweep aviary --steps 5 --seeds 2 --threads 2", /for 2 threads\. Going on with 1/],
  ])("under ulimit -v %i, %s gives a notice and the same result", async (limit, line, notice) => {
    const limited = `ulimit -v ${limit}; exec "$0" "$1" ${line}`;
    expect(await execute("sh", ["-c", limited, process.execPath, CLI], folder)).toEqual({
      status: 0,
      stdout: (await parvi(line.replace(/ --threads \d+/, ""))).stdout,
      stderr: expect.stringMatching(notice),
    });
  });
});

test("nothing holds the kernel's memory after dispose", async () => {
  const { stdout } = await script(`
    import { createSimulation } from ${built("index.js")};
    const simulation = await createSimulation("flock", { threads: 2 });
    await simulation.step(3);
    const memory = new WeakRef(simulation.world.memory.buffer);
    await simulation.dispose();
    await new Promise(setImmediate);
    gc();
    console.log(memory.deref() === undefined, simulation.stats().step);`);
  expect(stdout).toBe("true 3\n");
});

describe.skipIf(isWindows)("a signal", () => {
  test.each([
    ["SIGINT", "working", "--stats stats.csv"],
    ["SIGQUIT", "working", "--stats stats.csv"],
    ["SIGXCPU", "working", "--stats stats.csv"],
    ["SIGTERM", "waiting for a FIFO's reader", "--stats fifo"],
    ["SIGINT", "writing to a full pipe", "--trajectory -"],
  ])("%s kills a run that is %s, and no draft is left", async (signal, _, flags) => {
    execFileSync("mkfifo", [at("fifo")]);
    const child = begin(`run flock --steps 1e9 --out end.json ${flags}`);
    await vi.waitFor(() => expect(fs.readdirSync(folder).length).toBeGreaterThan(1), 60_000);
    if (flags.endsWith("-")) await once(child.stdout, "readable");
    child.kill(signal);
    expect(await once(child, "exit")).toEqual([null, signal]);
    expect(fs.readdirSync(folder)).toEqual(["fifo"]);
  });

  test("kills a run that is waiting for its scene", async () => {
    execFileSync("mkfifo", [at("fifo")]);
    const child = begin("run fifo --steps 1");
    const writer = await fs.promises.open(at("fifo"), "w");
    onTestFinished(() => writer.close());
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  });
});

describe.skipIf(isWindows)("an output", () => {
  test("keeps its mode, its other names and the link that leads to it", async () => {
    for (const name of ["shared.json", "twin.csv"]) fs.writeFileSync(at(name), "old");
    fs.chmodSync(at("shared.json"), 0o664);
    fs.linkSync(at("twin.csv"), at("other.csv"));
    fs.symlinkSync("later.csv", at("link.csv"));
    await parvi("run aviary --steps 0 --out shared.json --stats twin.csv --trajectory link.csv");
    expect([fs.statSync(at("shared.json")).mode & 0o777, read("shared.json")[0]]).toEqual([0o664, "{"]);
    expect(read("other.csv")).toMatch(/^step,time/);
    expect([fs.readlinkSync(at("link.csv")), read("later.csv").slice(0, 7)]).toEqual([
      "later.csv",
      "step,id",
    ]);
    expect(fs.readdirSync(folder)).toHaveLength(5);
  });

  test("is refused if it is read-only, and written if only its folder is", async () => {
    fs.mkdirSync(at("closed"));
    for (const name of ["kept.txt", "closed/open.txt"]) fs.writeFileSync(at(name), "old and long");
    const modes = { ".": 0o777, "kept.txt": 0o444, "closed/open.txt": 0o666, closed: 0o555 };
    for (const [name, mode] of Object.entries(modes)) fs.chmodSync(at(name), mode);
    const { stdout } = await script(`
      import { openOutputs } from ${built("cli/output.js")};
      // Nothing is refused to root.
      if (process.getuid() === 0) process.setuid(65534);
      await openOutputs(["kept.txt"]).catch(({ message }) => console.log(message));
      const [output] = await openOutputs(["closed/open.txt"]);
      await output.write("new");
      await output.finish();`);
    fs.chmodSync(at("closed"), 0o755);
    expect(stdout).toBe("kept.txt: permission denied\n");
    expect([read("kept.txt"), read("closed/open.txt")]).toEqual(["old and long", "new"]);
  });

  test("can be standard output: as -, alone, or by name, even if that is a socket", async () => {
    const dashed = await parvi("run aviary --steps 2 --stats -");
    expect(dashed.stdout).toMatch(/^step,time[^{]*$/);
    expect(JSON.parse(dashed.stderr).step).toBe(2);
    expect((await parvi("run aviary --steps 2 --stats /dev/stdout")).stdout).toBe(
      dashed.stdout + dashed.stderr,
    );
    expect(fs.readdirSync(folder)).toEqual([]);
  });
});

test.each([
  ["run aviary --steps 1 --out --seed=3", /--out.*looks like another option/],
  ["run aviary --steps 1 --set --seed=3", /--set.*looks like another option/],
  ["sweep aviary --steps 1 --plot -", /standard output: is named for two outputs/],
])("%s is refused", async (line, message) => {
  expect(await parvi(line)).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(fs.readdirSync(folder)).toEqual([]);
});

test("a negative number, or a value that is joined to its option, is no slip", async () => {
  await parvi("run aviary --steps 0 --seed -3 --out=--odd");
  expect(JSON.parse(read("--odd")).seed).toBe(-3);
});

test("play answers any range with the whole file", async () => {
  const { url, stop } = await serve();
  onTestFinished(stop);
  for (const range of ["bytes=5-2", "bytes=0--1", "bytes=-", "nonsense"]) {
    const [response] = await once(get(url, { headers: { range } }), "response");
    expect(response.resume().statusCode).toBe(200);
  }
});

test.runIf(process.platform === "linux")("play says so when the launcher finds no browser", async () => {
  const child = begin("play --port 0", { PATH: folder });
  let said = "";
  child.stderr.on("data", (text) => {
    said += text;
  });
  await expect.poll(() => said).toContain("No browser could be started");
});

test("threads start from the script that the worker option names", async () => {
  fs.writeFileSync(at("mine.mjs"), `import ${built("simulation/threads/parvi-worker.js")};`);
  expect((await start("aviary", { threads: 2, worker: at("mine.mjs") })).threads).toBe(2);
  const onNotice = vi.fn();
  expect((await start("aviary", { threads: 2, worker: at("missing.mjs"), onNotice })).threads).toBe(1);
  expect(onNotice.mock.calls).toEqual([[expect.stringContaining('bundle "parvi/worker"')]]);
  await expect(start("aviary", { worker: 5 })).rejects.toThrow("worker must be a path or a URL");
});

test("Parvi asks for the versions of Node that Vite does", () => {
  const enginesOf = (path) => JSON.parse(fs.readFileSync(join(ROOT, path, "package.json"), "utf8")).engines;
  expect(enginesOf(".")).toEqual(enginesOf("node_modules/vite"));
});
