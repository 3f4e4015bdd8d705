// A panel is eight rings, each a θ and its mirror image 180° − θ. q(k) has the parity of k about the equator, so the
// terms of even and of odd k are summed apart, once for both. core/waves/rings.ts lays a panel out.
import { STEP, TERM } from './modes';
import { add, addTimes, mul, SAMPLE, sub } from './vector';

export const RINGS: usize = 8;
/** Byte offsets in a panel: cosθ, sinθ and q(0) of each ring, then its northern and its southern row, or −1. */
export const COSINES: usize = 0;
export const SINES: usize = 64;
export const STARTS: usize = 128;
const NORTH: usize = 192;
const SOUTH: usize = 256;
export const PANEL: usize = 320;
/** The bytes of one k in the table of q. */
export const LINE: usize = 8 * RINGS;
/** The sums are a term for each ring from even k, and then the same from odd k. */
const ODD: usize = RINGS * TERM;

/** Fills the table with q(k) of each ring, for an even count of k. */
export function tabulate(panel: usize, steps: usize, count: usize, table: usize): void {
  let a0 = v128.load(panel, STARTS);
  let a1 = v128.load(panel, STARTS + 16);
  let a2 = v128.load(panel, STARTS + 32);
  let a3 = v128.load(panel, STARTS + 48);
  let b0 = f64x2.splat(0);
  let b1 = b0;
  let b2 = b0;
  let b3 = b0;
  const x0 = v128.load(panel, COSINES);
  const x1 = v128.load(panel, COSINES + 16);
  const x2 = v128.load(panel, COSINES + 32);
  const x3 = v128.load(panel, COSINES + 48);
  const end = table + LINE * count;
  let step = steps;
  let line = table;
  do {
    v128.store(line, a0);
    v128.store(line, a1, 16);
    v128.store(line, a2, 32);
    v128.store(line, a3, 48);
    let alpha = v128.load64_splat(step);
    b0 = sub(mul(mul(alpha, x0), a0), b0);
    v128.store(line, b0, 64);
    b1 = sub(mul(mul(alpha, x1), a1), b1);
    v128.store(line, b1, 80);
    b2 = sub(mul(mul(alpha, x2), a2), b2);
    v128.store(line, b2, 96);
    b3 = sub(mul(mul(alpha, x3), a3), b3);
    v128.store(line, b3, 112);
    alpha = v128.load64_splat(step, STEP);
    a0 = sub(mul(mul(alpha, x0), b0), a0);
    a1 = sub(mul(mul(alpha, x1), b1), a1);
    a2 = sub(mul(mul(alpha, x2), b2), a2);
    a3 = sub(mul(mul(alpha, x3), b3), a3);
    step += 2 * STEP;
    line += 2 * LINE;
  } while (line < end);
}

/**
 * A tile of a matrix product: two terms, `gap` bytes apart, become or gain (`adding`) sums of terms from `from` to
 * `end`, times two numbers of the table that are `qGap` apart.
 */
function tile(
  to: usize,
  gap: usize,
  adding: bool,
  from: usize,
  end: usize,
  step: usize,
  table: usize,
  qGap: usize,
  qStep: usize,
): void {
  const zero = f64x2.splat(0);
  let a0 = adding ? v128.load(to) : zero;
  let a1 = adding ? v128.load(to, 16) : zero;
  let a2 = adding ? v128.load(to, 32) : zero;
  let a3 = adding ? v128.load(to, 48) : zero;
  let b0 = adding ? v128.load(to + gap) : zero;
  let b1 = adding ? v128.load(to + gap, 16) : zero;
  let b2 = adding ? v128.load(to + gap, 32) : zero;
  let b3 = adding ? v128.load(to + gap, 48) : zero;
  let term = from;
  let q = table;
  do {
    const qa = v128.load64_splat(q);
    const qb = v128.load64_splat(q + qGap);
    const t0 = v128.load(term);
    a0 = addTimes(a0, qa, t0);
    b0 = addTimes(b0, qb, t0);
    const t1 = v128.load(term, 16);
    a1 = addTimes(a1, qa, t1);
    b1 = addTimes(b1, qb, t1);
    const t2 = v128.load(term, 32);
    a2 = addTimes(a2, qa, t2);
    b2 = addTimes(b2, qb, t2);
    const t3 = v128.load(term, 48);
    a3 = addTimes(a3, qa, t3);
    b3 = addTimes(b3, qb, t3);
    term += step;
    q += qStep;
  } while (term < end);
  v128.store(to, a0);
  v128.store(to, a1, 16);
  v128.store(to, a2, 32);
  v128.store(to, a3, 48);
  v128.store(to + gap, b0);
  v128.store(to + gap, b1, 16);
  v128.store(to + gap, b2, 32);
  v128.store(to + gap, b3, 48);
}

/** The sums of each ring over an even count of terms, which is not 0. */
export function sumTerms(count: usize, terms: usize, table: usize, sums: usize): void {
  for (let parity: usize = 0; parity < 2; parity++) {
    for (let ring: usize = 0; ring < RINGS; ring += 2) {
      const to = sums + parity * ODD + ring * TERM;
      const q = table + parity * LINE + 8 * ring;
      inline.always(tile(to, TERM, false, terms + parity * TERM, terms + count * TERM, 2 * TERM, q, 8, 2 * LINE));
    }
  }
}

/** The adjoint of `sumTerms`, added to a count of terms that is a multiple of 4. */
export function spreadSums(count: usize, terms: usize, table: usize, sums: usize): void {
  for (let parity: usize = 0; parity < 2; parity++) {
    const from = sums + parity * ODD;
    for (let k = parity; k < count; k += 4) {
      inline.always(tile(terms + k * TERM, 2 * TERM, true, from, from + ODD, TERM, table + k * LINE, 2 * LINE, 8));
    }
  }
}

/** Where a ring's row stands in a line of the spectrum; `spare` if the grid lacks that row. */
function sampleOf(row: usize, line: usize, spare: usize): usize {
  const index = load<i32>(row);
  return select<usize>(spare, line + SAMPLE * <usize>index, index < 0);
}

/** Writes the panel's rows in the line of one sign of m, from that sign's half of the sums. */
export function unfold(panel: usize, sums: usize, line: usize, spare: usize): void {
  for (let ring: usize = 0; ring < RINGS; ring++) {
    const north = inline.always(sampleOf(panel + NORTH + 8 * ring, line, spare));
    const south = inline.always(sampleOf(panel + SOUTH + 8 * ring, line, spare));
    const evenTheta = v128.load(sums + ring * TERM);
    const evenPhi = v128.load(sums + ring * TERM, 16);
    const oddTheta = v128.load(sums + ring * TERM, ODD);
    const oddPhi = v128.load(sums + ring * TERM, ODD + 16);
    v128.store(north, add(evenTheta, oddTheta));
    v128.store(north, add(evenPhi, oddPhi), 16);
    v128.store(south, sub(evenTheta, oddTheta));
    v128.store(south, sub(evenPhi, oddPhi), 16);
  }
}

/** The adjoint of `unfold`. Here `spare` holds zeros. */
export function fold(panel: usize, sums: usize, line: usize, spare: usize): void {
  for (let ring: usize = 0; ring < RINGS; ring++) {
    const north = inline.always(sampleOf(panel + NORTH + 8 * ring, line, spare));
    const south = inline.always(sampleOf(panel + SOUTH + 8 * ring, line, spare));
    const northTheta = v128.load(north);
    const northPhi = v128.load(north, 16);
    const southTheta = v128.load(south);
    const southPhi = v128.load(south, 16);
    v128.store(sums + ring * TERM, add(northTheta, southTheta));
    v128.store(sums + ring * TERM, add(northPhi, southPhi), 16);
    v128.store(sums + ring * TERM, sub(northTheta, southTheta), ODD);
    v128.store(sums + ring * TERM, sub(northPhi, southPhi), ODD + 16);
  }
}
