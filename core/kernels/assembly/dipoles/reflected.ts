import { ARRAY, DIPOLE_BYTES, FLAG, MOMENT, minus, plus, splat } from './layout';
import { toCartesian } from './phase';

// Here a vector holds one complex number. The table is described in emulator/floors/sommerfeld.ts.

const ENTRY_BYTES: usize = 128;
/** The cubic's weights: four pairs of (along ρ, along the height). */
const WEIGHTS: usize = memory.data(64, 16);
/** Arrays of one block: cos ψ, sin ψ, ρ, the fourth root of the shifted height, and exp(−jkR)/R. */
const PATHS: usize = memory.data(6 * 2048, 16);
const WAVE: usize = PATHS + 4 * ARRAY;

function times(a: v128, b: v128): v128 {
  const turned = f64x2.mul(v128.shuffle<f64>(b, b, 1, 0), f64x2(-1, 1));
  return plus(v128.shuffle<f64>(a, a, 0, 0), b, v128.shuffle<f64>(a, a, 1, 1), turned);
}

function addTo(at: usize, value: v128): void {
  store<f64>(at, load<f64>(at) + f64x2.extract_lane(value, 0));
  store<f64>(at + ARRAY, load<f64>(at + ARRAY) + f64x2.extract_lane(value, 1));
}

/** Lagrange's weights for nodes at 0, 1, 2 and 3. */
function weigh(t: v128): void {
  const t1 = f64x2.sub(t, f64x2.splat(1));
  const t2 = f64x2.sub(t, f64x2.splat(2));
  const t3 = f64x2.sub(t, f64x2.splat(3));
  const low = f64x2.mul(t, t1);
  const high = f64x2.mul(t2, t3);
  v128.store(WEIGHTS, f64x2.mul(f64x2.mul(t1, high), f64x2.splat(-1 / 6.0)));
  v128.store(WEIGHTS, f64x2.mul(f64x2.mul(t, high), f64x2.splat(0.5)), 16);
  v128.store(WEIGHTS, f64x2.mul(f64x2.mul(low, t3), f64x2.splat(-0.5)), 32);
  v128.store(WEIGHTS, f64x2.mul(f64x2.mul(low, t2), f64x2.splat(1 / 6.0)), 48);
}

/** One function along four nodes in ρ. */
function along(at: usize, w0: v128, w1: v128, w2: v128, w3: v128): v128 {
  return f64x2.add(
    plus(w0, v128.load(at), w1, v128.load(at, ENTRY_BYTES)),
    plus(w2, v128.load(at, 2 * ENTRY_BYTES), w3, v128.load(at, 3 * ENTRY_BYTES)),
  );
}

/** The geometry from the image of one dipole to every point. */
function trace(dipole: usize, points: usize, bytes: usize, k: f64, heightShift: f64): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    // The nudge gives ρ̂ a direction straight above the dipole, where any serves.
    const x = f64x2.add(f64x2.sub(v128.load(points + at), splat(dipole)), f64x2.splat(1e-100));
    const y = f64x2.sub(v128.load(points + at, ARRAY), splat(dipole + 8));
    const height = f64x2.pmax(f64x2.add(v128.load(points + at, 2 * ARRAY), splat(dipole + 16)), f64x2.splat(0));
    const rho = f64x2.sqrt(plus(x, x, y, y));
    const distance = f64x2.sqrt(plus(rho, rho, height, height));
    v128.store(PATHS + at, f64x2.div(x, rho));
    v128.store(PATHS + at, f64x2.div(y, rho), ARRAY);
    v128.store(PATHS + at, rho, 2 * ARRAY);
    v128.store(PATHS + at, f64x2.sqrt(f64x2.sqrt(f64x2.add(height, f64x2.splat(heightShift)))), 3 * ARRAY);
    v128.store(WAVE + at, f64x2.mul(distance, f64x2.splat(-k / (2 * Math.PI))));
    v128.store(WAVE + at, f64x2.div(f64x2.splat(1), distance), ARRAY);
  }
  toCartesian(WAVE, bytes);
}

/** Adds the E that a floor at z = 0 sends back from the dipoles to a block of points. */
export function reflectedField(
  dipoles: usize,
  dipoleCount: i32,
  points: usize,
  count: i32,
  field: usize,
  k: f64,
  table: usize,
  columns: i32,
  rows: i32,
  rhoStep: f64,
  heightShift: f64,
  firstRoot: f64,
  rootStep: f64,
): void {
  const lastStart = f64x2(<f64>(columns - 4), <f64>(rows - 4));
  const perStep = f64x2(1 / rhoStep, 1 / rootStep);
  for (let i = 0; i < dipoleCount; i++) {
    const dipole = dipoles + <usize>i * DIPOLE_BYTES;
    const magnetic = load<f64>(dipole + FLAG) !== 0;
    trace(dipole, points, <usize>count * 8, k, heightShift);
    for (let at: usize = 0; at < <usize>count * 8; at += 8) {
      const place = f64x2.mul(
        f64x2(load<f64>(PATHS + at, 2 * ARRAY), load<f64>(PATHS + at, 3 * ARRAY) - firstRoot),
        perStep,
      );
      const start = f64x2.pmin(f64x2.pmax(f64x2.sub(f64x2.floor(place), f64x2.splat(1)), f64x2.splat(0)), lastStart);
      weigh(f64x2.sub(place, start));
      const first = <i32>f64x2.extract_lane(start, 1) * columns + <i32>f64x2.extract_lane(start, 0);
      let entry = table + <usize>first * ENTRY_BYTES + (magnetic ? 64 : 0);
      const w0 = v128.load64_splat(WEIGHTS);
      const w1 = v128.load64_splat(WEIGHTS, 16);
      const w2 = v128.load64_splat(WEIGHTS, 32);
      const w3 = v128.load64_splat(WEIGHTS, 48);
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let row: usize = 0; row < 4; row++) {
        const weight = v128.load64_splat(WEIGHTS + 16 * row, 8);
        a = f64x2.add(a, f64x2.mul(weight, along(entry, w0, w1, w2, w3)));
        b = f64x2.add(b, f64x2.mul(weight, along(entry + 16, w0, w1, w2, w3)));
        c = f64x2.add(c, f64x2.mul(weight, along(entry + 32, w0, w1, w2, w3)));
        d = f64x2.add(d, f64x2.mul(weight, along(entry + 48, w0, w1, w2, w3)));
        entry += <usize>columns * ENTRY_BYTES;
      }

      const cos = splat(PATHS + at);
      const sin = splat(PATHS + at + ARRAY);
      const outward = plus(cos, v128.load(dipole + MOMENT), sin, v128.load(dipole + MOMENT, 16));
      const around = minus(cos, v128.load(dipole + MOMENT, 16), sin, v128.load(dipole + MOMENT));
      const upward = v128.load(dipole + MOMENT, 32);
      let eRho: v128;
      let ePsi: v128;
      let eZ: v128;
      if (magnetic) {
        eRho = times(a, around);
        ePsi = f64x2.add(times(b, outward), times(d, upward));
        eZ = times(c, around);
      } else {
        eRho = f64x2.add(times(a, outward), times(c, upward));
        ePsi = times(b, around);
        eZ = f64x2.sub(times(d, upward), times(c, outward));
      }

      const wave = f64x2(load<f64>(WAVE + at), load<f64>(WAVE + at, ARRAY));
      addTo(field + at, times(wave, minus(cos, eRho, sin, ePsi)));
      addTo(field + at + 2 * ARRAY, times(wave, plus(sin, eRho, cos, ePsi)));
      addTo(field + at + 4 * ARRAY, times(wave, eZ));
    }
  }
}
