import { ARRAY, accumulate, DIPOLE_BYTES, FLAG, MOMENT, minus, plus, splat } from './layout';
import { toCartesian } from './phase';

/** Scratch arrays of one block: the direction (three), 1/(kR), and the complex Green's function. */
const SCRATCH: usize = memory.data(6 * 2048, 16);
const WAVE: usize = SCRATCH + 4 * ARRAY;

/** Adds the wave times x + j·y to one component of the field. */
function addWaveTimes(component: usize, at: usize, x: v128, y: v128): void {
  const re = v128.load(WAVE + at);
  const im = v128.load(WAVE + at, ARRAY);
  accumulate(component + at, minus(re, x, im, y));
  accumulate(component + at + ARRAY, plus(re, y, im, x));
}

/** R̂, u = 1/(kR) and g = −jk·exp(−jkR)/(4πR) from one dipole to every point. */
function propagate(dipole: usize, points: usize, bytes: usize, k: f64): void {
  const perWavelength = f64x2.splat(k / (2 * Math.PI));
  const perK = f64x2.splat(1 / k);
  const strength = f64x2.splat(k / (4 * Math.PI));
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = f64x2.sub(v128.load(points + at), splat(dipole));
    const y = f64x2.sub(v128.load(points + at, ARRAY), splat(dipole + 8));
    const z = f64x2.sub(v128.load(points + at, 2 * ARRAY), splat(dipole + 16));
    const distance = f64x2.sqrt(f64x2.add(plus(x, x, y, y), f64x2.mul(z, z)));
    const inverse = f64x2.div(f64x2.splat(1), distance);
    v128.store(SCRATCH + at, f64x2.mul(x, inverse));
    v128.store(SCRATCH + at, f64x2.mul(y, inverse), ARRAY);
    v128.store(SCRATCH + at, f64x2.mul(z, inverse), 2 * ARRAY);
    v128.store(SCRATCH + at, f64x2.mul(inverse, perK), 3 * ARRAY);
    v128.store(WAVE + at, f64x2.sub(f64x2.splat(-0.25), f64x2.mul(distance, perWavelength)));
    v128.store(WAVE + at, f64x2.mul(inverse, strength), ARRAY);
  }
  toCartesian(WAVE, bytes);
}

/** 2a − 3b */
function twiceLessThrice(a: v128, b: v128): v128 {
  const difference = f64x2.sub(a, b);
  return f64x2.sub(f64x2.add(difference, difference), b);
}

/** E = g·[(1 − ju − u²)·p + (−1 + 3ju + 3u²)·(R̂·p)·R̂], with p the moment times Z0. */
function addElectric(moment: usize, field: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const u = v128.load(SCRATCH + at, 3 * ARRAY);
    const gRe = v128.load(WAVE + at);
    const gIm = v128.load(WAVE + at, ARRAY);
    const flat = f64x2.sub(f64x2.splat(1), f64x2.mul(u, u));
    const aRe = plus(gRe, flat, gIm, u);
    const aIm = minus(gIm, flat, gRe, u);
    // The second bracket is 2 less three times the first.
    const bRe = twiceLessThrice(gRe, aRe);
    const bIm = twiceLessThrice(gIm, aIm);
    const x = v128.load(SCRATCH + at);
    const y = v128.load(SCRATCH + at, ARRAY);
    const z = v128.load(SCRATCH + at, 2 * ARRAY);
    const dotRe = f64x2.add(plus(x, splat(moment), y, splat(moment + 16)), f64x2.mul(z, splat(moment + 32)));
    const dotIm = f64x2.add(plus(x, splat(moment + 8), y, splat(moment + 24)), f64x2.mul(z, splat(moment + 40)));
    const alongRe = minus(bRe, dotRe, bIm, dotIm);
    const alongIm = plus(bRe, dotIm, bIm, dotRe);
    for (let axis: usize = 0; axis < 3; axis++) {
      const unit = v128.load(SCRATCH + at + axis * ARRAY);
      const re = splat(moment + 16 * axis);
      const im = splat(moment + 16 * axis + 8);
      const to = field + at + 2 * axis * ARRAY;
      accumulate(to, f64x2.add(minus(aRe, re, aIm, im), f64x2.mul(alongRe, unit)));
      accumulate(to + ARRAY, f64x2.add(plus(aRe, im, aIm, re), f64x2.mul(alongIm, unit)));
    }
  }
}

/** Adds the wave times m × R̂. */
function addCross(moment: usize, units: usize, field: usize, bytes: usize): void {
  for (let axis: usize = 0; axis < 3; axis++) {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    const nextRe = splat(moment + 16 * next);
    const nextIm = splat(moment + 16 * next + 8);
    const lastRe = splat(moment + 16 * last);
    const lastIm = splat(moment + 16 * last + 8);
    for (let at: usize = 0; at < bytes; at += 16) {
      const a = v128.load(units + last * ARRAY + at);
      const b = v128.load(units + next * ARRAY + at);
      addWaveTimes(field + 2 * axis * ARRAY, at, minus(nextRe, a, lastRe, b), minus(nextIm, a, lastIm, b));
    }
  }
}

/** E = g·(1 − ju)·m × R̂. */
function addMagnetic(moment: usize, field: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const u = v128.load(SCRATCH + at, 3 * ARRAY);
    const gRe = v128.load(WAVE + at);
    const gIm = v128.load(WAVE + at, ARRAY);
    v128.store(WAVE + at, f64x2.add(gRe, f64x2.mul(gIm, u)));
    v128.store(WAVE + at, f64x2.sub(gIm, f64x2.mul(gRe, u)), ARRAY);
  }
  addCross(moment, SCRATCH, field, bytes);
}

/** Adds the dipoles' E at a block of points. */
export function nearField(dipoles: usize, dipoleCount: i32, points: usize, count: i32, field: usize, k: f64): void {
  const bytes = <usize>count * 8;
  for (let i = 0; i < dipoleCount; i++) {
    const dipole = dipoles + <usize>i * DIPOLE_BYTES;
    propagate(dipole, points, bytes, k);
    if (load<f64>(dipole + FLAG) === 0) addElectric(dipole + MOMENT, field, bytes);
    else addMagnetic(dipole + MOMENT, field, bytes);
  }
}

/** Adds −jk/(4π)·exp(jk·r̂·r′)·(p + m × r̂) for a block of directions. Its part across r̂ is the far field. */
export function farField(dipoles: usize, dipoleCount: i32, units: usize, count: i32, field: usize, k: f64): void {
  const bytes = <usize>count * 8;
  const perWavelength = f64x2.splat(k / (2 * Math.PI));
  const strength = f64x2.splat(k / (4 * Math.PI));
  for (let i = 0; i < dipoleCount; i++) {
    const dipole = dipoles + <usize>i * DIPOLE_BYTES;
    const moment = dipole + MOMENT;
    for (let at: usize = 0; at < bytes; at += 16) {
      const x = v128.load(units + at);
      const y = v128.load(units + at, ARRAY);
      const z = v128.load(units + at, 2 * ARRAY);
      const path = f64x2.add(plus(x, splat(dipole), y, splat(dipole + 8)), f64x2.mul(z, splat(dipole + 16)));
      v128.store(WAVE + at, f64x2.sub(f64x2.mul(path, perWavelength), f64x2.splat(0.25)));
      v128.store(WAVE + at, strength, ARRAY);
    }
    toCartesian(WAVE, bytes);
    if (load<f64>(dipole + FLAG) !== 0) {
      addCross(moment, units, field, bytes);
      continue;
    }
    for (let axis: usize = 0; axis < 3; axis++) {
      for (let at: usize = 0; at < bytes; at += 16) {
        addWaveTimes(field + 2 * axis * ARRAY, at, splat(moment + 16 * axis), splat(moment + 16 * axis + 8));
      }
    }
  }
}
