import { wavenumber } from '../constants.ts';
import { InputError } from '../errors.ts';
import { type RadialFactors, radialFactors } from '../waves/radial.ts';
import type { Range } from './scan.ts';

/**
 * What the probe reads of each wave. An electric element reads the radial factor of the wave's own kind; Z0·H × r̂ has
 * the same angular form with the factor of the other kind. Dividing by these is first-order probe correction.
 */
export function probeResponse(range: Pick<Range, 'frequencyHz' | 'radiusM' | 'probe'>, order: number): RadialFactors {
  const response = { te: new Float64Array(2 * (order + 1)), tm: new Float64Array(2 * (order + 1)) };
  for (const { offsetM, electric, magnetic } of range.probe.elements) {
    const { te, tm } = radialFactors(order, wavenumber(range.frequencyHz), range.radiusM + offsetM);
    for (const [sum, own, other] of [
      [response.te, te, tm],
      [response.tm, tm, te],
    ]) {
      for (let at = 0; at < sum.length; at += 2) {
        sum[at] += electric.re * own[at] - electric.im * own[at + 1];
        sum[at] += magnetic.re * other[at] - magnetic.im * other[at + 1];
        sum[at + 1] += electric.re * own[at + 1] + electric.im * own[at];
        sum[at + 1] += magnetic.re * other[at + 1] + magnetic.im * other[at];
      }
    }
  }
  if (!(Math.hypot(response.te[2], response.te[3]) > 0)) throw new InputError('the probe reads nothing');
  return response;
}
