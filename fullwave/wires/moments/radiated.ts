// The fields of solved wires.
import { DEG, wavenumber } from '../../../core/constants.ts';
import { type Grid, regularGrid } from '../../../core/fields/grid.ts';
import { distance, plus, sphericalFrame, times } from '../../../core/fields/vectors.ts';
import type { Ground } from '../../../core/grounds/ground.ts';
import { type ComplexMatrix, complexMatrix } from '../../../core/kernels/matrix.ts';
import { gaussLegendre } from '../../../core/truncation/quadrature.ts';
import { azimuthalSpectrum, fromAzimuthalSpectrum } from '../../../core/waves/azimuth.ts';
import { radiate } from '../../coupling/radiation.ts';
import { lengthOf } from '../model.ts';
import type { Basis } from './basis.ts';
import { observerOn } from './kernel.ts';
import type { Pause } from './lu.ts';
import { fieldsFor, type Structure, segmentTerms } from './structure.ts';

const AIR: Ground = { name: 'air', layers: [], base: { permittivity: 1, conductivity: 0, permeability: 1 } };
const RULE = gaussLegendre(3);

/** A, B and C of each segment: real and imaginary parts, six numbers a segment. */
export function currentTerms(basis: Basis, amplitudes: ComplexMatrix): Float64Array {
  const terms = [0, 1, 2].map((term) => segmentTerms(basis, amplitudes, [+(term === 0), +(term === 1), +(term === 2)]));
  return new Float64Array(6 * amplitudes.rows).map(
    (_, at) => terms[(at % 6) >> 1][at & 1 ? 'im' : 're'][Math.floor(at / 6)],
  );
}

/** The values of the far field, with the phase referred to the model's origin. */
export function farFieldOf({ model, frequencyHz, ground }: Structure, terms: Float64Array, grid: Grid): Float64Array {
  const k = wavenumber(frequencyHz);
  const amperes = complexMatrix(RULE.length * model.segments.length, 1);
  const elements = model.segments.flatMap((segment, i) => {
    const [{ at, along }, length] = [observerOn(segment), lengthOf(segment)];
    return RULE.map(({ x, weight }, point) => {
      const s = (x - 0.5) * length;
      for (const [part, values] of [amperes.re, amperes.im].entries()) {
        const [a, b, c] = [0, 2, 4].map((term) => terms[6 * i + term + part]);
        values[RULE.length * i + point] = a + b * Math.sin(k * s) + c * Math.cos(k * s);
      }
      return { centre: plus(at, times(along, s)), span: times(along, weight * length) };
    });
  });
  return radiate({ elements, amperes }, frequencyHz, ground ?? AIR, 0, grid);
}

/** The highest order in φ on the probes' sphere, to about −100 dB. Beyond kρ, orders fall as (r/R)^m. */
function highestOrder({ model, frequencyHz }: Structure, radiusM: number, centreZ: number): number {
  const ends = model.segments.flatMap(({ from, to }) => [from, to]);
  const size = wavenumber(frequencyHz) * ends.reduce((most, [x, y]) => Math.max(most, Math.hypot(x, y)), 0);
  const reach = ends.reduce((most, end) => Math.max(most, distance(end, [0, 0, centreZ])), 0);
  return Math.ceil(size + 4 * Math.cbrt(size) + 3 + 14 / Math.max(1e-6, Math.log(radiusM / reach)));
}

/** The values of the near field on a sphere whose centre is `centreZ` above the model's origin. */
export async function nearFieldOf(
  structure: Structure,
  terms: Float64Array,
  { grid, radiusM, centreZ }: { readonly grid: Grid; readonly radiusM: number; readonly centreZ: number },
  pause: Pause,
): Promise<Float64Array> {
  const maxM = highestOrder(structure, radiusM, centreZ);
  const isFine = 2 * maxM + 2 < grid.phiDeg.length;
  const sampled = isFine ? { ...grid, phiDeg: regularGrid(180, 0, 360 / (2 * maxM + 2)).phiDeg } : grid;
  const probes = sampled.thetaDeg.flatMap((theta) =>
    sampled.phiDeg.flatMap((phi) => {
      const [outward, ...tangents] = sphericalFrame(theta * DEG, phi * DEG);
      return tangents.map((along) => ({ at: plus(times(outward, radiusM), [0, 0, centreZ]), along, radiusM: 0 }));
    }),
  );
  const fieldsAt = fieldsFor(structure, probes);
  const [values, fields] = [new Float64Array(2 * probes.length), new Float64Array(terms.length)];
  for (const [i, probe] of probes.entries()) {
    fieldsAt(probe, fields.fill(0));
    for (let at = 0; at < terms.length; at += 2) {
      values[2 * i] += terms[at] * fields[at] - terms[at + 1] * fields[at + 1];
      values[2 * i + 1] += terms[at] * fields[at + 1] + terms[at + 1] * fields[at];
    }
    if (i % 64 === 0) await pause(i / probes.length);
  }
  return isFine ? fromAzimuthalSpectrum(azimuthalSpectrum(values, sampled, maxM), grid, maxM) : values;
}
