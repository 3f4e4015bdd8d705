// What a table's column names leave open, and only all its rows can settle.
import { DEG } from '../../core/constants.ts';
import { fromLudwig3 } from '../canonical/polarisation.ts';
import { isOnLudwig3 } from '../canonical/poles.ts';
import type { AngleList, NegativeTheta, Samples } from '../canonical/samples.ts';
import type { Warn } from '../format.ts';
import type { RowReader } from './rows.ts';

/** How a program's export differs from the field table. */
export interface Dialect {
  readonly rule: NegativeTheta;
  /** Whether angles with no unit are radians, unless they pass 2π. */
  readonly radians: boolean;
}

export const FIELD_TABLE: Dialect = { rule: 'continuous', radians: false };

/** A little over 2π. */
const FULL_TURN = 6.3;

const reach = ({ degrees }: AngleList): number => degrees.reduce((a, b) => Math.max(a, b, -b), 0);

function replaceAngles({ degrees }: AngleList, map: (angle: number) => number): void {
  for (const [i, angle] of degrees.entries()) degrees[i] = map(angle);
}

function settleUnit(samples: Samples, rows: RowReader, { radians }: Dialect): void {
  const axes = [samples.thetas, samples.phis];
  const bare = rows.layout.place.flatMap((column, i) => (column.unit ? [] : [{ column, angles: axes[i] }]));
  const widest = bare.sort((a, b) => reach(b.angles) - reach(a.angles))[0];
  if (!widest || reach(widest.angles) === 0 || reach(widest.angles) > FULL_TURN) return;
  // A few whole numbers are degrees, unless they would reach half way round in radians.
  if (reach(widest.angles) < 2.5 && bare.every(({ angles }) => angles.degrees.every(Number.isInteger))) return;
  if (!radians) throw rows.unitRefusal(widest.column);
  for (const { angles } of bare) replaceAngles(angles, (angle) => angle / DEG);
}

/** An elevation is taken to count from the horizon only where a grid from the zenith would cover its sky twice. */
function settleElevation(samples: Samples, rows: RowReader, warn: Warn): void {
  const { elevation } = rows.layout;
  const { thetas, phis } = samples;
  if (elevation === 'unstated') {
    const span = phis.degrees.reduce((a, b) => Math.max(a, b)) - phis.degrees.reduce((a, b) => Math.min(a, b));
    if (reach(thetas) > 90.01 || span <= 180.01 || !thetas.degrees.some((deg) => deg < -0.01)) {
      throw rows.refusal(
        'an elevation may count from the horizon or from the zenith; name it elevation_above_horizon_deg, or theta_deg for the angle from the zenith',
      );
    }
    warn('other-frame', ELEVATION_AXES);
  }
  replaceAngles(thetas, (deg) => 90 - deg);
}

export const ELEVATION_AXES =
  "its elevation was read from the horizon, as 90° − θ, and its azimuth as φ. If the grid's poles lie on the model's y axis, as in Ludwig-2, then x, y and z here are the model's z, x and y";

/** Brings the angles of one block to θ and φ in degrees, and its components to Eθ and Eφ. */
export function settle(samples: Samples, rows: RowReader, dialect: Dialect, warn: Warn): void {
  const { place, elevation, basis, components } = rows.layout;
  if (place.length === 2) settleUnit(samples, rows, dialect);
  if (elevation) settleElevation(samples, rows, warn);
  if (basis !== 'circular' && basis !== 'ludwig3') return;
  // HFSS builds its circular components on θ and φ.
  const usual = !/(?:^|[^a-z])rE[LR]HCP/.test(rows.header.names[components[0].first.index]);
  if (basis === 'circular' && !(isOnLudwig3(samples) ?? usual)) return;
  for (const { numbers, at, phiDeg } of samples.rows()) fromLudwig3(numbers, at, phiDeg);
}
