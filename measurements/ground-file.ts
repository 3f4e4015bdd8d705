import { type Warning, within } from '../core/errors.ts';
import type { GroundSpec } from '../core/grounds/ground.ts';
import { applyGround } from '../core/grounds/image.ts';
import { groundWarnings, resolveGround } from '../core/grounds/materials.ts';
import { wheelWarnings } from '../core/truncation/checks/units.ts';
import { type ReadOptions, readFarFields, requireFrequency } from '../formats/read.ts';
import { checkFieldOutput, writeFields } from '../formats/write.ts';

export interface GroundFileOptions {
  readonly ground: GroundSpec;
  /** The height of the wheels, and so of the ground, from the pattern's phase centre, in metres. */
  readonly wheelsZ: number;
  readonly read?: ReadOptions;
}

/** Puts every free-space pattern of a file over a ground, by image theory. */
export async function groundFile(input: string, output: string, options: GroundFileOptions): Promise<Warning[]> {
  const { ground, wheelsZ, read } = options;
  checkFieldOutput(output, [input]);
  const fars = (await readFarFields(input, read)).map((far) => requireFrequency(far, input));
  const patterns = fars.map((far) =>
    within(input, () => ({ ...applyGround(far, resolveGround(ground, far.frequencyHz), wheelsZ), port: far.port })),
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
