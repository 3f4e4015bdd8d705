import type { Warning } from '../../errors.ts';
import { observationsAt, type Scan, whiteVariance } from '../scan.ts';

/** The share of the power that phases of ±3° put out of line, as radians that were read as degrees do. */
const OUT_OF_LINE = 2e-3;
/** Up to this many samples are looked at. */
const LOOKED_AT = 2000;

/** Of one port: its power, the sum of its samples squared, and the sum of each times its length. */
function momentsOf({ near: { values } }: Scan, port: number): { power: number; square: number[]; mean: number[] } {
  const stride = 4 * (Math.floor(values.length / 4 / LOOKED_AT) | 1);
  const moments = { power: 0, square: [0, 0], mean: [0, 0] };
  for (let at = 2 * port; at < values.length; at += stride) {
    const [re, im] = [values[at], values[at + 1]];
    const length = Math.sqrt(re * re + im * im);
    moments.power += re * re + im * im;
    moments.square[0] += re * re - im * im;
    moments.square[1] += 2 * re * im;
    moments.mean[0] += re * length;
    moments.mean[1] += im * length;
  }
  return moments;
}

/**
 * Data without phase are real, or have one phase throughout. An antenna at the very centre has one phase too, but not
 * zero, and it changes sign round the axis unless it is the same all round.
 */
export function phaseWarnings(scan: Scan): Warning[] {
  const ports = [0, 1].map((port) => momentsOf(scan, port));
  const sum = (part: (port: (typeof ports)[0]) => number): number =>
    (part(ports[0]) + part(ports[1])) / (ports[0].power + ports[1].power);
  const total = scan.powerByM.reduce((a, b) => a + b);
  const noise = Math.min(0.05, (whiteVariance(scan) * observationsAt(scan, 1) * scan.maxM) / total);
  const imaginary = (1 - sum(({ square }) => square[0])) / 2;
  const positive = 1 - sum(({ mean }) => mean[0]) < OUT_OF_LINE + noise;
  const flat = 1 - sum(({ mean }) => Math.hypot(mean[0], mean[1])) < OUT_OF_LINE + noise;
  const round = scan.powerByM[0] > (0.995 - noise) * total;
  if (!(imaginary < 1e-6 || (positive && (!round || imaginary < OUT_OF_LINE / 2 + noise)) || (flat && !round)))
    return [];
  const message =
    'the data have no phase: it is the same in all samples, or all but so. A near field cannot be transformed from its amplitude alone, so this result means nothing. Export the phase too, and if it is in radians, head its columns so: etheta_phase_rad';
  return [{ code: 'no-phase', message }];
}
