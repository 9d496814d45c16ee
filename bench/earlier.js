// The plain scene in this build and in an earlier commit's, each in a process of its own.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { race, startPeer } from "./measure.js";
import { SCENES } from "./scenes.js";

export const FIRST_RELEASE = "0c3f7a8";

/** Builds a commit's library with the packages that are installed here. Its page may need others, and is left out. */
function build(commit, folder) {
  execFileSync("git", ["archive", "--output", join(folder, "source.tar"), commit]);
  execFileSync("tar", ["-xf", "source.tar"], { cwd: folder });
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"), "junction");
  execFileSync(process.execPath, ["scripts/build-kernel.js"], { cwd: folder });
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.build.json"], {
    cwd: folder,
  });
}

export async function earlier({ report, atLeast, against }) {
  console.log(`The plain scene with 50,000 agents, one thread, beside commit ${against}`);
  if (spawnSync("git", ["rev-parse", "--verify", "--quiet", `${against}^{commit}`]).status !== 0)
    return console.log("  Left out, since git has no such commit here.");
  const folder = mkdtempSync(join(tmpdir(), "parvi-"));
  try {
    build(against, folder);
    const now = await startPeer("parvi", SCENES.plain(), resolve("."));
    const then = await startPeer("parvi", SCENES.plain(), folder);
    const times = await race({ now: now.step, before: then.step }, 30);
    now.stop();
    then.stop();
    report("this build", times.now);
    report(against, times.before);
    const floor = against === FIRST_RELEASE ? 1.2 : 1;
    atLeast(`plain, times the speed of ${against}`, times.before / times.now, floor);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
