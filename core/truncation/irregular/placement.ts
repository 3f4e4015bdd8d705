// From waves about the vehicle's origin, in its axes, to those of the range: turn z towards the offset, move along z,
// and turn again. Near the probes the weakest waves count, so each coefficient is good relative to its own size.
import { wavenumber } from '../../constants.ts';
import { type Axes, along, axesOf, offsetOf, type Pose } from '../../fields/pose.ts';
import { norm, sphericalFrame } from '../../fields/vectors.ts';
import { modeIndex, type SphericalWaves, zeroWaves } from '../../waves/expansion.ts';
import { rotationTo } from '../../waves/rotation.ts';
import { angularAt, gaussNodes, weightedLegendre } from '../../waves/zonal.ts';
import { sphericalBessel } from '../orders.ts';
import { chain, type Operator } from './operator.ts';

type WaveMap = Operator<SphericalWaves, SphericalWaves>;

/**
 * For each m ≥ 0, each new n and each old n: A and B, where te′ = A·te − jB·tm and tm′ = jB·te + A·tm. They are the
 * overlaps of the two waves under exp(jkd·cosθ), without those terms of its series that could add only rounding.
 */
function coaxialTables(kd: number, from: number, to: number): Float64Array[] {
  const last = from + to;
  const nodes = gaussNodes(last + 1);
  const [bessel, legendre] = [sphericalBessel(last, kd), weightedLegendre(nodes, last)];
  const tails = [legendre[0].map(() => 0), legendre[0].map(() => 0)].map((zeros) => Array(last + 2).fill(zeros));
  for (let l = last; l >= 0; l--) {
    const size = 2 * Math.PI * bessel[l] * (l & 2 ? -1 : 1);
    tails[1 - (l & 1)][l] = tails[1 - (l & 1)][l + 1];
    tails[l & 1][l] = legendre[l].map((value, i) => size * value + tails[l & 1][l + 1][i]);
  }
  return Array.from({ length: Math.min(from, to) + 1 }, (_, m) => {
    const { a, b } = angularAt(nodes, m, Math.max(from, to));
    const lowest = Math.max(1, m);
    const table = new Float64Array(4 * (to - lowest + 1) * (from - lowest + 1));
    for (let n = lowest, at = 0; n <= to; n++) {
      for (let old = lowest; old <= from; old++, at += 4) {
        // By parity, one of A and B takes the even, real terms of the series, and the other the odd, imaginary ones.
        const odd = (n + old) & 1;
        const [forSame, forCross]: Float64Array[] = [tails[odd][Math.abs(n - old)], tails[1 - odd][Math.abs(n - old)]];
        const [newA, newB, oldA, oldB] = [a[n], b[n], a[old], b[old]];
        let same = 0;
        let cross = 0;
        for (let i = 0; i < newA.length; i++) {
          same += forSame[i] * (newA[i] * oldA[i] + newB[i] * oldB[i]);
          cross += forCross[i] * (newA[i] * oldB[i] + newB[i] * oldA[i]);
        }
        table[at + odd] = same;
        table[at + 3 - odd] = cross;
      }
    }
    return table;
  });
}

/** Moves the sources of waves of order `from` by `kd` radians along z, and gives waves of order `to`. */
function coaxialMove(kd: number, from: number, to: number): WaveMap {
  const tables = coaxialTables(kd, from, to);
  const run = ({ te, tm, frequencyHz }: SphericalWaves, back: boolean): SphericalWaves => {
    const result = zeroWaves(back ? from : to, frequencyHz);
    const conjugate = back ? -1 : 1;
    for (let m = 1 - tables.length; m < tables.length; m++) {
      const [table, lowest, sign] = [tables[Math.abs(m)], Math.max(1, Math.abs(m)), Math.sign(m)];
      for (let n = lowest, at = 0; n <= to; n++) {
        const moved = modeIndex(n, m);
        for (let old = lowest; old <= from; old++, at += 4) {
          const i = back ? moved : modeIndex(old, m);
          const o = back ? modeIndex(old, m) : moved;
          const aRe = table[at];
          const aIm = conjugate * table[at + 1];
          const bRe = sign * table[at + 2];
          const bIm = sign * conjugate * table[at + 3];
          result.te[o] += aRe * te[i] - aIm * te[i + 1] + bRe * tm[i + 1] + bIm * tm[i];
          result.te[o + 1] += aRe * te[i + 1] + aIm * te[i] - bRe * tm[i] + bIm * tm[i + 1];
          result.tm[o] += aRe * tm[i] - aIm * tm[i + 1] - bRe * te[i + 1] - bIm * te[i];
          result.tm[o + 1] += aRe * tm[i + 1] + aIm * tm[i] + bRe * te[i] - bIm * te[i + 1];
        }
      }
    }
    return result;
  };
  return { apply: (waves) => run(waves, false), adjoint: (waves) => run(waves, true) };
}

/** From the vehicle's waves of order `from` to the range's of order `to`. */
export function placementOf(pose: Pose, frequencyHz: number, from: number, to: number): WaveMap {
  const [x, y, z] = offsetOf(pose);
  const [outward, down, round] = sphericalFrame(Math.atan2(Math.hypot(x, y), z), Math.atan2(y, x));
  const vehicle = axesOf(pose);
  const towards: Axes = [along(vehicle, down), along(vehicle, round), along(vehicle, outward)];
  const move = coaxialMove(Math.max(1e-12, wavenumber(frequencyHz) * norm([x, y, z])), from, to);
  const { apply, adjoint } = rotationTo([down, round, outward], to, from);
  return chain(chain(rotationTo(towards, from), move), { apply: adjoint, adjoint: apply });
}
