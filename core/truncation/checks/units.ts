// Lengths that were given in another unit than metres.
import { InputError, type Warning } from '../../errors.ts';
import { rounded } from '../../units.ts';

export const UNITS = [
  { name: 'millimetres', symbol: 'mm', metres: 0.001 },
  { name: 'centimetres', symbol: 'cm', metres: 0.01 },
  { name: 'inches', symbol: 'in', metres: 0.0254 },
] as const;

/** No spherical near-field range is larger. */
export const LARGEST_RADIUS_M = 30;
/** Wheels are seldom further than the first under the centre of a range, and never further than the second. */
const [UNUSUAL_DEPTH_M, LARGEST_DEPTH_M] = [3, 5];

function unitAdvice(wheelsZ: number): string {
  const { name, symbol } = UNITS[Math.abs(wheelsZ) >= 150 ? 0 : 1];
  return `Check its unit: a bare number is in metres, so for ${name} write --wheels-z=${rounded(wheelsZ)}${symbol}`;
}

const placeOf = (wheelsZ: number): string =>
  `the wheels are given as ${rounded(Math.abs(wheelsZ))} m ${wheelsZ < 0 ? 'below' : 'above'} the centre`;

/** Refuses wheels that lie outside the range, and further than any vehicle's would. */
export function checkWheels(wheelsZ: number | undefined, radiusM: number): void {
  if (wheelsZ === undefined || Math.abs(wheelsZ) <= Math.max(LARGEST_DEPTH_M, Math.min(radiusM, LARGEST_RADIUS_M)))
    return;
  throw new InputError(
    `${placeOf(wheelsZ)} of the range. ${unitAdvice(wheelsZ)}. For an antenna on a mast, transform it for free space, and add the ground with roadfield ground`,
  );
}

/** Wheels that may be right, for an antenna that was measured without its vehicle. */
export function wheelWarnings(wheelsZ: number | undefined, radiusM = Number.POSITIVE_INFINITY): Warning[] {
  if (wheelsZ === undefined || Math.abs(wheelsZ) <= Math.min(radiusM, UNUSUAL_DEPTH_M)) return [];
  const outside = Math.abs(wheelsZ) > radiusM ? ', outside the sphere of the probes' : '';
  return [{ code: 'wheels-far', message: `${placeOf(wheelsZ)}${outside}. ${unitAdvice(wheelsZ)}` }];
}
