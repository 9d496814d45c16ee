/** A file that is written under another name, and takes its place only when it is complete. */
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { SceneError } from "../ecs/errors.ts";
import { catchSignals, temporaryFiles } from "./exit.ts";

const COPY_BYTES = 2 ** 20;
const OWNER_ONLY = 0o600;

/** Where writing to `path` would put the bytes, even through a link to a file that is yet to be. */
export function destinationOf(path: string): string {
  const folder = fs.realpathSync.native(dirname(path));
  const place = join(folder, basename(path));
  if (!fs.lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return place;
  const target = fs.readlinkSync(place);
  // Not `join`, which would cancel a ".." against a link to a folder.
  return destinationOf(isAbsolute(target) ? target : folder + sep + target);
}

export class AtomicFile {
  private path = "";
  private readonly descriptor: number;
  /** Whether a new file can stand in for the old one in every way. If not, the old one is filled at the end. */
  private canReplace = true;

  constructor(
    private readonly destination: string,
    existing: fs.Stats | undefined,
  ) {
    if (!existing) {
      this.descriptor = this.create(dirname(destination));
      return;
    }
    // Renaming asks only the folder's permission, so the file's own is tried here.
    fs.closeSync(fs.openSync(destination, fs.constants.O_WRONLY));
    try {
      this.descriptor = this.create(dirname(destination), OWNER_ONLY);
      this.canReplace = existing.nlink === 1 && succeeds(() => this.copyOwnerAndMode(existing));
    } catch {
      this.descriptor = this.create(tmpdir(), OWNER_ONLY);
      this.canReplace = false;
    }
  }

  private create(folder: string, mode?: number): number {
    catchSignals();
    this.path = join(folder, `.parvi-${randomUUID()}.part`);
    const descriptor = fs.openSync(this.path, "wx+", mode);
    temporaryFiles.add(this.path);
    return descriptor;
  }

  private copyOwnerAndMode({ uid, gid, mode }: fs.Stats): void {
    fs.fchownSync(this.descriptor, uid, gid);
    fs.fchmodSync(this.descriptor, mode);
  }

  write(text: string): void {
    fs.writeFileSync(this.descriptor, text);
  }

  /** It never waits, so no signal that is caught can come between its steps. */
  finish(): void {
    fs.fsyncSync(this.descriptor);
    fs.closeSync(this.descriptor);
    temporaryFiles.delete(this.path);
    try {
      // Renaming fails for a file that is mounted by itself, as into a container.
      if (!this.canReplace || !succeeds(() => fs.renameSync(this.path, this.destination))) this.copyOver();
    } catch (error) {
      throw new SceneError(
        `could not be written (${(error as Error).message}). The output is in ${this.path}`,
      );
    }
  }

  /** By hand, because `copyFile` would change the mode too. */
  private copyOver(): void {
    const [from, to] = [fs.openSync(this.path, "r"), fs.openSync(this.destination, "w")];
    const piece = Buffer.allocUnsafe(COPY_BYTES);
    for (let length = fs.readSync(from, piece); length > 0; length = fs.readSync(from, piece))
      fs.writeFileSync(to, piece.subarray(0, length));
    fs.fsyncSync(to);
    for (const descriptor of [from, to]) fs.closeSync(descriptor);
    fs.rmSync(this.path);
  }
}

function succeeds(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}
