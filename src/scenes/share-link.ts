/** A scene in a URL's fragment: its JSON, deflated, in URL-safe base64. A browser never sends a fragment to a server. */
import { SceneError, withCommas } from "../ecs/errors.ts";
import type { Scene, SceneAgent } from "./scene.ts";
import { readSceneFile, type SceneFile } from "./scene-file.ts";

export const LINK_PREFIX = "#scene=";
/** Characters. Browsers take this, though some chat programs cut a link much shorter. */
const MAX_LINK_LENGTH = 200_000;
/** A few kilobytes can inflate to gigabytes, so reading stops here. */
const MAX_LINK_BYTES = 16_000_000;

/** Undefined once the output passes `limit`. */
async function transform(
  bytes: Uint8Array<ArrayBuffer>,
  stream: GenericTransformStream,
  limit: number,
): Promise<Uint8Array | undefined> {
  // In small pieces, because a stream inflates all of a piece before anyone can count the result.
  let offset = 0;
  const source = new ReadableStream({
    pull(controller) {
      if (offset >= bytes.length) return controller.close();
      controller.enqueue(bytes.subarray(offset, offset + 4096));
      offset += 4096;
    },
  });
  const reader = source.pipeThrough<Uint8Array<ArrayBuffer>>(stream).getReader();
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > limit) return void (await reader.cancel());
    pieces.push(piece.value);
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

/** These are kept as 32-bit floats, which need about half the digits that JSON would give them. */
const MOTION = ["x", "y", "vx", "vy", "heading"] as const;

function shortened(agent: SceneAgent): SceneAgent {
  const short = { ...agent };
  for (const key of MOTION) {
    const value = agent[key];
    if (value === undefined || Math.fround(value) !== value) continue;
    const candidates = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
    short[key] = candidates.find((each) => Math.fround(each) === value) ?? value;
  }
  return short;
}

/** The fragment for a scene, or undefined if it is too large for a link. */
export async function writeLink(scene: Scene): Promise<string | undefined> {
  const json = new TextEncoder().encode(JSON.stringify({ ...scene, agents: scene.agents?.map(shortened) }));
  const packed =
    json.length <= MAX_LINK_BYTES &&
    (await transform(json, new CompressionStream("deflate"), (MAX_LINK_LENGTH * 3) / 4));
  if (!packed) return undefined;
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return LINK_PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function readLink(fragment: string): Promise<SceneFile> {
  const refuse = (reason: string): never => {
    throw new SceneError(reason, [], "the link");
  };
  const text = fragment.slice(LINK_PREFIX.length);
  if (text.length > MAX_LINK_LENGTH) refuse(`is over the limit of ${withCommas(MAX_LINK_LENGTH)} characters`);
  let json: Uint8Array | undefined;
  try {
    const packed = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (character) =>
      character.charCodeAt(0),
    );
    json = await transform(packed, new DecompressionStream("deflate"), MAX_LINK_BYTES);
  } catch {
    refuse("is damaged or cut short. Ask for it again, or for the scene as a file.");
  }
  const tooLarge = `unpacks to more than the limit of ${MAX_LINK_BYTES / 1e6} MB`;
  return readSceneFile(json ?? refuse(tooLarge), "the link");
}
