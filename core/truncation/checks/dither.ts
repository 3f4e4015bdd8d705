import { seededRandom } from '../../random.ts';
import { noiseLevelDb, observationsAt, type Scan, whiteVariance } from '../scan.ts';

/** No receiver is much better than this, in dB from the peak. */
const DITHER_DB = -78;

/** Noise at this level drowns the echo of an absorber, and leaves the main field. */
export const ECHO_DB = -32;

export const leastVarianceOf = (scan: Scan, levelDb = DITHER_DB): number =>
  10 ** ((levelDb - noiseLevelDb(scan, 1)) / 10);

/**
 * The scan with some noise in the orders m of a fit, if it has next to none. On computed data the likelihood is set by
 * how deep a plan goes, which differs from one setting to another.
 */
export function dithered(scan: Scan, ms: readonly number[], levelDb = DITHER_DB): Scan {
  const variance = leastVarianceOf(scan, levelDb);
  if (whiteVariance(scan) > variance) return scan;
  const random = seededRandom(1, 'dither');
  const width = 4 * scan.range.thetaDeg.length;
  const spectrum = scan.spectrum.slice();
  const powerByM = scan.powerByM.map((power, m) => (ms.includes(m) ? 0 : power + variance * observationsAt(scan, m)));
  for (const m of new Set([...ms, ...ms.map((each) => -each)])) {
    for (let at = (scan.maxM + m) * width; at < (scan.maxM + m + 1) * width; at++) {
      spectrum[at] += Math.sqrt(variance / 2) * random.normal();
      powerByM[Math.abs(m)] += spectrum[at] ** 2;
    }
  }
  return { ...scan, spectrum, powerByM };
}
