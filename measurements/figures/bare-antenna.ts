// An antenna without a vehicle has nothing to shade it, so a few waves fix all that the scan hides. A correlation turns on
// that part, where the fit in a vehicle's box can only guess.
import { complex } from '../../core/complex.ts';
import { DEG, wavenumber } from '../../core/constants.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import type { FarField } from '../../core/fields/field.ts';
import type { Grid } from '../../core/fields/grid.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { wavesOverGround } from '../../core/waves/ground-image.ts';
import { farFieldOf } from '../../core/waves/synthesis.ts';
import type { FittedScan } from '../fit-scan.ts';
import { isLobed, smallAntennaOf } from './small-antenna.ts';

export type PatternMaker = (grid: Grid, over?: { ground: Ground; wheelsZ: number }) => FarField;

/** The pattern of the same source once it is moved from the centre to a point. */
function movedTo(far: FarField, [x, y, z]: Vector3, k: number): FarField {
  const values = new Float64Array(far.values.length);
  const along = far.grid.phiDeg.map((phi) => x * Math.cos(phi * DEG) + y * Math.sin(phi * DEG));
  let at = 0;
  for (const theta of far.grid.thetaDeg) {
    const [across, up] = [k * Math.sin(theta * DEG), k * z * Math.cos(theta * DEG)];
    for (const distance of along) {
      const cos = Math.cos(across * distance + up);
      const sin = Math.sin(across * distance + up);
      for (const end = at + 4; at < end; at += 2) {
        values[at] = cos * far.values[at] - sin * far.values[at + 1];
        values[at + 1] = sin * far.values[at] + cos * far.values[at + 1];
      }
    }
  }
  return { ...far, values };
}

/** The patterns of a scan over absorber that one small antenna explains as well as the whole box does; else undefined. */
export function bareAntenna({ near, reconstruction, options }: FittedScan): PatternMaker | undefined {
  const { floor, pose, probe } = options;
  if (floor || pose || reconstruction.unsound) return undefined;
  if (isLobed(reconstruction.waves)) return undefined;
  // The fitted samples have the probe's leakage taken out.
  const range = { probe: probe && { ...probe, leakage: complex(0) } };
  const small = smallAntennaOf(near, reconstruction.centre(), range, reconstruction.diagnostics.residualDb);
  if (!small) return undefined;
  const { waves, centre } = small;
  return (grid, over) =>
    movedTo(
      over ? wavesOverGround(waves, over.ground, over.wheelsZ - centre[2], grid) : farFieldOf(waves, grid),
      centre,
      wavenumber(near.frequencyHz),
    );
}
