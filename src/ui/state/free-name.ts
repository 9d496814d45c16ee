/** `stem` with the first number from `from` on that makes a new name. */
export function freeName(taken: readonly string[], stem: string, from: number): string {
  let number = from;
  while (taken.includes(stem + number)) number++;
  return stem + number;
}
