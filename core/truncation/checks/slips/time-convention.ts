import { clippedCylinder, type Outline } from '../../outline.ts';
import type { Scan } from '../../scan.ts';
import { dithered, ECHO_DB } from '../dither.ts';
import { largestOutline } from '../find-outline.ts';
import { CONVINCING } from '../geometry.ts';
import { survey } from '../survey.ts';
import { type Case, isSmall, type Slip, TELLING, tightGain } from './judging.ts';

function conjugated(scan: Scan): Scan {
  const width = 4 * scan.range.thetaDeg.length;
  const spectrum = new Float64Array(scan.spectrum.length);
  for (let from = 0, to = spectrum.length - width; to >= 0; from += width, to -= width) {
    for (let at = 0; at < width; at += 2) {
      spectrum[to + at] = scan.spectrum[from + at];
      spectrum[to + at + 1] = -scan.spectrum[from + at + 1];
    }
  }
  return { ...scan, spectrum };
}

/** Conjugating a field takes its sources through the centre to the other side, and out of focus. */
export function timeConvention(stated: Case): Slip[] {
  const { scan, fit: own, given, outline, wheelsZ } = stated;
  const [other, room] = [conjugated(scan), given ? outline : largestOutline(scan, wheelsZ)];
  const fit = survey(other, room, own.ms);
  const loose = (given ? own : survey(scan, room, own.ms)).cost - fit.cost;
  if (loose < (given ? 10 : -10)) return [];
  // An echo from below turns into one from above, which a hull takes in more readily. So the main field must agree.
  const drowned = dithered(scan, own.ms, ECHO_DB);
  if (survey(conjugated(drowned), room, own.ms).cost > survey(drowned, room, own.ms).cost + (given ? 0 : 10)) return [];
  const opposite = ({ radius, bottom, top }: Outline): Outline[] => [
    clippedCylinder(radius, Math.max(room.bottom, -top), Math.min(room.top, -bottom), room.reach),
  ];
  const plain = scan.range.floor || !isSmall(stated) || loose > 10 * CONVINCING;
  const { gain, rise } = plain ? { gain: loose, rise: 0 } : tightGain(scan, other, [room, room], opposite);
  // Low sources are seen less, and so cost less. With no box to go by, that must not put a vehicle under the centre.
  const raises = given || rise > 0.05 * scan.range.radiusM;
  if (gain < (raises ? (plain ? CONVINCING : TELLING) : 4 * CONVINCING)) return [];
  const message =
    'The other time convention is the likely cause: their conjugate fits better, so they seem to have exp(−jωt) in place of exp(+jωt). Read them with --time-convention=-iwt';
  return [{ warning: { code: 'time-convention', message }, gain: given ? loose : Math.max(gain, loose), fit }];
}
