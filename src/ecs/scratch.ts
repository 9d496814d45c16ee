/** Working memory that grows with a world or points into it. Each thread's world has its own, until it is disposed of. */
export interface HasScratch {
  scratch: unknown[];
}

let slots = 0;

/** Returns the function that gives a world's own object, made at first use. */
export function perWorld<Value>(create: () => Value): (world: HasScratch) => Value {
  const slot = slots++;
  return ({ scratch }) => {
    const made = scratch[slot];
    if (made !== undefined) return made as Value;
    scratch[slot] = create();
    return scratch[slot] as Value;
  };
}
