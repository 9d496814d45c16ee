/** How a command ends early, and leaves no half-written file behind. */
import { rmSync } from "node:fs";
import { constants } from "node:os";

/** Slurm and `ulimit -t` send the last two, which Windows lacks. */
const SIGNALS = (["SIGHUP", "SIGINT", "SIGTERM", "SIGQUIT", "SIGXCPU"] as const).filter(
  (name) => name in constants.signals,
);

/** The files to delete if the command ends now. */
export const temporaryFiles = new Set<string>();

function deleteTemporaryFiles(): void {
  for (const path of temporaryFiles) rmSync(path, { force: true });
}

/** A shell stops its loop only if the command died of the signal, and not if it merely exited. */
function exitBySignal(signal: (typeof SIGNALS)[number]): void {
  deleteTemporaryFiles();
  process.removeAllListeners(signal);
  if (process.platform !== "win32") process.kill(process.pid, signal);
  process.exit(128 + constants.signals[signal]);
}

/**
 * Until this is called a signal ends the process at once, whatever it is doing. Afterwards it is heard only between
 * events, so nothing may block.
 */
export function catchSignals(): void {
  if (process.listeners("exit").includes(deleteTemporaryFiles)) return;
  process.on("exit", deleteTemporaryFiles);
  for (const signal of SIGNALS) process.on(signal, () => exitBySignal(signal));
}

/** A reader that has seen enough, such as `head`, is no error, unless it leaves files unwritten. */
export function exitOnClosedPipe(): never {
  return process.exit(temporaryFiles.size === 0 ? 0 : 141);
}
