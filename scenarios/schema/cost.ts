import { wavenumber } from '../../core/constants.ts';
import { pastLimit, WORK_LIMITS } from '../../core/limits.ts';
import { formatFrequency } from '../../core/units.ts';
import { nodesAlong } from '../../emulator/sources/monopole.ts';
import type { Problem } from '../../formats/settings/problems.ts';
import { PAPER_RANGE } from './range.ts';
import type { Scenario } from './scenario.ts';
import type { SourceSpec } from './sources.ts';

/** How many point sources stand for it. One that is in a file counts as one, since that has not been read. */
function pointSources(spec: SourceSpec, k: number): number {
  if (spec.type === 'dipole-cloud') return spec.count;
  if (spec.type !== 'array') return 'length' in spec ? nodesAlong(spec.length, k) : 1;
  const copies = spec.offsets?.length ?? [spec.count ?? 1].flat().reduce((product, each) => product * each);
  return copies * pointSources(spec.element, k);
}

/** Whatever would make a run last for hours or fill the memory, estimated at the highest frequency. */
export function* costProblems({ sources = [], frequency, range, grounds, floor }: Scenario): Iterable<Problem> {
  const highestHz = frequency[frequency.length - 1];
  const [k, at] = [wavenumber(highestHz), `at ${formatFrequency(highestHz)}`];
  for (const [key, { length }] of Object.entries({ grounds, floor })) {
    const past = pastLimit(length, WORK_LIMITS.grounds, 'entries');
    if (past) yield { path: [key], message: `has ${past}` };
  }
  for (const [i, spec] of sources.entries()) {
    const single = spec.type === 'array' ? spec.element : spec;
    const past =
      'length' in single && pastLimit((k * single.length) / (2 * Math.PI), WORK_LIMITS.wireLength, 'wavelengths long');
    if (!past) continue;
    yield { path: ['sources', i], message: `${at} the wire is ${past}: check the units` };
    return;
  }
  const count = sources.reduce((sum, spec) => sum + pointSources(spec, k), 0);
  const directions = (180 * 360) / (range.step ?? PAPER_RANGE.step) ** 2;
  const past =
    pastLimit(count, WORK_LIMITS.pointSources, 'point sources') ??
    pastLimit(count * directions, WORK_LIMITS.sourceDirections, 'pairs of a point source and a direction');
  if (past) yield { path: ['sources'], message: `${at} they make ${past}: take fewer, or a larger range.step` };
}
