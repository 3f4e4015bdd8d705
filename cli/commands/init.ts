import type { Command } from 'commander';
import { say } from '../messages.ts';

async function run(file: string, flags: { readonly from?: string; readonly force?: boolean }): Promise<void> {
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
    .argument('[file]', 'the YAML file to write', 'scenario.yaml')
    .option('--from <name>', 'copy this built-in scenario (see validate --list)')
    .option('--force', 'replace the file if it exists')
    .action(run);
}
