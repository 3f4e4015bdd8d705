// A thin-wire method of moments with the basis, kernels and point matching of NEC-2, over any flat ground.
import { complex, scale } from '../../../core/complex.ts';
import { wavenumber } from '../../../core/constants.ts';
import type { Ground } from '../../../core/grounds/ground.ts';
import { type ComplexMatrix, complexMatrix } from '../../../core/kernels/matrix.ts';
import { lengthOf, type WireModel } from '../model.ts';
import { type Basis, buildBasis } from './basis.ts';
import { loadImpedance } from './circuits.ts';
import { groundFields } from './ground.ts';
import { findJunctions } from './junctions.ts';
import { addFields, type Observer, observerOn, packWires, type SegmentFields } from './kernel.ts';
import { LinearSystem, type Pause } from './lu.ts';

/** Wires at one frequency, over a ground at z = 0 or in free space. */
export interface Structure {
  readonly model: WireModel;
  readonly frequencyHz: number;
  readonly ground?: Ground;
}

/** Its matrix, factored. */
export interface Factored {
  readonly basis: Basis;
  /** From voltages along the segments to the amplitudes of the basis functions. */
  readonly system: LinearSystem;
}

/** The direct field and the ground's, for any of `observers`. */
export function fieldsFor({ model, frequencyHz, ground }: Structure, observers: readonly Observer[]): SegmentFields {
  const k = wavenumber(frequencyHz);
  const wires = packWires(model.segments, k, model.extendedKernel ? findJunctions(model.segments) : undefined);
  const reflected = ground && groundFields(model.segments, wires, ground, frequencyHz, observers);
  return (observer, out) => {
    addFields(wires, k, observer, complex(1), out);
    reflected?.(observer, out);
  };
}

/** Filling goes with N², and factoring with N³: they take equally long at about this many segments. */
const EVEN_WORK = 2000;

export async function factorStructure(structure: Structure, pause: Pause): Promise<Factored> {
  const { model, frequencyHz } = structure;
  const { segments } = model;
  const count = segments.length;
  const basis = buildBasis(segments, findJunctions(segments), wavenumber(frequencyHz));
  const { starts, on, terms } = basis;
  const observers = segments.map(observerOn);
  const fieldsAt = fieldsFor(structure, observers);
  const system = new LinearSystem(count);
  const [fields, re, im] = [6, 1, 1].map((size) => new Float64Array(size * count));
  const filling = EVEN_WORK / (EVEN_WORK + count);
  for (const [row, segment] of segments.entries()) {
    fieldsAt(observers[row], fields.fill(0));
    const length = lengthOf(segment);
    const drop = scale(loadImpedance(segment, frequencyHz), 1 / length);
    for (const term of [0, 4]) {
      fields[6 * row + term] -= drop.re;
      fields[6 * row + term + 1] -= drop.im;
    }
    for (let column = 0, piece = 0; column < count; column++) {
      let sumRe = 0;
      let sumIm = 0;
      for (; piece < starts[column + 1]; piece++) {
        for (let term = 0, at = 6 * on[piece]; term < 3; term++, at += 2) {
          sumRe += terms[3 * piece + term] * fields[at];
          sumIm += terms[3 * piece + term] * fields[at + 1];
        }
      }
      re[column] = -length * sumRe;
      im[column] = -length * sumIm;
    }
    system.setRow(row, re, im);
    await pause((filling * row) / count);
  }
  await system.factor((done) => pause(filling + (1 - filling) * done));
  return { basis, system };
}

/** For each column of amplitudes, `weights`·(A, B, C) on each segment. The current at the centres is A + C. */
export function segmentTerms(
  { starts, on, terms }: Basis,
  { rows, cols, re, im }: ComplexMatrix,
  weights: readonly [number, number, number],
): ComplexMatrix {
  const sums = complexMatrix(rows, cols);
  for (let i = 0, piece = 0; i < rows; i++) {
    for (; piece < starts[i + 1]; piece++) {
      const share = weights.reduce((sum, weight, term) => sum + weight * terms[3 * piece + term], 0);
      for (let j = 0, at = on[piece] * cols; j < cols; j++, at++) {
        sums.re[at] += share * re[i * cols + j];
        sums.im[at] += share * im[i * cols + j];
      }
    }
  }
  return sums;
}

export const AT_CENTRE = [1, 0, 1] as const;
