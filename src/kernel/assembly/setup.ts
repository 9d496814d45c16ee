// What the caller tells the kernel. Globals belong to an instance, so each thread has its own.
import { ids, records } from "./columns";

/** A grid record is five floats. It starts with x, and these are the others' byte offsets. */
export const RECORD_Y: usize = 4;
export const RECORD_VX: usize = 8;
export const RECORD_VY: usize = 12;
export const RECORD_ENTITY: usize = 16;
export const RECORD_BYTES: usize = 20;

/** Infinity in a world that does not wrap. */
export let periodX: f32 = 0;
export let periodY: f32 = 0;
/** What a search box is widened by, to cover rounding. */
export let slack: f64 = 0;
export let neighborCap: i32 = 0;
let salt: u32 = 0;

export function setWorld(width: f32, height: f32, boxSlack: f64, cap: i32, stepSalt: u32): void {
  periodX = width;
  periodY = height;
  slack = boxSlack;
  neighborCap = cap;
  salt = stepSalt;
}

export let firstCell: i32 = 0;
export let columns: i32 = 0;
export let rows: i32 = 0;
/** Cells a unit of length, across and down. */
export let scales: v128 = f64x2.splat(0);
export let rowHeight: f32 = 0;

// @inline
export function setGrid(first: i32, columnCount: i32, rowCount: i32, scaleX: f64, scaleY: f64): void {
  firstCell = first;
  columns = columnCount;
  rows = rowCount;
  scales = f64x2(scaleX, scaleY);
  rowHeight = f32(1 / scaleY);
}

// @inline
export function recordAt(slot: i32): usize {
  return changetype<usize>(records) + usize(slot) * RECORD_BYTES;
}

/** The x and y of two records in a row. */
// @inline
export function twoPlaces(record: usize): v128 {
  return v128.load64_lane(record, v128.load64_zero(record), 1, RECORD_BYTES);
}

/** Records hold entities as floats. Adding 2²³ leaves a whole number in the low bits, more cheaply than a conversion. */
// @inline
export function asIntegers(entities: v128): v128 {
  const shift = f32x4.splat(0x800000);
  return v128.xor(f32x4.add(entities, shift), shift);
}

/** The byte offset of a record's entity in any column. */
// @inline
export function rowOf(record: usize): usize {
  return usize(reinterpret<i32>(load<f32>(record, RECORD_ENTITY) + 0x800000) & 0x7fffff) << 2;
}

/** Where an observer's sample starts: the SIMD version of `samplingOffset` in ../../space/sight/sight.ts. */
export function samplingOffset(slot: i32, stride: i32): i32 {
  const id = load<u32>(changetype<usize>(ids) + rowOf(recordAt(slot)));
  return i32(((id * 0x9e3779b1 + salt * 4) >>> 8) % u32(stride));
}
