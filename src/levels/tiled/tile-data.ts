import { Gunzip, Unzlib } from "fflate";
import { Decompress } from "fzstd";
import { messageOf, SceneError, show, unknownName, unlessThrown, withCommas } from "../../ecs/errors.ts";
import type { Chunk, TiledLayer } from "./schema.ts";

/** A layer's tile numbers, from each of Tiled's encodings. */

/** Packed data is fed in pieces this large, none of which can unpack to more than a few megabytes. */
const PIECE = 4096;
/** In bits. A zstd frame makes its reader set aside the window that it names. */
const MAX_WINDOW = 27;

export function decodeTiles(
  { data, width, height }: Chunk,
  { encoding, compression }: TiledLayer,
): Uint32Array {
  const count = width * height;
  if (typeof data === "string" && encoding === "base64") {
    const bytes = unpack(fromBase64(data), compression ?? "", 4 * count);
    checkCount(bytes.length / 4, count);
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    return new Uint32Array(count).map((_, index) => view.getUint32(4 * index, true));
  }
  if (typeof data === "string" && encoding !== "csv")
    throw new SceneError(unknownName("encoding", encoding ?? "", ["csv", "base64"]));
  const list =
    typeof data === "string"
      ? data
          .trim()
          .replace(/,$/, "")
          .split(/\s*[,\s]\s*/, count + 1)
      : data;
  if (!Array.isArray(list)) throw new SceneError("has no tile data");
  checkCount(list.length, count);
  return new Uint32Array(count).map((_, index) => {
    const gid = list[index] === "" || list[index] === null ? NaN : Number(list[index]);
    // Some tools write the flips as a sign.
    if (gid !== gid >>> 0 && gid !== (gid | 0))
      throw new SceneError(
        `${show(list[index])}, in row ${Math.floor(index / width)}, is not a tile's number`,
      );
    return gid;
  });
}

function checkCount(found: number, count: number): void {
  if (found !== count)
    throw new SceneError(
      `its size calls for ${withCommas(count)} tiles, and its data has ${found > count ? "more" : withCommas(Math.floor(found))}`,
    );
}

function fromBase64(text: string): Uint8Array {
  const binary = unlessThrown(() => atob(text));
  if (binary === undefined) throw new SceneError("its data is not base64");
  return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
}

/** It stops as soon as there is more than `size`. */
function unpack(packed: Uint8Array, compression: string, size: number): Uint8Array {
  if (compression === "") return packed;
  const streams = { gzip: Gunzip, zlib: Unzlib, zstd: Decompress };
  if (!Object.hasOwn(streams, compression))
    throw new SceneError(unknownName("compression", compression, Object.keys(streams)));
  if (compression === "zstd" && windowOf(packed.subarray(0, 20)) > Math.max(2 ** MAX_WINDOW, size))
    checkCount(Infinity, size / 4);
  const bytes = new Uint8Array(size);
  let filled = 0;
  const stream = new streams[compression as keyof typeof streams]((piece: Uint8Array) => {
    if (filled + piece.length > size) checkCount(Infinity, size / 4);
    bytes.set(piece, filled);
    filled += piece.length;
  });
  try {
    for (let at = 0; at < packed.length; at += PIECE)
      stream.push(packed.subarray(at, at + PIECE), at + PIECE >= packed.length);
    if (filled === size && !matchesChecksum(packed, compression, bytes))
      throw new Error("the checksum is wrong");
  } catch (error) {
    throw error instanceof SceneError
      ? error
      : new SceneError(`its ${compression} data is damaged: ${messageOf(error)}`);
  }
  return bytes.subarray(0, filled);
}

/** From a zstd frame's header (RFC 8878). A single segment's window is its content's size. */
function windowOf([, , , , flags, ...rest]: Iterable<number>): number {
  if ((flags & 0x20) === 0) return 2 ** (10 + (rest[0] >> 3));
  const start = [0, 1, 2, 4][flags & 3];
  return rest.slice(start, start + 2 ** (flags >> 6)).reduceRight((size, byte) => 256 * size + byte, 0);
}

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** The library does not look at them, and damaged data often unpacks to the right length. */
function matchesChecksum(packed: Uint8Array, compression: string, bytes: Uint8Array): boolean {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  if (compression === "gzip")
    return (
      ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), -1) ===
      view.getInt32(packed.length - 8, true)
    );
  if (compression !== "zlib") return true;
  let [low, high] = [1, 0];
  for (let index = 0; index < bytes.length; index++) {
    low = (low + bytes[index]) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low === view.getUint32(packed.length - 4);
}
