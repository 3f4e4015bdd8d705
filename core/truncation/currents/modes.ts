// The singular system of the map from a hull's currents to the probes, and how it is applied.
import { alongVectors, combineVectors, type FactoredVectors } from '../../kernels/factored-eigen.ts';
import type { Arena, Stored } from '../../kernels/linalg.ts';
import type { Matrix, Operand } from '../../kernels/matrix.ts';
import { productWith } from '../../kernels/multiply.ts';
import { type MirrorClass, mixHalves, splitByM } from '../helicity.ts';

/** A part of the fit that symmetry sets apart: one m of a cylinder, or every other m of one class of a box. */
export interface Shape {
  readonly ms: readonly number[];
  /** The classes that share this block's operator. */
  readonly classes: readonly MirrorClass[];
}

/** Its modes are never formed: they are `currents` times `vectors`, and are applied one factor after the other. */
export interface Modes extends Shape {
  /** The squared singular value of each mode, descending. */
  readonly strengths: Float64Array;
  /** The factor of hull-waves.ts: the brackets of each m in turn. */
  readonly currents: Operand;
  /** Over a floor: e+ and e− of each of its columns at the probes, reflection included. */
  readonly fields?: Matrix;
  readonly vectors: FactoredVectors;
}

/** From brackets to c+ and c− as the probe reads them, and the adjoint: the mixtures of helicity.ts. */
export interface Reading {
  readonly order: number;
  readonly toHelicity: Matrix;
  readonly fromHelicity: Matrix;
}

/** The waves of a sum of modes: c+ and c− as the probe reads them, for each m in turn. One column a sum. */
export function wavesOfModes(arena: Arena, { order, toHelicity }: Reading, modes: Modes, amounts: Stored): Stored {
  const waves = productWith(arena, modes.currents, combineVectors(arena, modes.vectors, amounts));
  const mixture = arena.store(toHelicity);
  for (const part of splitByM(waves, modes.ms, order)) mixHalves(arena, mixture, part, part);
  return waves;
}

/** The adjoint of `wavesOfModes`. It overwrites the waves. */
export function alongModes(arena: Arena, { order, fromHelicity }: Reading, modes: Modes, waves: Stored): Stored {
  const mixture = arena.store(fromHelicity);
  for (const part of splitByM(waves, modes.ms, order)) mixHalves(arena, mixture, part, part);
  return alongVectors(arena, modes.vectors, productWith(arena, modes.currents, waves, { a: 'adjoint' }));
}
