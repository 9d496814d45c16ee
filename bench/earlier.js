// The plain scene in this build and in an earlier commit's, each in a process of its own.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { median } from "../dist/lib/simulation/reports/benchmark.js";
import { race, startPeer } from "./measure.js";
import { SCENES } from "./scenes.js";

export const RELEASE = "c42534d";

/** Against the release, by agent count: the most that a step may take, as a share of its step. */
const SIZES = [
  { count: 50_000, floor: 0.91, pairs: 6, rounds: 10 },
  { count: 1_000_000, floor: 1, pairs: 2, rounds: 2 },
];

/** Builds a commit's library with its own packages, which may not be today's. */
function build(commit, folder) {
  execFileSync("git", ["archive", "--output", join(folder, "source.tar"), commit]);
  execFileSync("tar", ["-xf", "source.tar"], { cwd: folder });
  execFileSync(process.execPath, ["scripts/install.js"], { cwd: folder });
  execFileSync(process.execPath, ["scripts/build-kernel.js"], { cwd: folder });
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.build.json"], {
    cwd: folder,
  });
}

/** Two processes of one build can be 10% apart, so each pair is fresh, and the builds take turns to go first. */
async function racePairs(folders, { count, pairs, rounds }) {
  const results = [];
  for (let pair = 0; pair < pairs; pair++) {
    const names = pair % 2 === 0 ? ["now", "before"] : ["before", "now"];
    const peers = [];
    for (const name of names) peers.push(await startPeer("parvi", SCENES.plain(count), folders[name]));
    results.push(await race(Object.fromEntries(names.map((name, at) => [name, peers[at].step])), rounds));
    for (const { stop } of peers) stop();
  }
  return results;
}

export async function earlier({ report, atMost, against }) {
  console.log(`The plain scene on one thread, beside commit ${against}`);
  if (spawnSync("git", ["rev-parse", "--verify", "--quiet", `${against}^{commit}`]).status !== 0)
    return console.log("  Left out, since git has no such commit here.");
  const folder = mkdtempSync(join(tmpdir(), "parvi-"));
  try {
    build(against, folder);
    for (const size of SIZES) {
      const results = await racePairs({ now: resolve("."), before: folder }, size);
      const agents = size.count.toLocaleString("en-US");
      report(`${agents}, this build`, median(results.map(({ now }) => now)));
      report(`${agents}, ${against}`, median(results.map(({ before }) => before)));
      const ratio = median(results.map(({ now, before }) => now / before));
      atMost(`plain with ${agents}, over ${against}`, ratio, against === RELEASE ? size.floor : 1);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
