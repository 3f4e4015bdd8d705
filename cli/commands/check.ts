import { type Command, Option } from 'commander';
import { METHOD_NAMES, type MethodName } from '../../core/truncation/reconstruction.ts';
import { count, positive, quantity } from '../arguments.ts';
import { addExternalFlags, EXTERNAL_HELP, type ExternalFlags, externalFrom, externalWords } from '../external-flags.ts';
import { say } from '../messages.ts';

interface Flags extends ExternalFlags {
  readonly method?: MethodName;
  readonly limit?: number;
  readonly runs?: number;
  readonly seed?: number;
  readonly minFrequency?: number;
  readonly maxFrequency?: number;
  readonly shrinkTime?: number;
  readonly out: string;
}

async function run(flags: Flags): Promise<void> {
  const [{ check }, { quoteWord }] = await Promise.all([
    import('../../scenarios/check/check.ts'),
    import('../../scenarios/external/words.ts'),
  ]);
  const { seed, properties, failure } = await check({
    method: flags.method,
    limitDb: flags.limit,
    runs: flags.runs,
    seed: flags.seed,
    minFrequencyHz: flags.minFrequency,
    maxFrequencyHz: flags.maxFrequency,
    shrinkTimeS: flags.shrinkTime,
    out: flags.out,
    external: await externalFrom(flags),
    onProgress: say,
  });
  const print = (line: string): boolean => process.stdout.write(`${line}\n`);
  for (const { claim, pass, runs, worst } of properties) {
    print(
      `${pass ? 'PASS' : 'FAIL'}: ${claim} (${pass ? `${runs} scenarios; ${worst}` : `scenario ${runs}`}; seed ${seed})`,
    );
  }
  if (!failure) return;
  print(failure.cause);
  print(`The smallest scenario found that fails so is in ${flags.out}. To replay it:`);
  print(`  roadfield validate ${[flags.out, ...externalWords(flags)].map(quoteWord).join(' ')}`);
  process.exitCode = failure.crashed ? 3 : 1;
}

export function register(program: Command): void {
  const frequency = (flag: string): ((text: string) => number) => positive(flag, 'frequency');
  const command = program
    .command('check')
    .summary('test a method on random scenarios, and shrink any failure')
    .description(
      "Test a method on random vehicles, frequencies and grounds in the paper's range. A failure is shrunk to a small scenario file that replays it.",
    )
    .addOption(new Option('--method <name>', 'our method to test (default: eqc)').choices(METHOD_NAMES))
    .option(
      '--limit <dB>',
      'the highest ENL that passes (default: eqc -55, imf -20, zp -8, external -30)',
      quantity('--limit', 'level'),
    )
    .option('--runs <n>', 'scenarios for each property (default: 10)', count('--runs'))
    .option('--seed <n>', 'another seed gives other scenarios (default: 1)', count('--seed', 0))
    .option('--min-frequency <f>', '(default: 100 MHz)', frequency('--min-frequency'))
    .option('--max-frequency <f>', '(default: 600 MHz)', frequency('--max-frequency'))
    .option('--shrink-time <time>', 'how long to shrink a failure (default: 1 min)', positive('--shrink-time', 'time'))
    .option('-o, --out <file>', 'where a failing scenario is written', 'roadfield-failure.yaml');
  addExternalFlags(command)
    .addHelpText(
      'after',
      `${EXTERNAL_HELP}

Examples:
  roadfield check --runs 50 --seed 7
  roadfield check --external "nf2ff {near} {far}" --limit -25`,
    )
    .action(run);
}
