/** Where results go: a file, which appears whole or not at all, or a stream. Waiting for a reader never blocks. */
import * as fs from "node:fs";
import { promisify } from "node:util";
import { SceneError } from "../ecs/errors.ts";
import { yieldToEventLoop } from "../simulation/threads/platform.ts";
import { AtomicFile, destinationOf } from "./atomic-file.ts";
import { isSameFile, STANDARD_OUTPUT, throwFileError } from "./files.ts";

interface Sink {
  write(text: string): unknown;
  finish(): unknown;
}

interface Output {
  write(pieces: string | Iterable<string>): Promise<void>;
  finish(): Promise<void>;
}

/** Opens them at once, so that a bad path fails before the work and not after. */
export async function openOutputs(paths: (string | undefined)[]): Promise<(Output | undefined)[]> {
  const taken = new Set<string>();
  const outputs: (Output | undefined)[] = [];
  for (const path of paths) outputs.push(path === undefined ? undefined : await openOutput(path, taken));
  return outputs;
}

async function openOutput(path: string, taken: Set<string>): Promise<Output> {
  const fail = (error: unknown): never =>
    throwFileError(path === STANDARD_OUTPUT ? "standard output" : path, error);
  const sink = await openSink(path, taken).catch(fail);
  async function write(pieces: string | Iterable<string>): Promise<void> {
    for (const piece of typeof pieces === "string" ? [pieces] : pieces) await sink.write(piece);
  }
  async function finish(): Promise<void> {
    // A Ctrl+C that came during the last write still saves the old file.
    await yieldToEventLoop();
    await sink.finish();
  }
  return { write: (pieces) => write(pieces).catch(fail), finish: () => finish().catch(fail) };
}

async function openSink(path: string, taken: Set<string>): Promise<Sink> {
  const claim = (destination: string): string => {
    if (taken.has(destination)) throw new SceneError("is named for two outputs");
    taken.add(destination);
    return destination;
  };
  if (path === STANDARD_OUTPUT) {
    claim(path);
    return standardSink(process.stdout);
  }
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  const isStream = (existing && !existing.isFile()) || /^\/dev\/(std|fd\/)|^\/proc\/|[/\\]$|^$/.test(path);
  if (!isStream) return new AtomicFile(claim(destinationOf(path)), existing);
  // Opened a second time, a redirected file would be written from its start again, and a socket cannot be at all.
  if (existing?.isFile() || existing?.isSocket()) {
    const standard = [process.stdout, process.stderr].find(({ fd }) =>
      isSameFile(existing, fs.fstatSync(fd)),
    );
    if (standard) return standardSink(standard);
  }
  const inherited = existing?.isSocket() && /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path);
  const descriptor = inherited ? Number(inherited[1]) : await promisify(fs.open)(path, "a");
  const finish = (): unknown => inherited || fs.closeSync(descriptor);
  return { write: (text) => promisify(fs.writeFile)(descriptor, text), finish };
}

function standardSink(stream: NodeJS.WriteStream): Sink {
  return { write: promisify(stream.write.bind(stream)), finish() {} };
}
