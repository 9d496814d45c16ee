import { SceneError, withCommas } from "../../ecs/errors.ts";
import { isComment, LINE_END } from "../../scenes/obstacle-list/table.ts";
import { pieceDecoder } from "../../scenes/text.ts";

/** Small enough that a batch's cells are garbage before the collector would move them. */
const BATCH_CHARACTERS = 1 << 16;
/** The first batch has to hold all that stands above the data, and a sample of it. */
const FIRST_BATCH_CHARACTERS = 1 << 19;
const MAX_ROW_CHARACTERS = 1 << 22;

/** A file's lines, some at a time, so that no size of file needs much memory. No batch ends within quotes. */
export async function* batchesOfLines(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<string[]> {
  const decode = pieceDecoder();
  let text = "";
  let due = FIRST_BATCH_CHARACTERS;
  for await (const piece of pieces) {
    text += decode(piece);
    if (text.length < due) continue;
    // The \n of a \r\n may be in the next piece.
    const held = text.endsWith("\r") ? "\r" : "";
    const lines = split(held ? text.slice(0, -1) : text);
    text = lines.splice(countWholeLines(lines)).join("\n") + held;
    due = text.length + BATCH_CHARACTERS;
    if (lines.length > 0) yield lines;
    if (text.length > MAX_ROW_CHARACTERS)
      throw new SceneError(
        `has a row of over ${withCommas(MAX_ROW_CHARACTERS)} characters, or a quote that is never closed`,
      );
  }
  text += decode();
  // DOS tools end a file with Ctrl+Z.
  yield split(text.endsWith("\x1a") ? text.slice(0, -1) : text);
}

/** Joined files carry a byte-order mark at the start of each part. */
function split(text: string): string[] {
  return text.replaceAll("\uFEFF", "").split(LINE_END);
}

function countWholeLines(lines: readonly string[]): number {
  let [whole, isQuoted] = [0, false];
  for (let index = 0; index < lines.length - 1; index++) {
    const line = lines[index];
    if (line.includes('"') && !isComment(line) && line.split('"').length % 2 === 0) isQuoted = !isQuoted;
    if (!isQuoted) whole = index + 1;
  }
  return whole;
}
