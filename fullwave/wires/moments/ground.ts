// The field that a ground at z = 0 sends back from wires: their image in closed form, and the remainder from a table.
import { scale } from '../../../core/complex.ts';
import { wavenumber } from '../../../core/constants.ts';
import type { Vector3 } from '../../../core/fields/box.ts';
import type { Ground } from '../../../core/grounds/ground.ts';
import { gaussLegendre } from '../../../core/truncation/quadrature.ts';
import { boxAround, lengthOf, type Segment } from '../model.ts';
import { type GroundTable, imageStrength, LOG_STEP, type TableExtent, tabulateGround } from './ground-table.ts';
import { addFields, type Observer, observerOn, type SegmentFields } from './kernel.ts';

/** Gauss's rules by their count of points. The longer ones serve a segment whose image is near the observer. */
const RULES = [2, 3, 6, 12, 24];

/** Position, weight, and the weight times sin ks and cos ks, of each point of a rule on each segment. */
function quadrature(segments: readonly Segment[], k: number, count: number): Float64Array {
  const rule = gaussLegendre(count);
  return Float64Array.from(
    segments.flatMap((segment) => {
      const [{ at, along }, length] = [observerOn(segment), lengthOf(segment)];
      return rule.flatMap(({ x, weight }) => {
        const [s, share] = [(x - 0.5) * length, weight * length];
        return [...at.map((part, i) => part + s * along[i]), share, share * Math.sin(k * s), share * Math.cos(k * s)];
      });
    }),
  );
}

function extentOf(segments: readonly Segment[], observers: readonly Observer[], k: number): TableExtent {
  const a = boxAround(segments.flatMap(({ from, to }) => [from, to]));
  const b = boxAround(observers.map(({ at }) => at));
  return {
    widest: Math.hypot(Math.max(a[1] - b[0], b[1] - a[0]), Math.max(a[3] - b[2], b[3] - a[2])),
    // Pairs that lie lower still are taken to lie at this height.
    lowest: Math.max(a[4] + b[4], 1e-3 / k),
    highest: a[5] + b[5],
  };
}

function remainder(segments: readonly Segment[], k: number, table: GroundTable): SegmentFields {
  const { lowest, density, columns, rows, values } = table;
  const points = RULES.map((count) => quadrature(segments, k, count));
  const shapes = Float64Array.from(
    segments.flatMap((segment) => [...observerOn(segment).at, ...observerOn(segment).along, lengthOf(segment)]),
  );
  const slowest = k + density / 4;
  return ({ at: [x, y, z], along: [tx, ty, tz] }, out) => {
    for (let i = 0, s = 0; s < shapes.length; i++, s += 7) {
      const length = shapes[s + 6];
      const apart = Math.sqrt((x - shapes[s]) ** 2 + (y - shapes[s + 1]) ** 2 + (z + shapes[s + 2]) ** 2) / length;
      const rule = apart > 3 ? (slowest * length < 0.5 ? 0 : 1) : apart > 1 ? 2 : apart > 0.25 ? 3 : 4;
      const some = points[rule];
      for (let p = 6 * RULES[rule] * i, end = p + 6 * RULES[rule]; p < end; p += 6) {
        const dx = x - some[p];
        const dy = y - some[p + 1];
        const h = Math.max(lowest, z + some[p + 2]);
        const rho = Math.sqrt(dx * dx + dy * dy);
        const seen = rho > 0 ? (tx * dx + ty * dy) / rho : 0;
        const fed = rho > 0 ? (shapes[s + 3] * dx + shapes[s + 4] * dy) / rho : 0;
        const inLine = seen * fed;
        const across = tx * shapes[s + 3] + ty * shapes[s + 4] - inLine;
        const mixed = seen * shapes[s + 5] - tz * fed;
        const upright = tz * shapes[s + 5];
        // Parabolas through the three nearest columns and rows.
        const u = Math.log(1 + rho / lowest) / LOG_STEP + rho * density;
        const v = Math.log(h / lowest) / LOG_STEP;
        const column = Math.max(1, Math.min(columns - 2, (u + 0.5) | 0));
        const row = Math.max(1, Math.min(rows - 2, (v + 0.5) | 0));
        const du = u - column;
        const dv = v - row;
        let re = 0;
        let im = 0;
        for (let b = -1; b <= 1; b++) {
          const rowShare = b ? 0.5 * dv * (dv + b) : 1 - dv * dv;
          for (let a = -1, at = 8 * ((row + b) * columns + column - 1); a <= 1; a++, at += 8) {
            const share = rowShare * (a ? 0.5 * du * (du + a) : 1 - du * du);
            re +=
              share *
              (inLine * values[at] + across * values[at + 2] + mixed * values[at + 4] + upright * values[at + 6]);
            im +=
              share *
              (inLine * values[at + 1] + across * values[at + 3] + mixed * values[at + 5] + upright * values[at + 7]);
          }
        }
        const r = Math.sqrt(rho * rho + h * h);
        const cos = Math.cos(k * r) / r;
        const sin = Math.sin(k * r) / r;
        for (let term = 0; term < 3; term++) {
          out[6 * i + 2 * term] += some[p + 3 + term] * (re * cos + im * sin);
          out[6 * i + 2 * term + 1] += some[p + 3 + term] * (im * cos - re * sin);
        }
      }
    }
  };
}

const mirrored = ([x, y, z]: Vector3): Vector3 => [x, y, -z];

/** Good for any observer within the extent of `observers`. `wires` are the segments as `packWires` gives them. */
export function groundFields(
  segments: readonly Segment[],
  wires: Float64Array,
  ground: Ground,
  frequencyHz: number,
  observers: readonly Observer[],
): SegmentFields {
  const k = wavenumber(frequencyHz);
  const strength = scale(imageStrength(ground, frequencyHz), -1);
  const rest =
    ground.base === 'pec' && ground.layers.length === 0
      ? undefined
      : remainder(segments, k, tabulateGround(ground, frequencyHz, extentOf(segments, observers, k)));
  return (observer, out) => {
    addFields(wires, k, { ...observer, at: mirrored(observer.at), along: mirrored(observer.along) }, strength, out);
    rest?.(observer, out);
  };
}
