import { type Warning, within } from '../core/errors.ts';
import type { FarField } from '../core/fields/field.ts';
import { isFullSphere } from '../core/fields/grid.ts';
import type { Ground, GroundSpec } from '../core/grounds/ground.ts';
import { applyGround } from '../core/grounds/image.ts';
import { groundWarnings, resolveGround } from '../core/grounds/materials.ts';
import { radiatorOf, withTotal } from '../core/grounds/total-bars.ts';
import { wheelWarnings } from '../core/truncation/checks/units.ts';
import { analyze, maxOrder } from '../core/waves/analysis.ts';
import { ORDER_LIMIT } from '../core/waves/angular.ts';
import { type ReadOptions, readFarFields, requireFrequency } from '../formats/read.ts';
import { checkFieldOutput, writeFields } from '../formats/write.ts';

export interface GroundFileOptions {
  readonly ground: GroundSpec;
  /** The height of the wheels, and so of the ground, from the pattern's phase centre, in metres. */
  readonly wheelsZ: number;
  readonly read?: ReadOptions;
}

/** A whole pattern with `error95` also shows enough of the vehicle for `total95`. */
function overGround(far: FarField & { frequencyHz: number }, ground: Ground, wheelsZ: number): FarField {
  const over = { ...applyGround(far, ground, wheelsZ), port: far.port };
  const order = Math.min(ORDER_LIMIT, maxOrder(far.grid));
  if (!far.error95 || !isFullSphere(far.grid) || order < 1) return over;
  return withTotal(over, radiatorOf(analyze(far, order), far.frequencyHz), ground, wheelsZ);
}

/** Puts every free-space pattern of a file over a ground, by image theory. */
export async function groundFile(input: string, output: string, options: GroundFileOptions): Promise<Warning[]> {
  const { ground, wheelsZ, read } = options;
  checkFieldOutput(output, [input]);
  const fars = (await readFarFields(input, read)).map((far) => requireFrequency(far, input));
  const patterns = fars.map((far) =>
    within(input, () => overGround(far, resolveGround(ground, far.frequencyHz), wheelsZ)),
  );
  const warnings = fars.flatMap(({ frequencyHz }) => groundWarnings(ground, frequencyHz));
  const [first] = patterns[0].grid.thetaDeg;
  if (first > fars[0].grid.thetaDeg[0]) {
    const message = `${input} ends at θ = ${fars[0].grid.thetaDeg.at(-1)}°, so the pattern over the ground starts at θ = ${first}°`;
    warnings.push({ code: 'partial-pattern', message });
  }
  if (wheelsZ > 0) {
    const message = `the wheels are given as ${wheelsZ} m above the pattern's phase centre; below it, their z is negative`;
    warnings.push({ code: 'wheels-above-centre', message });
  }
  return [...warnings, ...wheelWarnings(wheelsZ), ...(await writeFields(output, patterns))];
}
