// The passes of an in-place, decimation-in-frequency FFT on cells. core/waves/fourier.ts plans them.
import { add, mul, SAMPLE, storeProduct, sub } from './vector';

/** Output `index` of a butterfly, times its twiddle factor. `twiddles` counts only when `turned`. */
function put(cell: usize, re: v128, im: v128, turned: bool, twiddles: usize, index: usize): void {
  if (turned) {
    inline.always(storeProduct(cell, re, im, twiddles + 16 * index));
  } else {
    v128.store(cell, re);
    v128.store(cell, im, 16);
  }
}

/** Outputs `index` and `mirror` are (re + j·im) ∓ j·(oddRe + j·oddIm). */
function putPair(
  at: usize,
  span: usize,
  index: usize,
  mirror: usize,
  re: v128,
  im: v128,
  oddRe: v128,
  oddIm: v128,
  turned: bool,
  twiddles: usize,
): void {
  inline.always(put(at + index * span, add(re, oddIm), sub(im, oddRe), turned, twiddles, index));
  inline.always(put(at + mirror * span, sub(re, oddIm), add(im, oddRe), turned, twiddles, mirror));
}

function radix2(at: usize, span: usize, turned: bool, twiddles: usize): void {
  const re0 = v128.load(at);
  const im0 = v128.load(at, 16);
  const re1 = v128.load(at + span);
  const im1 = v128.load(at + span, 16);
  v128.store(at, add(re0, re1));
  v128.store(at, add(im0, im1), 16);
  inline.always(put(at + span, sub(re0, re1), sub(im0, im1), turned, twiddles, 1));
}

function radix3(at: usize, span: usize, roots: usize, turned: bool, twiddles: usize): void {
  const re0 = v128.load(at);
  const im0 = v128.load(at, 16);
  const re1 = v128.load(at + span);
  const im1 = v128.load(at + span, 16);
  const re2 = v128.load(at + 2 * span);
  const im2 = v128.load(at + 2 * span, 16);
  const cosine = v128.load64_splat(roots, 16);
  const sine = v128.load64_splat(roots, 24);
  const sumRe = add(re1, re2);
  const sumIm = add(im1, im2);
  v128.store(at, add(re0, sumRe));
  v128.store(at, add(im0, sumIm), 16);
  const re = add(re0, mul(cosine, sumRe));
  const im = add(im0, mul(cosine, sumIm));
  inline.always(putPair(at, span, 1, 2, re, im, mul(sine, sub(re1, re2)), mul(sine, sub(im1, im2)), turned, twiddles));
}

function radix4(at: usize, span: usize, turned: bool, twiddles: usize): void {
  const re0 = v128.load(at);
  const im0 = v128.load(at, 16);
  const re1 = v128.load(at + span);
  const im1 = v128.load(at + span, 16);
  const re2 = v128.load(at + 2 * span);
  const im2 = v128.load(at + 2 * span, 16);
  const re3 = v128.load(at + 3 * span);
  const im3 = v128.load(at + 3 * span, 16);
  const evenRe = add(re0, re2);
  const evenIm = add(im0, im2);
  const oddRe = add(re1, re3);
  const oddIm = add(im1, im3);
  v128.store(at, add(evenRe, oddRe));
  v128.store(at, add(evenIm, oddIm), 16);
  inline.always(put(at + 2 * span, sub(evenRe, oddRe), sub(evenIm, oddIm), turned, twiddles, 2));
  inline.always(putPair(at, span, 1, 3, sub(re0, re2), sub(im0, im2), sub(re1, re3), sub(im1, im3), turned, twiddles));
}

/** One half of radix 5, the real or the imaginary: leaves the sums of cosines at 1 and 2, and of sines at 4 and 3. */
function halfRadix5(at: usize, span: usize, roots: usize): void {
  const x0 = v128.load(at);
  const x1 = v128.load(at + span);
  const x2 = v128.load(at + 2 * span);
  const x3 = v128.load(at + 3 * span);
  const x4 = v128.load(at + 4 * span);
  const cos1 = v128.load64_splat(roots, 16);
  const sin1 = v128.load64_splat(roots, 24);
  const cos2 = v128.load64_splat(roots, 32);
  const sin2 = v128.load64_splat(roots, 40);
  const sum1 = add(x1, x4);
  const sum2 = add(x2, x3);
  const gap1 = sub(x1, x4);
  const gap2 = sub(x2, x3);
  v128.store(at, add(x0, add(sum1, sum2)));
  v128.store(at + span, add(x0, add(mul(cos1, sum1), mul(cos2, sum2))));
  v128.store(at + 2 * span, add(x0, add(mul(cos2, sum1), mul(cos1, sum2))));
  v128.store(at + 4 * span, add(mul(sin1, gap1), mul(sin2, gap2)));
  v128.store(at + 3 * span, sub(mul(sin2, gap1), mul(sin1, gap2)));
}

/** Joins the sums of cosines at `index` with the sums of sines at `mirror`. */
function joinPair(at: usize, span: usize, index: usize, mirror: usize, turned: bool, twiddles: usize): void {
  const re = v128.load(at + index * span);
  const im = v128.load(at + index * span, 16);
  const oddRe = v128.load(at + mirror * span);
  const oddIm = v128.load(at + mirror * span, 16);
  inline.always(putPair(at, span, index, mirror, re, im, oddRe, oddIm, turned, twiddles));
}

function radix5(at: usize, span: usize, roots: usize, turned: bool, twiddles: usize): void {
  inline.always(halfRadix5(at, span, roots));
  inline.always(halfRadix5(at + 16, span, roots));
  inline.always(joinPair(at, span, 1, 4, turned, twiddles));
  inline.always(joinPair(at, span, 2, 3, turned, twiddles));
}

/** Any odd radix, by direct sums. `scratch` has room for `radix` cells. */
function oddRadix(radix: usize, at: usize, span: usize, roots: usize, twiddles: usize, scratch: usize): void {
  const re0 = v128.load(at);
  const im0 = v128.load(at, 16);
  const half = radix >> 1;
  for (let part: usize = 0; part < SAMPLE; part += 16) {
    let total = v128.load(at + part);
    for (let i: usize = 1; i <= half; i++) {
      const x = v128.load(at + part + i * span);
      const y = v128.load(at + part + (radix - i) * span);
      v128.store(scratch + part + 2 * SAMPLE * (i - 1), add(x, y));
      v128.store(scratch + part + 2 * SAMPLE * (i - 1), sub(x, y), 32);
      total = add(total, add(x, y));
    }
    v128.store(at + part, total);
  }
  for (let k: usize = 1; k <= half; k++) {
    let re = re0;
    let im = im0;
    let oddRe = f64x2.splat(0);
    let oddIm = oddRe;
    let root: usize = 0;
    for (let pair = scratch; pair < scratch + 2 * SAMPLE * half; pair += 2 * SAMPLE) {
      root += k;
      root = select<usize>(root - radix, root, root >= radix);
      const cosine = v128.load64_splat(roots + 16 * root);
      const sine = v128.load64_splat(roots + 16 * root, 8);
      re = add(re, mul(cosine, v128.load(pair)));
      im = add(im, mul(cosine, v128.load(pair, 16)));
      oddRe = add(oddRe, mul(sine, v128.load(pair, 32)));
      oddIm = add(oddIm, mul(sine, v128.load(pair, 48)));
    }
    inline.always(putPair(at, span, k, radix - k, re, im, oddRe, oddIm, true, twiddles));
  }
}

/** The butterflies that share their twiddle factors: `run` bytes of cells in each block of `radix` spans. */
function sweep(
  radix: usize,
  from: usize,
  end: usize,
  span: usize,
  run: usize,
  roots: usize,
  turned: bool,
  twiddles: usize,
): void {
  let block = from;
  do {
    let at = block;
    do {
      if (radix === 2) inline.always(radix2(at, span, turned, twiddles));
      if (radix === 3) inline.always(radix3(at, span, roots, turned, twiddles));
      if (radix === 4) inline.always(radix4(at, span, turned, twiddles));
      if (radix === 5) inline.always(radix5(at, span, roots, turned, twiddles));
      at += SAMPLE;
    } while (at < block + run);
    block += radix * span;
  } while (block < end);
}

/** Inlined with a constant radix, so that each radix gets loops of its own. The first twiddle factors are all 1. */
function pass(radix: usize, cells: usize, end: usize, span: usize, run: usize, roots: usize): void {
  inline.always(sweep(radix, cells, end, span, run, roots, false, 0));
  for (let from = cells + run, twiddles = roots + 32 * radix; from < cells + span; from += run) {
    inline.always(sweep(radix, from, end, span, run, roots, true, twiddles));
    twiddles += 16 * radix;
  }
}

function oddPass(radix: usize, cells: usize, end: usize, span: usize, run: usize, roots: usize): void {
  for (let from = cells, twiddles = roots + 16 * radix; from < cells + span; from += run, twiddles += 16 * radix) {
    for (let block = from; block < end; block += radix * span) {
      for (let at = block; at < block + run; at += SAMPLE) oddRadix(radix, at, span, roots, twiddles, end);
    }
  }
}

/**
 * Each pass is three integers: radix, span and run, the last two in cells. Its part of `factors` is exp(2πj·i/radix)
 * for each i, then `radix` twiddle factors for each run in a span. The cells are followed by room for a radix more.
 */
export function fourierPasses(cells: usize, length: usize, passes: usize, count: usize, factors: usize): void {
  const end = cells + SAMPLE * length;
  let roots = factors;
  for (let at = passes; at < passes + 12 * count; at += 12) {
    const radix = <usize>load<u32>(at);
    const span = SAMPLE * load<u32>(at, 4);
    const run = SAMPLE * load<u32>(at, 8);
    if (radix === 2) inline.always(pass(2, cells, end, span, run, roots));
    else if (radix === 3) inline.always(pass(3, cells, end, span, run, roots));
    else if (radix === 4) inline.always(pass(4, cells, end, span, run, roots));
    else if (radix === 5) inline.always(pass(5, cells, end, span, run, roots));
    else oddPass(radix, cells, end, span, run, roots);
    roots += 16 * radix * (1 + span / run);
  }
}
