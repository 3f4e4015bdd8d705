import type { Complex } from '../core/complex.ts';
import { InputError, within } from '../core/errors.ts';
import type { Vector3 } from '../core/fields/box.ts';
import { formatFrequency } from '../core/units.ts';
import { textChunks } from './bytes/chunks.ts';
import { Lines } from './bytes/lines.ts';
import type { NecSegment, Solution } from './nec/runs.ts';
import { solutionsOf } from './nec-output.ts';
import { listed } from './selection.ts';

/** One segment of a NEC-2 model, with its current at one frequency. */
export interface JoinedSegment {
  readonly centre: Vector3;
  readonly span: Vector3;
  readonly radius: number;
  /** A number for the junction at each end, or −1 on the ground. */
  readonly junctions: readonly [number, number];
  readonly current: Complex;
}

/** The output keeps five digits of the frequency, and NEC-2's speed of light is 25 ppm high. */
const TOLERANCE = 1e-4;

/** The ends that meet are listed in a ring. End e of segment i is 2i + e, and a junction takes its ring's first. */
function junctionsOf(segments: readonly NecSegment[]): number[] {
  const junctions = new Array<number>(2 * segments.length).fill(Number.NaN);
  for (let first = 0; first < junctions.length; first++) {
    for (let end = first; Number.isNaN(junctions[end]); ) {
      const link = segments[end >> 1].links[end % 2];
      if (!Number.isInteger(link) || Math.abs(link) > segments.length)
        throw new InputError(`segment ${(end >> 1) + 1} joins one that is not listed`);
      junctions[end] = link === (end >> 1) + 1 ? -1 : first;
      if (link === 0 || junctions[end] < 0) break;
      // A negative link joins like ends.
      end = 2 * (Math.abs(link) - 1) + (link < 0 ? end % 2 : 1 - (end % 2));
    }
  }
  return junctions;
}

function solutionAt(solutions: readonly Solution[], frequencyHz: number): Solution {
  const solved = solutions.filter(({ segments }) => segments.length > 0);
  if (solved.length === 0) throw new InputError('it has no table of currents: make it without a PT card');
  const found = solved.filter((solution) => Math.abs(solution.frequencyHz / frequencyHz - 1) <= TOLERANCE);
  const wanted = formatFrequency(frequencyHz);
  if (found.length > 1)
    throw new InputError(`it has ${found.length} tables of currents at ${wanted}, and a source takes one`);
  if (found.length === 0) {
    const held = listed([...new Set(solved.map((solution) => formatFrequency(solution.frequencyHz)))]);
    throw new InputError(`it has no currents at ${wanted}, only at ${held}`);
  }
  if (!found[0].hasAllCurrents)
    throw new InputError('it lacks some currents, because the deck has surface patches or a PT card');
  return found[0];
}

/** The segments and their currents at one frequency, from the output of nec2c. */
export async function readNecCurrents(path: string, frequencyHz: number): Promise<JoinedSegment[]> {
  const solutions = await solutionsOf(new Lines(path, textChunks(path)));
  return within(path, () => {
    const { segments } = solutionAt(solutions, frequencyHz);
    const junctions = junctionsOf(segments);
    return segments.map(({ centre, direction: [x, y, z], lengthM, radiusM, current }, i) => ({
      centre,
      span: [lengthM * x, lengthM * y, lengthM * z],
      radius: radiusM,
      junctions: [junctions[2 * i], junctions[2 * i + 1]],
      current,
    }));
  });
}
