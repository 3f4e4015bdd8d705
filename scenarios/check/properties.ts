import type { MethodName } from '../../core/truncation/reconstruction.ts';
import type { ResultRow } from '../../results/outcome.ts';
import type { EXTERNAL } from '../schema/methods.ts';

export type CheckedMethod = MethodName | typeof EXTERNAL;

/**
 * The highest `enlDb` that passes on a clean vehicle. Those of zp and imf lie a little above their worst cases, which are
 * at the lowest frequencies. That of other software is the paper's level for a method that treats truncation.
 */
export const DEFAULT_LIMITS_DB: Readonly<Record<CheckedMethod, number>> = {
  zp: -8,
  imf: -20,
  eqc: -55,
  external: -30,
};

const NOISE_DB = -50;
const LEAST_COVERAGE = 0.85;

/** What must hold in every scenario. It is a few scenario keys, so that `validate` can replay a failure. */
export interface Property {
  readonly claim: string;
  readonly keys: Readonly<Record<string, unknown>>;
  /** The figure that comes closest to failing, in words. */
  worst(rows: readonly ResultRow[]): string;
}

export function propertiesOf(method: CheckedMethod, limitDb: number = DEFAULT_LIMITS_DB[method]): Property[] {
  const accurate: Property = {
    claim: `${method} is within ${limitDb} dB on clean data`,
    keys: { methods: [method], limits: { [method]: limitDb } },
    worst: (rows) => `at worst ${Math.max(...rows.map((row) => row.enlDb)).toFixed(1)} dB`,
  };
  const honest: Property = {
    claim: `eqc's error95 holds in ${100 * LEAST_COVERAGE} % of directions with noise at ${NOISE_DB} dB`,
    keys: { impairments: { noise: `${NOISE_DB} dB` }, methods: [method], limits: { coverage: LEAST_COVERAGE } },
    worst: (rows) => `at worst ${(100 * Math.min(...rows.map((row) => row.errorBars?.coverage ?? 0))).toFixed(1)} %`,
  };
  return method === 'eqc' ? [accurate, honest] : [accurate];
}
