/**
 * What may be compiled at run time. A content security policy reports each attempt that it refuses, and cannot be asked
 * beforehand. Like such a policy, this holds for the whole program, and can only get stricter.
 */

/** From the strictest: nothing; WebAssembly, as `'wasm-unsafe-eval'` allows; JavaScript too, as `'unsafe-eval'` does. */
export const EVAL_POLICIES = [false, "wasm", true] as const;
export type EvalPolicy = (typeof EVAL_POLICIES)[number];

let current: EvalPolicy = true;

export function evalPolicy(): EvalPolicy {
  return current;
}

export function restrictEval(policy: EvalPolicy): void {
  if (EVAL_POLICIES.indexOf(policy) < EVAL_POLICIES.indexOf(current)) current = policy;
}
