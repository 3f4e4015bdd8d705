import { type Complex, mul, scale } from '../../core/complex.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { electricDipole } from '../emitters.ts';
import { type Amplitude, frameOf, ORIGIN, phasor, shift, stretch, toComplex, turn } from '../vector.ts';
import type { SourceKind } from './kind.ts';
import { checkFrequency } from './spherical-waves.ts';

/** A short straight piece of wire. */
export interface SegmentCurrent {
  readonly centre: Vector3;
  /** From its first end to its second, in metres. */
  readonly span: Vector3;
  /** In amperes, at its centre. */
  readonly current: Complex;
}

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

function inRange({ segments, position = ORIGIN, rotation }: CurrentsSource): SegmentCurrent[] {
  const frame = frameOf(rotation);
  return segments.map(({ centre, span, current }) => ({
    centre: shift(position, turn(frame, centre)),
    span: turn(frame, span),
    current,
  }));
}

export const segmentCurrents: SourceKind<CurrentsSource> = {
  emitters(source, k) {
    checkFrequency('the currents', source.frequencyHz, k);
    const weight = toComplex(source.weight ?? 1);
    return inRange(source).map(({ centre, span, current }) =>
      electricDipole(centre, phasor(span, scale(mul(current, weight), 1))),
    );
  },
  outline: (source) => inRange(source).map(({ centre }) => centre),
  placed: (source, factor, offset) => ({
    ...source,
    position: shift(offset, source.position ?? ORIGIN, factor),
    frequencyHz: source.frequencyHz && source.frequencyHz / factor,
    segments: source.segments.map(({ centre, span, current }) => ({
      centre: stretch(centre, factor),
      span: stretch(span, factor),
      current,
    })),
  }),
};
