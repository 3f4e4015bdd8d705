import type { Axes } from '../fields/pose.ts';
import { modeIndex, type SphericalWaves, zeroWaves } from './expansion.ts';
import { phaseOf, WignerD } from './wigner.ts';

/** The same field in other axes, and back. */
export interface Rotation {
  apply(waves: SphericalWaves): SphericalWaves;
  adjoint(waves: SphericalWaves): SphericalWaves;
}

/** The turns about z, the new y and the new z that lead to the axes. */
function eulerAngles([x, y, z]: Axes): [number, number, number] {
  const tilt = Math.atan2(Math.hypot(z[0], z[1]), z[2]);
  if (Math.sin(tilt) < 1e-12) return [Math.atan2(-y[0], y[1]), tilt, 0];
  return [Math.atan2(z[1], z[0]), tilt, Math.atan2(y[2], -x[2])];
}

/** Each wave times exp(jm·angle) and its `phaseOf`. */
function spun(waves: SphericalWaves, angle: number): SphericalWaves {
  const { order } = waves;
  const result = zeroWaves(order, waves.frequencyHz);
  for (let m = -order; m <= order; m++) {
    const [re, im] = [phaseOf(m) * Math.cos(m * angle), phaseOf(m) * Math.sin(m * angle)];
    for (const kind of ['te', 'tm'] as const) {
      const [from, to] = [waves[kind], result[kind]];
      for (let n = Math.max(1, Math.abs(m)); n <= order; n++) {
        const at = modeIndex(n, m);
        to[at] = re * from[at] - im * from[at + 1];
        to[at + 1] = re * from[at + 1] + im * from[at];
      }
    }
  }
  return result;
}

/** For waves of `order`, to `axes`. In those, waves with |m| over `mostM` are left out. */
export function rotationTo(axes: Axes, order: number, mostM: number = order): Rotation {
  const [first, tilt, last] = eulerAngles(axes);
  // A small tilt mixes only neighbouring m.
  const band = tilt === 0 ? 0 : Math.ceil(order * tilt + 8 * Math.cbrt(order * tilt) + 8);
  const starts = new Int32Array(order * (order + 2) + 1);
  for (let n = 1, at = 0; n <= order; n++) {
    for (let mu = -n; mu <= n; mu++, at++) {
      const count = Math.min(n, mu + band) - Math.max(-n, mu - band) + 1;
      starts[at + 1] = starts[at] + (Math.abs(mu) > mostM ? 0 : count);
    }
  }
  const table = new Float64Array(starts[starts.length - 1]);
  const d = new WignerD([tilt]);
  for (let mu = -Math.min(order, mostM); mu <= Math.min(order, mostM); mu++) {
    for (let m = Math.max(-order, mu - band); m <= Math.min(order, mu + band); m++) {
      for (d.start(m, mu); d.n <= order; d.step()) {
        table[starts[modeIndex(d.n, mu) / 2] + m - Math.max(-d.n, mu - band)] = d.values[0];
      }
    }
  }
  const tilted = (waves: SphericalWaves, back: boolean): SphericalWaves => {
    const result = zeroWaves(order, waves.frequencyHz);
    const [old, turned] = back ? [result, waves] : [waves, result];
    const { te, tm } = old;
    for (let n = 1, own = 0; n <= order; n++) {
      for (let mu = -n; mu <= n; mu++, own += 2) {
        let a = turned.te[own];
        let b = turned.te[own + 1];
        let c = turned.tm[own];
        let e = turned.tm[own + 1];
        const end = starts[own / 2 + 1];
        let at = modeIndex(n, Math.max(-n, mu - band));
        if (back) {
          for (let i = starts[own / 2]; i < end; i++, at += 2) {
            te[at] += table[i] * a;
            te[at + 1] += table[i] * b;
            tm[at] += table[i] * c;
            tm[at + 1] += table[i] * e;
          }
          continue;
        }
        for (let i = starts[own / 2]; i < end; i++, at += 2) {
          a += table[i] * te[at];
          b += table[i] * te[at + 1];
          c += table[i] * tm[at];
          e += table[i] * tm[at + 1];
        }
        turned.te[own] = a;
        turned.te[own + 1] = b;
        turned.tm[own] = c;
        turned.tm[own + 1] = e;
      }
    }
    return result;
  };
  return {
    apply: (waves) => spun(tilted(spun(waves, first), false), last),
    adjoint: (waves) => spun(tilted(spun(waves, -last), true), -first),
  };
}
