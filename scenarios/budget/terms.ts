import type { Ground } from '../../core/grounds/ground.ts';
import { describeImpairments, type Impairments } from '../../emulator/impairments/impairments.ts';
import type { ImpairOptions } from '../../emulator/impairments/table.ts';
import type { BudgetTerm } from '../../results/outcome.ts';
import { describeSpreads, type GroundSpreads } from './ground-terms.ts';
import { LINE_OF, type LineKey } from './lines.ts';
import { isSmoothInPhi } from './thinning.ts';

/** One term of the Monte Carlo, and what it varies. */
export interface Term extends Pick<BudgetTerm, 'name' | 'key' | 'value'> {
  readonly line?: LineKey;
  readonly impairments?: Impairments;
  readonly spreads?: GroundSpreads;
  /** Whether it is the same in every trial. */
  readonly fixed?: boolean;
  /** Whether fewer values of φ give the same result. */
  readonly smooth?: boolean;
}

export function termsOf(
  measurement: ImpairOptions & { readonly floor?: Ground },
  ground: Ground,
  settings: GroundSpreads,
): Term[] {
  const { impairments = {} } = measurement;
  const hasAbsorber = !measurement.floor;
  const faults = describeImpairments(impairments)
    .filter(({ key }) => hasAbsorber || key !== 'absorberReflectivity')
    .map(({ key, label, value }) => ({
      name: label,
      key: `impairments.${key}`,
      line: LINE_OF[key],
      value,
      impairments: { [key]: impairments[key], absorberZ: impairments.absorberZ },
      fixed: typeof impairments[key] === 'object',
      smooth: isSmoothInPhi(key, measurement.arch),
    }));
  const constants = describeSpreads(ground, settings).map(({ key, label, value }) => ({
    name: label,
    key: `budget.${key}`,
    line: 'groundMaterial' as const,
    value,
    spreads: { [key]: settings[key] },
  }));
  return [...faults, ...constants];
}
