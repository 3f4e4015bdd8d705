import { InputError } from '../../core/errors.ts';
import type { Field } from '../../core/fields/field.ts';
import { type Arch, scanOf } from '../arch.ts';
import { checkImpairments, GEOMETRIC_KEYS, type Impairments } from './impairments.ts';
import { impairReadings } from './receiver.ts';

export interface ImpairOptions {
  readonly impairments?: Impairments;
  /** Default: one probe for each θ, on one side. */
  readonly arch?: Arch;
  /** Default 1. */
  readonly seed?: number;
}

/** A near-field table as a faulty receiver would have read it: with noise, mismatch, dead probes and drift. */
export function impairNearField<T extends Field>(near: T, { impairments = {}, arch, seed = 1 }: ImpairOptions): T {
  checkImpairments(impairments);
  const key = GEOMETRIC_KEYS.find((each) => impairments[each] !== undefined);
  if (key) throw new InputError(`impairments.${key}: needs sources, since a table holds the field at its probes only`);
  const values = near.values.slice();
  impairReadings(values, scanOf(near.grid, arch), impairments, seed);
  return { ...near, values };
}
