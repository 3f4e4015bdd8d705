import { InputError } from '../../core/errors.ts';
import type { Box, Vector3 } from '../../core/fields/box.ts';
import type { Emitter } from '../emitters.ts';
import { ORIGIN } from '../vector.ts';
import { type ArrayOf, arrayOf } from './array.ts';
import { type HuygensSource, huygens } from './huygens.ts';
import type { Placement, SourceKind } from './kind.ts';
import { type MonopoleSource, monopole } from './monopole.ts';
import { type DipoleSource, pointDipole } from './point-dipole.ts';
import { type CurrentsSource, segmentCurrents } from './segment-currents.ts';
import { sphericalWaves, type WavesSource } from './spherical-waves.ts';
import { type WireDipoleSource, wireDipole } from './wire-dipole.ts';

export interface ArraySource extends ArrayOf<Source> {}

/** Something that radiates in the range. Lengths are in metres from its centre. */
export type Source =
  DipoleSource | HuygensSource | WireDipoleSource | MonopoleSource | ArraySource | WavesSource | CurrentsSource;

/** Hands each source to its own kind. */
const anySource: SourceKind<Source> = {
  emitters: (source, k) => kindOf(source).emitters(source, k),
  outline: (source) => kindOf(source).outline(source),
  placed: (source, scale, offset) => kindOf(source).placed(source, scale, offset),
};

const KINDS: Readonly<Record<Source['type'], SourceKind<Source>>> = {
  'electric-dipole': pointDipole,
  'magnetic-dipole': pointDipole,
  huygens,
  'wire-dipole': wireDipole,
  monopole,
  array: arrayOf(anySource),
  'spherical-waves': sphericalWaves,
  'nec-currents': segmentCurrents,
};

function kindOf({ type }: Source): SourceKind<Source> {
  if (Object.hasOwn(KINDS, type)) return KINDS[type];
  throw new InputError(`"${type}" is not a type of source: use one of ${Object.keys(KINDS).join(', ')}`);
}

export function sourceEmitters(source: Source, k: number): Emitter[] {
  return anySource.emitters(source, k);
}

/** Points whose convex hull holds the source. Spherical waves give their origin only. */
export function sourceOutline(source: Source): Vector3[] {
  return anySource.outline(source);
}

/** The smallest box around the sources' outlines. */
export function sourceBox(sources: readonly Source[]): Box {
  const points = sources.flatMap(sourceOutline);
  const side = (axis: number, pick: (a: number, b: number) => number): number =>
    points.reduce((best, point) => pick(best, point[axis]), points[0]?.[axis] ?? 0);
  return [
    side(0, Math.min),
    side(0, Math.max),
    side(1, Math.min),
    side(1, Math.max),
    side(2, Math.min),
    side(2, Math.max),
  ];
}

/** The sources scaled and then moved. */
export function placeSources(sources: readonly Source[], { scale = 1, offset = ORIGIN }: Placement): Source[] {
  return sources.map((source) => anySource.placed(source, scale, offset));
}
