import { bisectCenter, mean } from 'd3-array';
import { type FarField, samplePower } from '../core/fields/field.ts';
import { type Grid, indexOfAngle, isFullCircle, rowsWithin } from '../core/fields/grid.ts';
import type { ThetaWindow } from '../core/metrics/enl.ts';
import { barsOf } from '../core/metrics/intervals.ts';
import { widestBar } from '../core/metrics/trust.ts';
import type { Levels } from './levels.ts';
import type { Pen, Trace } from './plots/traces.ts';

/** A line through a pattern: at each angle, the samples whose power is averaged. */
export type Cut = (grid: Grid) => { readonly angleDeg: number; readonly samples: readonly number[] }[];

/** All round in φ, averaged over the window's rows as the ENL is. */
export function azimuthCut([from, to]: ThetaWindow): Cut {
  return (grid) => {
    const rows = rowsWithin(grid, from, to);
    const points = grid.phiDeg.map((angleDeg, column) => ({
      angleDeg,
      samples: rows.map((row) => row * grid.phiDeg.length + column),
    }));
    if (rows.length === 0) return [];
    return isFullCircle(grid) ? [...points, { ...points[0], angleDeg: points[0].angleDeg + 360 }] : points;
  };
}

/** Through the zenith: positive θ at `phiDeg`, negative θ opposite. */
export function elevationCut(phiDeg: number): Cut {
  const half = (grid: Grid, phi: number, sign: number): ReturnType<Cut> => {
    const column = indexOfAngle(grid.phiDeg, phi % 360);
    if (column < 0) return [];
    return grid.thetaDeg.map((theta, row) => ({
      angleDeg: sign * theta,
      samples: [row * grid.phiDeg.length + column],
    }));
  };
  return (grid) => [...half(grid, phiDeg + 180, -1).reverse(), ...half(grid, phiDeg, 1)];
}

export function nearestAngle(axisDeg: readonly number[], angleDeg: number): number {
  return axisDeg[bisectCenter(axisDeg, angleDeg)];
}

export interface TraceOptions {
  readonly label: string;
  readonly pen: Pen;
  /** Default: both. */
  readonly polarisation?: 'θ' | 'φ';
  /** Whether to draw the interval of each level, where the pattern has bars. */
  readonly band?: boolean;
}

/** The levels along a cut; nothing if the pattern is absent or the cut misses it. */
export function traceOf(far: FarField | undefined, cut: Cut, levels: Levels, options: TraceOptions): Trace[] {
  const points = far ? cut(far.grid) : [];
  if (!far || points.length === 0) return [];
  const { values } = far;
  const bars = barsOf(far);
  const part = options.polarisation === 'φ' ? 2 : 0;
  const power = (sample: number): number =>
    options.polarisation
      ? values[4 * sample + part] ** 2 + values[4 * sample + part + 1] ** 2
      : samplePower(values, sample);
  const rms = (square: (sample: number) => number): number[] =>
    points.map(({ samples }) => Math.sqrt(mean(samples, square) ?? 0));
  const lengths = rms(power);
  // By the triangle inequality an rms length errs by no more than the rms of its samples' errors.
  const errors = options.band && bars ? rms((sample) => bars[sample] ** 2) : undefined;
  const shifted = (sign: number, byDb = 0): number[] =>
    lengths.map((length, i) => byDb + levels.db(Math.max(0, length + sign * (errors?.[i] ?? 0)) ** 2));
  // Where the scale is not determined its title says so, and the band is that of the pattern's shape.
  const { shiftDb = [0, 0] } = levels;
  const band = errors && { label: widestBar(far), low: shifted(-1, shiftDb[0]), high: shifted(1, shiftDb[1]) };
  return [{ label: options.label, pen: options.pen, x: points.map((point) => point.angleDeg), y: shifted(0), band }];
}
