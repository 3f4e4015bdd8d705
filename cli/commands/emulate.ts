import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import { positive } from '../arguments.ts';
import { withCommas } from '../ground-flags.ts';
import { say, warn } from '../messages.ts';

interface Flags {
  readonly out: string;
  readonly frequency?: number;
  readonly floor?: string;
  readonly reference?: string;
  readonly referenceScan?: string;
}

async function run(name: string, { out, frequency, floor, reference, referenceScan }: Flags): Promise<void> {
  const [{ loadScenario }, { emulate }, { namedFiles }, { checkFieldOutput, writeFields }] = await Promise.all([
    import('../../scenarios/load/scenario.ts'),
    import('../../scenarios/emulate.ts'),
    import('../../scenarios/load/files.ts'),
    import('../../formats/write.ts'),
  ]);
  const scenario = await loadScenario(name);
  const inputs = [name, ...namedFiles(scenario).map((file) => file.path)];
  checkFieldOutput(out, inputs);
  if (referenceScan !== undefined) {
    if (!scenario.calibration)
      throw new InputError(`${name}: --reference-scan needs a scenario with the key calibration`);
    if (reference !== undefined)
      throw new InputError('--reference-scan goes with a measurement, and --reference asks for none');
    if (resolve(referenceScan) === resolve(out)) throw new InputError('--reference-scan and --out must name two files');
    checkFieldOutput(referenceScan, inputs);
  }
  const { fields, scattered, referenceScans, warnings } = await emulate(scenario, {
    frequencyHz: frequency,
    floor,
    reference,
    onProgress: say,
  });
  warn(warnings);
  warn(await writeFields(out, scattered ?? fields));
  say(`wrote ${out}`);
  if (referenceScan === undefined || !referenceScans) return;
  warn(await writeFields(referenceScan, referenceScans));
  say(`wrote ${referenceScan}`);
}

export function register(program: Command): void {
  program
    .command('emulate')
    .summary('write the near field that a range would measure')
    .description(
      "Write the near field that the scenario's range would measure, with its floor, probes and impairments. Probes under a reflecting floor are left out.",
    )
    .argument('<scenario>', "a YAML or JSON file, or a built-in's name (see validate --list)")
    .requiredOption('-o, --out <file>', 'the file to write; its ending sets the format, such as .csv or .csv.gz')
    .option('--frequency <f>', "only this frequency, in place of the scenario's", positive('--frequency', 'frequency'))
    .option('--floor <ground>', "this floor, or absorber, in place of the scenario's", withCommas)
    .option('--reference <ground>', 'write the true far field instead: "free", or over this ground', withCommas)
    .option('--reference-scan <file>', "also write the scan of the reference antenna of the scenario's calibration")
    .addHelpText(
      'after',
      `
Examples:
  roadfield emulate roof --out near.csv
  roadfield emulate roof --reference asphalt --out truth.csv`,
    )
    .action(run);
}
