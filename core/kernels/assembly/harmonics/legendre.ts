// The sums over n, between the waves of ±m and their two lines of a spectrum. After `prepareLegendre`, call one of
// the other two for m = 0, 1, 2, … in turn. Nothing is stored between orders but q(0): a table for every m would take
// longer to read than to compute.
import { STEP, TERM, tabulateSteps, termsToWaves, wavesToTerms } from './modes';
import { fold, LINE, PANEL, RINGS, SINES, STARTS, spreadSums, sumTerms, tabulate, unfold } from './panel';
import { mul, SAMPLE } from './vector';

/** q rises from q(0) to about 1. Below this it cannot change a sum. */
const NEGLIGIBLE: f64 = 1e-18;
/** A start below this stays negligible up to the order limit, and would soon be a slow denormal number. */
const UNDERFLOW: f64 = 1e-300;

let order: i32 = 0;
let te: usize = 0;
let tm: usize = 0;
let firstPanel: usize = 0;
let endPanel: usize = 0;
/** The panels run from the pole to the equator. Those before this one are negligible for all further m. */
let livePanel: usize = 0;
let spare: usize = 0;
let sums: usize = 0;
let terms: usize = 0;
let table: usize = 0;
let steps: usize = 0;
let norms: usize = 0;

/** `scratch` has room for 168·(order + 16) bytes. The panels' starts are overwritten. */
export function prepareLegendre(
  maxN: i32,
  teAt: usize,
  tmAt: usize,
  panels: usize,
  count: usize,
  scratch: usize,
): void {
  const length = <usize>(maxN + 8);
  order = maxN;
  te = teAt;
  tm = tmAt;
  firstPanel = panels;
  livePanel = panels;
  endPanel = panels + PANEL * count;
  spare = scratch;
  sums = spare + TERM;
  terms = sums + (2 * RINGS + 1) * TERM;
  table = terms + TERM * length;
  steps = table + LINE * length;
  norms = steps + STEP * length;
  memory.fill(spare, 0, TERM);
  for (let n: usize = 1; n < length; n++) store<f64>(norms + 8 * n, 1 / sqrt(2 * Math.PI * <f64>(n * (n + 1))));
}

/** Sets q(0), the steps and zero terms for this m. Returns the count of terms, which is a multiple of `multiple`. */
function startOrder(m: i32, multiple: i32): usize {
  // P(m,m) = √((2m+1)/2m)·sinθ·P(m−1,m−1), and P(1,1) = √(3/4)·sinθ.
  const growth = f64x2.splat(m < 2 ? sqrt(0.75) : sqrt(<f64>(2 * m + 1) / <f64>(2 * m)));
  const least = f64x2.splat(UNDERFLOW);
  for (let panel = livePanel; panel < endPanel; panel += PANEL) {
    for (let at = panel; at < panel + LINE; at += 16) {
      let start = m === 1 ? growth : mul(growth, v128.load(at, SINES));
      if (m > 1) start = mul(start, v128.load(at, STARTS));
      v128.store(at, v128.and(start, f64x2.gt(f64x2.abs(start), least)), STARTS);
    }
  }
  const count = (order + 2 - max(1, m) + multiple - 1) & -multiple;
  tabulateSteps(m, count, steps, norms);
  memory.fill(terms - TERM, 0, TERM * (count + 1));
  return count;
}

/** Tabulates a panel. Returns how many of its first terms are negligible, as a multiple of `multiple`. */
function startPanel(panel: usize, m: i32, count: usize, multiple: usize): usize {
  if (panel < livePanel) return count;
  tabulate(panel, steps, count, table);
  // The last ring is the nearest to the equator, and so the first to count.
  let k: usize = 0;
  while (k < count && abs(load<f64>(table + LINE * k, LINE - 8)) < NEGLIGIBLE) k++;
  if (k === count && m > 0) livePanel = panel + PANEL;
  return k & ~(multiple - 1);
}

/** Writes the lines of +m and −m. */
export function synthesizeOrder(m: i32, plusLine: usize, minusLine: usize): void {
  const count = startOrder(m, 2);
  wavesToTerms(m, order, te, tm, steps, terms);
  wavesToTerms(-m, order, te, tm, steps, terms + SAMPLE);
  for (let panel = firstPanel; panel < endPanel; panel += PANEL) {
    const skipped = startPanel(panel, m, count, 2);
    if (skipped < count) sumTerms(count - skipped, terms + TERM * skipped, table + LINE * skipped, sums);
    else memory.fill(sums, 0, 2 * RINGS * TERM);
    unfold(panel, sums, plusLine, spare);
    unfold(panel, sums + SAMPLE, minusLine, spare);
  }
}

/** The adjoint: writes the waves of +m and −m. */
export function projectOrder(m: i32, plusLine: usize, minusLine: usize): void {
  const count = startOrder(m, 4);
  for (let panel = livePanel; panel < endPanel; panel += PANEL) {
    const skipped = startPanel(panel, m, count, 4);
    fold(panel, sums, plusLine, spare);
    fold(panel, sums + SAMPLE, minusLine, spare);
    spreadSums(count - skipped, terms + TERM * skipped, table + LINE * skipped, sums);
  }
  termsToWaves(m, order, te, tm, steps, terms);
  termsToWaves(-m, order, te, tm, steps, terms + SAMPLE);
}
