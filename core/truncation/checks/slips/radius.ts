import { rounded } from '../../../units.ts';
import { clippedCylinder, type Outline } from '../../outline.ts';
import { wavenumberOf } from '../../scan.ts';
import { dithered, ECHO_DB } from '../dither.ts';
import { azimuthalEdge, LARGEST_REACH } from '../find-outline.ts';
import { CONVINCING, refit } from '../geometry.ts';
import { LARGEST_RADIUS_M, UNITS } from '../units.ts';
import { type Case, filledOrders, isSmall, type Slip, TELLING, tightGain } from './judging.ts';

const scaled = ({ radius, bottom, top, reach }: Outline, times: number): Outline =>
  clippedCylinder(times * radius, Math.min(bottom, times * bottom), Math.max(top, times * top), times * reach);

/** The radius in another unit, or the diameter, wherever the vehicle would still fit. */
export function wrongRadius(stated: Case): Slip[] {
  const { scan, outline, given, fit: own, suspect } = stated;
  const { radiusM, floor } = scan.range;
  const absurd = radiusM > LARGEST_RADIUS_M;
  if (!(absurd || suspect || (isSmall(stated) && !floor))) return [];
  const readings = [
    ...UNITS.map(({ name, metres }) => ({ value: radiusM * metres, words: `is in ${name}` })),
    ...(absurd
      ? []
      : [
          { value: radiusM * 0.3048, words: 'is in feet' },
          { value: radiusM / 2, words: 'is the diameter' },
        ]),
  ];
  // A wrong radius blurs the sources, so a hull that was chosen for it is too large.
  const least = Math.max(
    0.1,
    given ? outline.reach / 0.95 : Math.max(0.9 * outline.radius, azimuthalEdge(scan) / wavenumberOf(scan.range) / 1.2),
  );
  return readings.flatMap(({ value, words }) => {
    if (value < least || value > LARGEST_RADIUS_M) return [];
    const other = { ...scan, range: { ...scan.range, radiusM: value } };
    const room = given
      ? outline
      : clippedCylinder(
          Math.min(outline.radius, LARGEST_REACH * value),
          outline.bottom,
          outline.top,
          LARGEST_REACH * value,
        );
    const fit = refit(other, room, own);
    const loose = fit ? own.cost - fit.cost : 0;
    if (!fit || (given && loose < -3 * CONVINCING && !absurd)) return [];
    const plain = floor || !isSmall(stated);
    // A smaller radius makes a hull larger to the probes, and so takes in an echo too.
    const alike = (found: Outline): Outline[] => [1, 1.3, 1.7].map((times) => scaled(found, times));
    const gain = plain ? loose : tightGain(scan, other, [outline, room], alike).gain;
    if (!(plain || absurd) && gain >= TELLING) {
      const drowned = dithered(scan, filledOrders(scan), ECHO_DB);
      const main = tightGain(drowned, { ...drowned, range: other.range }, [outline, room], alike, filledOrders(scan));
      if (main.gain < -TELLING / 2) return [];
    }
    // Of a radius that no range has, it is enough that the data do not speak for it.
    if (gain < (absurd ? -3 * CONVINCING : plain ? CONVINCING : TELLING)) return [];
    const ground = absurd ? 'no range is that large' : 'they fit better so';
    const message = `A wrong radius is the likely cause: it seems that the stated ${rounded(radiusM)} m ${words}, as ${ground}. Put it right with --actual-radius ${rounded(value)}`;
    return {
      warning: { code: 'wrong-frequency-or-radius', message },
      gain: absurd ? Math.max(gain, 0) + 1e4 + gain / 1e3 : Math.max(gain, loose),
      fit,
    };
  });
}
