/** What a long command tells the user while it runs. */
import { Presets, SingleBar } from "cli-progress";

/** A bar on standard error, if that is a terminal. */
export function showProgress(total: number, unit: string): SingleBar {
  const format = `{bar} {percentage}%  {value}/{total} ${unit}  {eta_formatted} left`;
  const bar = new SingleBar({ format, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  bar.start(total, 0);
  return bar;
}

/** Returns a function that prints warnings on standard error, each on one line and only the first time. */
export function warningPrinter(): (warnings: readonly string[]) => void {
  const printed = new Set<string>();
  return (warnings) => {
    for (const warning of warnings) {
      if (printed.has(warning)) continue;
      printed.add(warning);
      // A progress bar may be on this line. It draws itself again on the next.
      if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
      console.error(`warning: ${warning.replace(/\p{Cc}/gu, " ")}`);
    }
  };
}
