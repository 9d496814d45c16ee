/** Reading input within its limit, and saying why a file cannot be used. */
import * as fs from "node:fs";
import { fromSource, SceneError } from "../ecs/errors.ts";
import { checkFileSize } from "../scenes/text.ts";
import { exitOnClosedPipe } from "./exit.ts";

/** As an output's name. */
export const STANDARD_OUTPUT = "-";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such folder",
  EISDIR: "is a folder, not a file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  ELOOP: "is a loop of symbolic links",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

/** Throws the system's refusal as a message that names the file. */
export function throwFileError(path: string, error: unknown): never {
  return fromSource(path, () => {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (code === "EPIPE") exitOnClosedPipe();
    throw code && syscall ? new SceneError(CAUSES[code] ?? message) : error;
  });
}

export function readInput(path: string): Uint8Array {
  try {
    // A socket, which is what Node gives a child for a pipe, cannot be opened by name.
    const isSocket = path === "/dev/stdin" && fs.fstatSync(0).isSocket();
    const file = isSocket ? 0 : fs.openSync(path, "r");
    try {
      const { size } = fs.fstatSync(file);
      checkFileSize(size);
      // A pipe has no size to check beforehand.
      const pieces: Buffer[] = [];
      for (let total = 0; ; ) {
        const piece = Buffer.allocUnsafe(Math.max(size - total, 65536));
        const length = fs.readSync(file, piece);
        if (length === 0) return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
        pieces.push(piece.subarray(0, length));
        total += length;
        checkFileSize(total);
      }
    } finally {
      if (!isSocket) fs.closeSync(file);
    }
  } catch (error) {
    return throwFileError(path, error);
  }
}

export function isSameFile(first: fs.Stats, second: fs.Stats): boolean {
  return first.ino === second.ino && first.dev === second.dev;
}

/** Refuses outputs that would replace an input with something of another kind. */
export function protectInputs(inputs: (string | undefined)[], outputs: (string | undefined)[]): void {
  const statOf = (path = ""): fs.Stats | undefined => (fs.existsSync(path) ? fs.statSync(path) : undefined);
  for (const path of outputs.filter((each) => each !== STANDARD_OUTPUT)) {
    const output = statOf(path);
    const isInput =
      output?.isFile() &&
      inputs.map((input) => statOf(input)).some((input) => input && isSameFile(input, output));
    if (isInput) throw new SceneError("is an input, and would be overwritten", [], path);
  }
}
