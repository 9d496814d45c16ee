/** A worker thread: it runs the very same passes as the main thread, over the same memory. */
import type { Kernel, KernelName } from "../../kernel/kernel.ts";
import { loadKernel } from "../../kernel/simd.ts";
import type { RangePass } from "../../world/system.ts";
import type { World } from "../../world/world.ts";
import { compileRules } from "../derived/rules.ts";
import { sharablePasses } from "../stepping/stages.ts";
import { connectToMain } from "./platform.ts";
import { type Lesson, learn } from "./plugin-modules.ts";
import { type Briefing, Cell, claimChunk, postFailure, stepCell, unclaimed } from "./work-queue.ts";

/** The next stage is usually microseconds away, and waking from sleep takes longer than that. */
const SPINS_BEFORE_SLEEP = 20_000;
const SPINS_ON_STANDBY = 500_000;

let passes = new Map<string, RangePass>();
const known: Partial<World> = {};
let world: World;
let board: Int32Array;
let jobs: RangePass[][] = [];

function takeBriefing(briefing: Briefing, kernels: Record<KernelName, Kernel>): void {
  board = briefing.board ?? board;
  if (briefing.kernel) known.kernel = kernels[briefing.kernel];
  if (briefing.storage) Object.assign(known, briefing.storage, Object.fromEntries(briefing.storage.stores));
  const { settings, rules } = Object.assign(known, briefing.conditions);
  if (settings && !rules?.matches(settings)) known.rules = compileRules(settings);
  // A copy, because an object that got its properties one by one is slow to read.
  world = { ...known, thread: briefing.thread, step: 0 } as World;
  jobs = briefing.jobs?.map((keys) => keys.map((key) => passes.get(key) as RangePass)) ?? jobs;
}

/** Works on jobs until there is a newer briefing to fetch. */
function serve(briefing: number): void {
  const step = stepCell(board);
  for (let spins = 0; ; spins++) {
    const offer = Atomics.load(board, Cell.offer);
    if (Atomics.load(board, Cell.briefing) !== briefing) return;
    if (unclaimed(offer) === 0 || !claimChunk(board, briefing)) {
      if (spins > (Atomics.load(board, Cell.standBy) ? SPINS_ON_STANDBY : SPINS_BEFORE_SLEEP))
        Atomics.wait(board, Cell.offer, offer);
      continue;
    }
    const size = board[Cell.chunkSize];
    const chunks = board[Cell.chunks];
    const from = (chunks - 1 - Atomics.add(board, Cell.back, 1)) * size;
    world.step = step[0];
    try {
      for (const pass of jobs[board[Cell.job]])
        pass.run(world, from, Math.min(from + size, world.census.count));
    } catch (error) {
      postFailure(board, String(error));
    }
    if (Atomics.add(board, Cell.finished, 1) + 1 === chunks) Atomics.notify(board, Cell.finished);
    spins = 0;
  }
}

async function start(): Promise<void> {
  const main = await connectToMain();
  const kernels = { simd: await loadKernel("simd"), scalar: await loadKernel("scalar") };
  main.listen<Briefing | Lesson[]>((message) => {
    if (Array.isArray(message))
      return void learn(message).then((unknown) => {
        passes = sharablePasses();
        main.post(unknown);
      });
    takeBriefing(message, kernels);
    serve(message.number);
  });
  main.post("ready");
}

void start();
