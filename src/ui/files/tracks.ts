/** The way in for track files. Most visits open none, so all that reads them is loaded only here. */

import type { Page } from "../page.ts";
import type { TrackChoices } from "../tracks/open.ts";

export const TRACK_ENDINGS = ".txt,.csv,.tsv,.dat";

const loadReader = (): Promise<typeof import("../tracks/open.ts")> => import("../tracks/open.ts");

export async function openTracks(page: Page, file: File, choices?: TrackChoices): Promise<void> {
  await loadReader().then((reader) => reader.openTracks(page, file, choices), page.sandbox.toasts.fail);
}

export async function findTrackFile(files: readonly File[]): Promise<File | undefined> {
  for (const file of files.filter(({ name }) => !/\.(json[c5]?|wkt|xml|t[ms]?[xj])$/i.test(name))) {
    // Without the reader, an obstacle list must still open.
    const reader = await loadReader().catch(() => undefined);
    if (await reader?.isTrackFile(file)) return file;
  }
  return undefined;
}

/** The file that `parvi play --tracks` serves, with what its options said. */
export async function openServedTracks(page: Page): Promise<void> {
  const [about, contents] = await Promise.all([fetch("tracks.json"), fetch("tracks.txt")]);
  if (!about.ok || !contents.ok) throw new Error("This server was not given a track file.");
  const { name, ...choices }: TrackChoices & { name: string } = await about.json();
  await openTracks(page, new File([await contents.blob()], name), choices);
}
