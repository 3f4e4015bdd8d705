// The waves of one |m| as a series in scalar functions q(k), k = n − max(1, m), with P(n,m)/sinθ = s(k)·q(k). From
//   sinθ·dP(n)/dθ = n·ε(n+1)·P(n+1) − (n+1)·ε(n)·P(n−1),   ε(n) = √((n² − m²)/(4n² − 1)),
// the functions of core/waves/expansion.ts are a = A·q(k) and b = U·q(k+1) + D·q(k−1). The scales s leave one factor in
//   q(k+1) = α(k)·cosθ·q(k) − q(k−1).
// For m = 0, a = 0 and b = −P(n,1)/√(2π): there s·q is P(n,1) itself, and b = U·q(k).
import { add, mul, sub, swapped } from './vector';

/** The bytes of a term of the series: a sample for +m and one for −m. */
export const TERM: usize = 64;
/** The bytes of α, A, U and D for one k. */
export const STEP: usize = 32;

/** Fills `count` steps. `norms` holds 1/√(2π·n(n+1)) at index n. */
export function tabulateSteps(m: i32, count: i32, steps: usize, norms: usize): void {
  const first = max(1, m);
  const square = <f64>(first * first);
  let coupling = 0.0;
  let below = 1.0;
  let scale = 1.0;
  for (let k = 0, at = steps; k < count; k++, at += STEP) {
    const n = <f64>(first + k);
    const next = sqrt(((n + 1) * (n + 1) - square) / (4 * (n + 1) * (n + 1) - 1));
    const above = k === 0 ? 1.0 : below * (coupling / next);
    const norm = load<f64>(norms + 8 * (first + k));
    store<f64>(at, scale / (next * above));
    store<f64>(at, norm * <f64>m * scale, 8);
    store<f64>(at, m === 0 ? -scale / sqrt(2 * Math.PI) : norm * n * next * above, 16);
    store<f64>(at, m === 0 ? 0 : -norm * (n + 1) * coupling * below, 24);
    coupling = next;
    below = scale;
    scale = above;
  }
}

/** `modeIndex` of core/waves/expansion.ts, in bytes. */
function modeOffset(n: i32, m: i32): usize {
  return <usize>(16 * (n * (n + 1) + m - 1));
}

function addTo(at: usize, value: v128): void {
  v128.store(at, add(v128.load(at), value));
}

/** Adds the waves of one signed m to their half of the terms, which has a spare term before it. */
export function wavesToTerms(m: i32, order: i32, te: usize, tm: usize, steps: usize, terms: usize): void {
  const reach: usize = m === 0 ? 0 : TERM;
  // With `swapped`, this multiplies by j and by the sign of m.
  const turn = m < 0 ? f64x2(1, -1) : f64x2(-1, 1);
  for (let n = max(1, abs(m)), step = steps, term = terms; n <= order; n++, step += STEP, term += TERM) {
    const electric = v128.load(te + modeOffset(n, m));
    const magnetic = v128.load(tm + modeOffset(n, m));
    const level = mul(turn, v128.load64_splat(step, 8));
    const up = v128.load64_splat(step, 16);
    const down = v128.load64_splat(step, 24);
    addTo(term - TERM, mul(down, magnetic));
    addTo(term - TERM + 16, f64x2.neg(mul(down, electric)));
    addTo(term, mul(level, swapped(electric)));
    addTo(term + 16, mul(level, swapped(magnetic)));
    addTo(term + reach, mul(up, magnetic));
    addTo(term + reach + 16, f64x2.neg(mul(up, electric)));
  }
}

/** The adjoint of `wavesToTerms`. */
export function termsToWaves(m: i32, order: i32, te: usize, tm: usize, steps: usize, terms: usize): void {
  const reach: usize = m === 0 ? 0 : TERM;
  const turn = m < 0 ? f64x2(-1, 1) : f64x2(1, -1);
  for (let n = max(1, abs(m)), step = steps, term = terms; n <= order; n++, step += STEP, term += TERM) {
    const level = mul(turn, v128.load64_splat(step, 8));
    const up = v128.load64_splat(step, 16);
    const down = v128.load64_splat(step, 24);
    const theta = add(mul(up, v128.load(term + reach)), mul(down, v128.load(term - TERM)));
    const phi = add(mul(up, v128.load(term + reach, 16)), mul(down, v128.load(term - TERM, 16)));
    v128.store(te + modeOffset(n, m), sub(mul(level, swapped(v128.load(term))), phi));
    v128.store(tm + modeOffset(n, m), add(mul(level, swapped(v128.load(term, 16))), theta));
  }
}
