// The spherical waves do not converge this close to the vehicle. So dipoles on the vehicle box are fitted to their
// pattern, and the exact fields of those dipoles are sampled on a box a little farther out.
import { complex } from '../../core/complex.ts';
import { LIGHT_SPEED } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';
import { type Box, cylinderRadius, sphereRadius } from '../../core/fields/box.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import { fitSides } from '../../core/radiation/box-sources.ts';
import { grownBox, indicesOf, placeOf, pointCount, type Side, sidesOf } from '../../core/radiation/lattice.ts';
import { wavelengthsIn } from '../../core/radiation/picture.ts';
import { currentsFrom, directionsOf, frequencyOf, misfitDb, PARTS } from '../../core/radiation/plane-waves.ts';
import { formatFrequency, rounded } from '../../core/units.ts';
import type { SphericalWaves } from '../../core/waves/expansion.ts';
import { dipoleField } from '../../emulator/dipole-kernel.ts';
import { dual, type PointDipole } from '../../emulator/emitters.ts';
import { three } from '../../emulator/vector.ts';
import type { BoxFields } from '../../formats/currents/ansys-nfd.ts';

/** The box's radius in wavelengths; the work grows with its fourth power. This is 1.3 GHz for a car. */
export const MOST_BOXED_WAVELENGTHS = 12;
/** A smaller one fits better, with larger fields that do not radiate and that the samples must then follow. */
const RIDGE = 1e-5;
/** A box whose dipoles do no better than this is too small for the pattern. */
const ENOUGH_DB = -50;
/** In wavelengths: between the dipoles, and between the samples. */
const [DIPOLE_SPACING, SAMPLE_SPACING] = [0.4, 1 / 12];

export interface HuygensBox extends BoxFields {
  /** The pattern of its samples against that of the waves: rms over the sphere, from the peak. */
  readonly errorDb: number;
}

export function checkBoxSize(box: Box, frequencyHz: number, most: number, what: string): void {
  const size = wavelengthsIn(box, frequencyHz);
  if (size <= most) return;
  throw new InputError(
    `at ${formatFrequency(frequencyHz)} the vehicle box is ${rounded(size, 3)} wavelengths in radius, and ${what} takes at most ${most}: up to about ${formatFrequency(Number(((frequencyHz * most) / size).toPrecision(2)))} for this box`,
  );
}

function dipolesOn(side: Side, { re, im }: ComplexMatrix): PointDipole[] {
  return Array.from({ length: 2 * pointCount(side) }, (_, i) => ({
    kind: i % 2 ? 'magnetic' : 'electric',
    position: placeOf(side, indicesOf(side, i >> 1)),
    moment: three((axis) => complex(re[3 * i + axis], im[3 * i + axis])),
  }));
}

/** E and Z0·H at each point of the side. */
function fieldsOn(side: Side, dipoles: readonly PointDipole[], k: number): ComplexMatrix {
  const count = pointCount(side);
  const places = Array.from({ length: count }, (_, point) => placeOf(side, indicesOf(side, point)));
  const points = Float64Array.from([0, 1, 2].flatMap((axis) => places.map((place) => place[axis])));
  const fields = complexMatrix(count, PARTS);
  for (const [half, sources] of [dipoles, dipoles.map(dual) as PointDipole[]].entries()) {
    const field = new Float64Array(6 * count);
    dipoleField(sources, k)(points, field);
    for (let point = 0; point < count; point++) {
      for (let axis = 0, at = PARTS * point + 3 * half; axis < 3; axis++, at++) {
        fields.re[at] = field[2 * axis * count + point];
        fields.im[at] = field[(2 * axis + 1) * count + point];
      }
    }
  }
  return fields;
}

/**
 * E and H on a box round the vehicle, in free space. The box is the vehicle's and a margin if that can radiate the
 * pattern, and otherwise is wide enough to hold the cylinder round it.
 */
export function huygensBox(waves: SphericalWaves, vehicleBox: Box): HuygensBox {
  const frequencyHz = frequencyOf(waves);
  checkBoxSize(vehicleBox, frequencyHz, MOST_BOXED_WAVELENGTHS, 'a Huygens box');
  const wavelengthM = LIGHT_SPEED / frequencyHz;
  const spacingM = Math.min(DIPOLE_SPACING * wavelengthM, Math.max(sphereRadius(vehicleBox) / 18, wavelengthM / 40));
  const radiusM = cylinderRadius(vehicleBox);
  const fitOn = (box: Box) => {
    const inner = grownBox(box, Math.min(wavelengthM / 16, spacingM / 4));
    const outer = grownBox(inner, 0.8 * spacingM);
    const [sides, directions] = [sidesOf(inner, spacingM), directionsOf(waves, outer)];
    const moments = fitSides(directions, inner, sides, RIDGE);
    return { outer, sides, directions, moments, errorDb: misfitDb(directions, sides, moments) };
  };
  let fit = fitOn(vehicleBox);
  if (fit.errorDb > ENOUGH_DB) {
    const wide = fitOn([-radiusM, radiusM, -radiusM, radiusM, vehicleBox[4], vehicleBox[5]]);
    if (wide.errorDb < fit.errorDb - 3) fit = wide;
  }
  const { outer: box, directions, moments } = fit;
  const dipoles = fit.sides.flatMap((side, i) => dipolesOn(side, moments[i]));
  const sides = sidesOf(box, Math.min(SAMPLE_SPACING * wavelengthM, 0.6 * spacingM)).map((side) => ({
    ...side,
    fields: fieldsOn(side, dipoles, directions.k),
  }));
  const cells = sides.map((side) => currentsFrom(side.fields, side, side.cellM2));
  return { frequencyHz, box, sides, errorDb: misfitDb(directions, sides, cells) };
}
