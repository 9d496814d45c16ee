/** The one place where a file's bytes become text. */

import { SceneError, unlessThrown } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";

export function checkFileSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes)
    throw new SceneError(`is over the limit of ${LIMITS.fileBytes / 1e6} MB for a file`);
}

/**
 * Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. Anything else is in some legacy code
 * page, and nothing says which: that is harmless only where `onlyAsciiMatters`, and refused elsewhere.
 */
export function decodeText(bytes: Uint8Array, onlyAsciiMatters = false): string {
  checkFileSize(bytes.length);
  const text =
    decodeUnicode(bytes) ??
    (onlyAsciiMatters ? new TextDecoder("windows-1252").decode(bytes) : refuseCodePage(bytes));
  // Joined files carry a mark at the start of each part, and DOS tools end a file with Ctrl+Z.
  const end = text.endsWith("\x1a") ? -1 : undefined;
  if (text.includes("\0")) throw new SceneError("is not a text file");
  return text.slice(0, end).replace(/^\uFEFF+/gm, "");
}

/** How much of a file tells its encoding. */
const TELLING_BYTES = 1 << 16;

/**
 * For a file that comes in pieces, and in which only ASCII matters. The function that it returns gives the text of each
 * piece in turn, as far as that is whole, and with no piece gives the rest.
 */
export function pieceDecoder(): (piece?: Uint8Array) => string {
  let held = new Uint8Array(0);
  let decode: Decode | undefined;
  return (piece) => {
    const bytes = new Uint8Array(held.length + (piece?.length ?? 0));
    bytes.set(held);
    bytes.set(piece ?? [], held.length);
    const isTooEarly = !decode && bytes.length < TELLING_BYTES;
    const end = !piece ? bytes.length : isTooEarly ? 0 : bytes.length - (bytes.length % 4);
    held = bytes.subarray(end);
    if (piece && isTooEarly) return "";
    decode ??= decoderFor(bytes);
    const text = decode(bytes.subarray(0, end), piece !== undefined);
    if (text === undefined || text.includes("\0")) throw new SceneError("is not a text file");
    return text;
  };
}

type Decode = (bytes: Uint8Array, stream: boolean) => string | undefined;

function decoderFor(start: Uint8Array): Decode {
  const [first, second, third, fourth] = start;
  const isBigEndian = first === 0 && second === 0;
  if (isBigEndian || (third === 0 && fourth === 0)) return (bytes) => decodeUtf32(bytes, !isBigEndian);
  const guess = guessEncoding(start);
  const sample = unlessThrown(() => new TextDecoder(guess, { fatal: true }).decode(start, { stream: true }));
  const decoder = new TextDecoder(sample === undefined ? "windows-1252" : guess);
  return (bytes, stream) => decoder.decode(bytes, { stream });
}

function decodeUnicode(bytes: Uint8Array): string | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0 && second === 0) return decodeUtf32(bytes, false);
  if (third === 0 && fourth === 0) return decodeUtf32(bytes, true);
  return unlessThrown(() => new TextDecoder(guessEncoding(bytes), { fatal: true }).decode(bytes));
}

/** Digits and punctuation have a zero high byte in UTF-16, which gives its byte order away. */
function guessEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  for (const [index, byte] of bytes.subarray(0, 1024).entries()) {
    if (byte === 0) zeros[index % 2]++;
  }
  if (zeros[0] + zeros[1] <= Math.min(bytes.length, 1024) / 8) return "utf-8";
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string | undefined {
  if (bytes.length % 4 !== 0) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += 16384) {
    const length = Math.min(16384, bytes.length - start) / 4;
    const codes = Array.from({ length }, (_, index) => view.getUint32(start + 4 * index, littleEndian));
    if (codes.some((code) => code > 0x10ffff)) return undefined;
    pieces.push(String.fromCodePoint(...codes));
  }
  return pieces.join("");
}

function refuseCodePage(bytes: Uint8Array): never {
  if (bytes.includes(0)) throw new SceneError("is not a text file, or is cut short");
  const text = new TextDecoder().decode(bytes);
  const line = lineAt(text, text.indexOf("\uFFFD"));
  throw atLine(line, "has a character that is not UTF-8 or UTF-16. Save the file as UTF-8.");
}

/** The line, counted from 1, that holds a character. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let index = 0; index < offset; index++) {
    if (text[index] === "\n" || (text[index] === "\r" && text[index + 1] !== "\n")) line++;
  }
  return line;
}

export function atLine(line: number, reason: string): SceneError {
  return new SceneError(reason, [], `line ${line}`);
}
