/** The time one step later. While that is a whole number of steps it is a product, so that no rounding builds up. */
export function nextTime(time: number, dt: number): number {
  const steps = Math.round(time / dt);
  return steps * dt === time ? (steps + 1) * dt : time + dt;
}
