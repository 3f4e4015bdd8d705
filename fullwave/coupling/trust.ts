// How far a body's correction is to be believed. With the right body, one antenna explains the scan, and accounts for the
// change that the ground makes. A wrong body needs sources all over it, which make up for its shape in the directions
// that were scanned and in no others.
import { LIGHT_SPEED } from '../../core/constants.ts';
import type { Warning } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { differencePower, type FarField, samplePower } from '../../core/fields/field.ts';
import { norm, plus, times } from '../../core/fields/vectors.ts';
import type { BodyModelSpec } from '../specs.ts';
import type { Change } from './correction.ts';
import type { Excitation } from './excitation.ts';

/** How much more the hidden field errs than the scan shows: with one antenna, and with every trial free to make up for it. */
const [MARGIN_DB, SEVERAL_MARGIN_DB] = [7, 20];
/** In wavelengths. On a longer vehicle the same misfit hides a larger error in the phase of the bounce. */
const LONG = 3;
/** The power of the error that even the right body leaves, over that of the correction. */
const LEAST_ERROR = 0.04;
/** Under this trust the user is told. */
const DOUBTED = 0.93;
/** In lengths of the vehicle. A body that was moved further is reported. */
const NOTABLE_SHIFT = 0.005;

/** The power of the correction's error over that of its true part, as the fit suggests it. */
function doubtOf({ measured, sources, antenna }: Excitation, { strayDb }: Change): number {
  // Several antennas that are fed together are strays to one of them, and yet leave little unexplained.
  const levelDb = Math.min(
    Math.max(strayDb, antenna.unexplainedDb) + MARGIN_DB,
    sources.unexplainedDb + SEVERAL_MARGIN_DB,
  );
  const wavelengths = ((measured.box[1] - measured.box[0]) * measured.near.frequencyHz) / LIGHT_SPEED;
  return 10 ** (levelDb / 10) * Math.max(1, wavelengths / LONG);
}

/** The share of the correction to apply: all of it while the doubt is small, and half when it is 1. */
export const trustIn = (excitation: Excitation, change: Change): number => 1 / (1 + doubtOf(excitation, change) ** 2);

/**
 * What a body that explains the scan still leaves, as a share of the correction's power. It lacks the antennas, which
 * matter the less, the more wavelengths it is long and the more the ground reflects. `size` is k times its reach.
 */
export function leastShare(size: number, reflection: number): number {
  return LEAST_ERROR * Math.min(1.5, Math.max(0.3, 1.5 * (size / 4.5) ** -1.2 * (reflection / 0.37) ** -0.4)) ** 2;
}

/** `full` is the pattern with all of the correction, and `least` its `leastShare`. */
export function remainingError(
  excitation: Excitation,
  change: Change,
  full: Float64Array,
  uncorrected: FarField,
  least: number,
): Float64Array {
  const { grid, values, error95, total95 } = uncorrected;
  const trust = trustIn(excitation, change);
  const share = least + Math.min(1, doubtOf(excitation, change));
  const fed = change.feed.re ** 2 + change.feed.im ** 2;
  const columns = grid.phiDeg.length;
  const rows = grid.thetaDeg.map((_, row) => {
    let power = 0;
    for (let sample = row * columns; sample < (row + 1) * columns; sample++)
      power += differencePower(full, sample, values, sample);
    return power / columns;
  });
  return new Float64Array(values.length / 4).map((_, sample) => {
    const corrected = 4 * rows[Math.floor(sample / columns)];
    const bare = total95 && error95 ? total95[sample] ** 2 - error95[sample] ** 2 : corrected;
    return Math.sqrt(trust * (share * corrected + fed * samplePower(full, sample)) + (1 - trust) * bare);
  });
}

const millimetres = (vector: Vector3): string => vector.map((part) => Math.round(1e3 * part) / 1e3 + 0).join();

/** `spec` and `scale` are as the user gave them. */
export function doubtsAbout(
  name: string,
  excitation: Excitation,
  trust: number,
  spec: BodyModelSpec,
  scale: number,
): Warning[] {
  const { measured, antenna, shift } = excitation;
  if (trust < DOUBTED) {
    const percent = (share: number): number => Math.min(100, Math.round(100 * share));
    const place = measured.antenna ? ", and the antenna's place" : '';
    const message = `an antenna on ${name} leaves ${percent(10 ** (antenna.unexplainedDb / 10))} % of the near field's power unexplained, so only ${percent(trust)} % of the correction is applied and the pattern falls back towards image theory: check that the model has the vehicle's shape and place, with its nose towards +x${place}`;
    return [{ code: 'body-fits-badly', message }];
  }
  if (norm(shift) < NOTABLE_SHIFT * (measured.box[1] - measured.box[0])) return [];
  const moved = times(shift, scale);
  const message = `${name} fits the scan best when it is moved by ${millimetres(moved)} m, and was corrected for there: check the vehicle's place and --wheels-z, or give --body-offset=${millimetres(plus(moved, spec.offset ?? [0, 0, 0]))}`;
  return [{ code: 'body-moved', message }];
}
