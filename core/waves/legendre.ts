import { InputError } from '../errors.ts';
import type { Address } from '../kernels/arena.ts';
import type { HarmonicsArena } from '../kernels/harmonics.ts';
import { checkOrder } from './angular.ts';
import type { SphericalWaves } from './expansion.ts';
import type { Rings } from './rings.ts';
import { lineOf, reserveSpectrum, type Spectrum, viewSpectrum } from './spectrum.ts';

function prepare(arena: HarmonicsArena, order: number, te: Address, tm: Address, { panels, panelCount }: Rings): void {
  arena.kernels.prepareLegendre(
    order,
    te,
    tm,
    arena.copyIn(panels),
    panelCount,
    arena.reserveBytes(168 * (order + 16)),
  );
}

/** The sum over n of expansion.ts, for each m and each θ. */
export function wavesToSpectrum(arena: HarmonicsArena, { order, te, tm }: SphericalWaves, rings: Rings): Spectrum {
  checkOrder(order);
  const length = 2 * order * (order + 2);
  if (te.length < length || tm.length < length) {
    throw new InputError(`spherical waves of order ${order} need ${length} numbers in each of te and tm`);
  }
  const spectrum = reserveSpectrum(arena, rings.rows, order);
  if (order === 0) {
    viewSpectrum(arena, spectrum).fill(0);
    return spectrum;
  }
  prepare(arena, order, arena.copyIn(te), arena.copyIn(tm), rings);
  for (let m = 0; m <= order; m++) arena.kernels.synthesizeOrder(m, lineOf(spectrum, m), lineOf(spectrum, -m));
  return spectrum;
}

/** The adjoint of `wavesToSpectrum`. Waves beyond the spectrum's highest m are zero. */
export function spectrumToWaves(
  arena: HarmonicsArena,
  spectrum: Spectrum,
  rings: Rings,
  order: number,
): SphericalWaves {
  checkOrder(order);
  const bytes = 16 * order * (order + 2);
  const [te, tm] = [arena.reserveBytes(bytes), arena.reserveBytes(bytes)];
  if (spectrum.maxM < order) for (const kind of [te, tm]) arena.clear(kind, bytes);
  prepare(arena, order, te, tm, rings);
  for (let m = 0; m <= Math.min(order, spectrum.maxM); m++) {
    arena.kernels.projectOrder(m, lineOf(spectrum, m), lineOf(spectrum, -m));
  }
  return { frequencyHz: undefined, order, te: arena.view(te, bytes).slice(), tm: arena.view(tm, bytes).slice() };
}
