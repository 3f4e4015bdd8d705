import { add, mul, scale, sub } from '../../core/complex.ts';
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { electricDipole } from '../emitters.ts';
import { gaussRule } from '../quadrature.ts';
import { type Amplitude, frameOf, ORIGIN, phasor, shift, stretch, toComplex, turn } from '../vector.ts';
import { endSlopes, type SegmentCurrent } from './junctions.ts';
import type { SourceKind } from './kind.ts';
import { checkFrequency } from './spherical-waves.ts';

/** The currents that a wire solver such as nec2c found. They stay as they are, whatever the floor. */
export interface CurrentsSource {
  readonly type: 'nec-currents';
  readonly segments: readonly SegmentCurrent[];
  readonly frequencyHz?: number;
  /** Where the model's origin goes. Default: the centre of the range. */
  readonly position?: Vector3;
  /** Degrees about x, then y, then z, about the model's origin. */
  readonly rotation?: Vector3;
  /** Default 1. */
  readonly weight?: Amplitude;
}

const [TWO_NODES, THREE_NODES] = [gaussRule(2), gaussRule(3)];
/** How far the rounding of a printed centre and length can put an end off the ground. */
const ROUNDING_M = 1e-4;

function inRange({ segments, position = ORIGIN, rotation }: CurrentsSource): SegmentCurrent[] {
  const frame = frameOf(rotation);
  return segments.map((segment) => ({
    ...segment,
    centre: shift(position, turn(frame, segment.centre)),
    span: turn(frame, segment.span),
  }));
}

export const segmentCurrents: SourceKind<CurrentsSource> = {
  emitters(source, k) {
    checkFrequency('the currents', source.frequencyHz, k);
    const factor = toComplex(source.weight ?? 1);
    const slopes = endSlopes(source.segments, k);
    return inRange(source).flatMap(({ centre, span, current }, i) => {
      const half = (k * Math.hypot(...span)) / 2;
      if (!(half > 0 && half < 1.3)) throw new InputError(`segment ${i + 1} must be longer than 0 and under 0.4 λ`);
      const odd = scale(add(...slopes[i]), 1 / (2 * Math.cos(half)));
      const even = scale(sub(...slopes[i]), 1 / (2 * Math.sin(half)));
      return (half < 0.25 ? TWO_NODES : THREE_NODES).map(({ at, weight }) => {
        const phase = half * (2 * at - 1);
        const here = add(current, add(scale(odd, Math.sin(phase)), scale(even, Math.cos(phase) - 1)));
        return electricDipole(shift(centre, span, at - 0.5), phasor(span, scale(mul(here, factor), weight)));
      });
    });
  },
  outline: (source) =>
    inRange(source).flatMap(({ centre, span }) => {
      const reach = Math.max(0, 0.5 - ROUNDING_M / Math.hypot(...span));
      return [shift(centre, span, -reach), shift(centre, span, reach)];
    }),
  placed: (source, factor, offset) => ({
    ...source,
    position: shift(offset, source.position ?? ORIGIN, factor),
    frequencyHz: source.frequencyHz && source.frequencyHz / factor,
    segments: source.segments.map((segment) => ({
      ...segment,
      centre: stretch(segment.centre, factor),
      span: stretch(segment.span, factor),
      radius: segment.radius * factor,
    })),
  }),
};
