import type { Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import { say } from '../messages.ts';

interface Flags {
  readonly from?: string;
  readonly spec?: boolean;
  readonly force?: boolean;
}

async function specification(file = 'spec.yaml', flags: Flags): Promise<void> {
  if (flags.from !== undefined)
    throw new InputError('--from copies a scenario, and --spec writes a specification: give one');
  await (await import('../../scenarios/init.ts')).initSpecification(file, flags);
  say(`wrote ${file}`);
  say('Edit it, then give it to roadfield transform with --spec');
}

async function run(file = 'scenario.yaml', flags: Flags): Promise<void> {
  const [{ initScenario }, { quoteWord }] = await Promise.all([
    import('../../scenarios/init.ts'),
    import('../../scenarios/external/words.ts'),
  ]);
  const { scenario, schema } = await initScenario(file, flags);
  say(`wrote ${scenario}${schema ? `, and ${schema} for your editor` : ''}`);
  say(`Edit it, then run: roadfield validate ${quoteWord(scenario)}`);
}

export function register(program: Command): void {
  program
    .command('init')
    .summary('write a commented scenario to start from')
    .description('Write a commented scenario to start from, and beside it the JSON Schema that editors check it with.')
    .argument('[file]', 'the YAML file to write (default: scenario.yaml, or spec.yaml)')
    .option('--from <name>', 'copy this built-in scenario (see validate --list)')
    .option('--spec', 'write an example of a specification instead, for transform --spec')
    .option('--force', 'replace the file if it exists')
    .action((file: string | undefined, flags: Flags) => (flags.spec ? specification : run)(file, flags));
}
