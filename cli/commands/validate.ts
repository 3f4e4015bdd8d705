import type { Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import { quantity } from '../arguments.ts';
import { addExternalFlags, EXTERNAL_HELP, type ExternalFlags, externalFrom } from '../external-flags.ts';
import { say, warn } from '../messages.ts';
import { threadsFlag } from '../threads-flag.ts';

interface Flags extends ExternalFlags {
  readonly out: string;
  readonly pdf: boolean;
  readonly list?: boolean;
  readonly limit?: Readonly<Record<string, number>>;
  readonly baseline?: string;
  readonly baselineTolerance?: number;
}

function limit(text: string, earlier: Flags['limit']): Flags['limit'] {
  const [method, level, ...more] = text.split('=');
  if (!level || more.length > 0) throw new InputError(`--limit: write "${text}" as METHOD=DB, such as eqc=-40`);
  return { ...earlier, [method.trim()]: quantity('--limit', 'level')(level) };
}

async function list(): Promise<void> {
  const { listScenarios } = await import('../../scenarios/load/scenario.ts');
  for (const { name, description } of await listScenarios()) {
    process.stdout.write(`${name.padEnd(15)}${description.split(/(?<=\.) /)[0]}\n`);
  }
}

async function run(scenarios: string[], flags: Flags): Promise<void> {
  if (flags.baselineTolerance !== undefined && flags.baseline === undefined) {
    throw new InputError('--baseline-tolerance needs --baseline');
  }
  const [{ validate }, { renderSummary }] = await Promise.all([
    import('../../scenarios/validate.ts'),
    import('../../reports/terminal.ts'),
  ]);
  const { pass, outcomes, files, warnings } = await validate(scenarios, {
    out: flags.out,
    pdf: flags.pdf,
    limits: flags.limit,
    baseline: flags.baseline,
    baselineToleranceDb: flags.baselineTolerance,
    external: await externalFrom(flags),
    onProgress: say,
  });
  warn(warnings);
  for (const outcome of outcomes) process.stdout.write(`\n${renderSummary(outcome)}\n`);
  if (outcomes.length > 1) {
    const failed = outcomes.filter(({ results }) => results.some((row) => !row.pass)).length;
    process.stdout.write(`\n${pass ? 'None' : failed} of ${outcomes.length} scenarios failed.\n`);
  }
  const written = [files.pdf, files.html, files.results, files.junit].filter(Boolean);
  process.stdout.write(`\nFiles:\n${written.map((path) => `  ${path}\n`).join('')}`);
  process.exitCode = pass ? 0 : 1;
}

export function register(program: Command): void {
  const command = program
    .command('validate')
    .summary('grade the reconstruction against a reference, and write a report')
    .description(
      'Emulate a range, reconstruct the pattern over each ground, grade it against an independent reference, and write results.json, junit.xml, report.html and report.pdf.',
    )
    .argument('[scenarios...]', "YAML or JSON files, or built-ins' names (default: paper, the paper's experiment)")
    .option('-o, --out <dir>', 'the folder for the results', 'roadfield-report')
    .option('--no-pdf', 'write the report as HTML only')
    .addOption(threadsFlag())
    .option('--list', 'list the built-in scenarios')
    .option('--limit <method=dB>', "the highest ENL that passes, in place of the scenario's; may be repeated", limit)
    .option('--baseline <file>', 'fail where an ENL is worse than in this earlier results.json')
    .option(
      '--baseline-tolerance <dB>',
      'how much worse it may be (default: 0.5)',
      quantity('--baseline-tolerance', 'level'),
    );
  addExternalFlags(command)
    .addHelpText(
      'after',
      `${EXTERNAL_HELP}

Examples:
  roadfield validate
  roadfield validate car.yaml roof --out results --baseline accepted.json
  roadfield validate cloud --external "nf2ff {near} {far}" --limit external=-35`,
    )
    .action((scenarios: string[], flags: Flags) => (flags.list ? list() : run(scenarios, flags)));
}
