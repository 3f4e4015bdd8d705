import { InputError } from '../errors.ts';
import type { FarField } from '../fields/field.ts';
import { type Grid, rowsWithin } from '../fields/grid.ts';
import type { Ground } from '../grounds/ground.ts';
import { groundMetadata, imageWeights } from '../grounds/image.ts';
import { withHarmonics } from '../kernels/harmonics.ts';
import { sumOverOrders } from './azimuth.ts';
import type { SphericalWaves } from './expansion.ts';
import { wavesToSpectrum } from './legendre.ts';
import { cachedPlan } from './plans.ts';
import { ringsOf } from './rings.ts';

/** Image theory on an expansion, with the ground at height `wheelsZ`. The result has the grid's rows up to θ = 90°. */
export function wavesOverGround(waves: SphericalWaves, ground: Ground, wheelsZ: number, grid: Grid): FarField {
  const { frequencyHz } = waves;
  if (frequencyHz === undefined) throw new InputError('the spherical waves have no frequency, and a ground needs one');
  if (!Number.isFinite(wheelsZ)) throw new InputError('a ground needs the height of the wheels');
  const sky = { thetaDeg: rowsWithin(grid, 0, 90).map((row) => grid.thetaDeg[row]), phiDeg: grid.phiDeg };
  if (sky.thetaDeg.length === 0) throw new InputError('a pattern over a ground needs some θ within 0–90°');
  const { rings, weights } = cachedPlan(
    `image ${JSON.stringify([ground, frequencyHz, wheelsZ, sky.thetaDeg])}`,
    () => ({
      rings: ringsOf([...sky.thetaDeg, ...sky.thetaDeg.map((theta) => 180 - theta)]),
      weights: Float64Array.from(
        sky.thetaDeg.flatMap((thetaDeg) => {
          const { theta, phi } = imageWeights(ground, frequencyHz, wheelsZ, thetaDeg);
          return [theta.re, theta.im, phi.re, phi.im];
        }),
      ),
    }),
  );
  // The weights do not depend on φ, so the two hemispheres are joined before the sum over m.
  const values = withHarmonics((arena) => {
    const spectrum = wavesToSpectrum(arena, waves, rings);
    arena.kernels.addReflection(2 * waves.order + 1, sky.thetaDeg.length, spectrum.address, arena.copyIn(weights));
    return sumOverOrders(arena, spectrum, sky);
  });
  return { kind: 'far-field', frequencyHz, grid: sky, values, metadata: groundMetadata(ground, wheelsZ) };
}
