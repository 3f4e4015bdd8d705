import { InputError } from '../errors.ts';
import { checkOrder } from './angular.ts';
import type { SphericalWaves } from './expansion.ts';
import type { Rings } from './rings.ts';
import { lineOf, reserveSpectrum, type Spectrum, viewSpectrum } from './spectrum.ts';
import type { Address, Workspace } from './workspace.ts';

function prepare(space: Workspace, order: number, te: Address, tm: Address, { panels, panelCount }: Rings): void {
  space.kernels.prepareLegendre(order, te, tm, space.put(panels), panelCount, space.reserve(168 * (order + 16)));
}

/** The sum over n of expansion.ts, for each m and each θ. */
export function wavesToSpectrum(space: Workspace, { order, te, tm }: SphericalWaves, rings: Rings): Spectrum {
  checkOrder(order);
  const length = 2 * order * (order + 2);
  if (te.length < length || tm.length < length) {
    throw new InputError(`spherical waves of order ${order} need ${length} numbers in each of te and tm`);
  }
  const spectrum = reserveSpectrum(space, rings.rows, order);
  if (order === 0) {
    viewSpectrum(space, spectrum).fill(0);
    return spectrum;
  }
  prepare(space, order, space.put(te), space.put(tm), rings);
  for (let m = 0; m <= order; m++) space.kernels.synthesizeOrder(m, lineOf(spectrum, m), lineOf(spectrum, -m));
  return spectrum;
}

/** The adjoint of `wavesToSpectrum`. Waves beyond the spectrum's highest m are zero. */
export function spectrumToWaves(space: Workspace, spectrum: Spectrum, rings: Rings, order: number): SphericalWaves {
  checkOrder(order);
  const bytes = 16 * order * (order + 2);
  const [te, tm] = [space.reserve(bytes), space.reserve(bytes)];
  if (spectrum.maxM < order) for (const kind of [te, tm]) space.clear(kind, bytes);
  prepare(space, order, te, tm, rings);
  for (let m = 0; m <= Math.min(order, spectrum.maxM); m++) {
    space.kernels.projectOrder(m, lineOf(spectrum, m), lineOf(spectrum, -m));
  }
  return { frequencyHz: undefined, order, te: space.view(te, bytes).slice(), tm: space.view(tm, bytes).slice() };
}
