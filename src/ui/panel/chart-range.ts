/** A span below this is rounding noise, whatever the values. */
const MIN_SPAN = 1e-9;

/**
 * The ends of an axis that holds these values, at least `share` of their size apart. uPlot steps from tick to
 * tick by adding, which never gets to the end if a step is lost in rounding.
 */
export function widened(least: number | null, most: number | null, share: number): [number, number] {
  if (least === null || most === null || !Number.isFinite(most - least)) return [0, 1];
  const size = Math.max(Math.abs(least), Math.abs(most));
  if (size < MIN_SPAN) return [0, 1];
  const lack = Math.max(share * size - (most - least), 0);
  return [least - lack / 2, most + lack / 2];
}
