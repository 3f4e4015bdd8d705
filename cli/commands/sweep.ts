import type { Command } from 'commander';
import type { SweepResult } from '../../campaigns/sweep.ts';
import { InputError } from '../../core/errors.ts';
import { count, positive } from '../arguments.ts';
import { endBy, onInterrupt } from '../interrupt.ts';
import { say, warn } from '../messages.ts';
import { ProgressBar } from '../progress-bar.ts';
import { hidingLogins, REDIS_HELP } from '../redis-flag.ts';
import { tuneThreads } from '../thread-tuning.ts';

interface Flags {
  readonly out: string;
  readonly pdf: boolean;
  readonly threads?: number;
  readonly redis?: string;
  readonly patience?: number;
}

function exitStatus({ pass, cases }: SweepResult): number {
  if (cases.every(({ badInput }) => badInput)) return 2;
  if (cases.some(({ error }) => error !== undefined)) return 3;
  return pass ? 0 : 1;
}

async function run(campaign: string, { patience, ...flags }: Flags): Promise<void> {
  if ([campaign, flags.out].some((word) => /^rediss?:/i.test(word)))
    throw new InputError('a Redis URL goes after --redis');
  if (patience !== undefined && flags.redis === undefined) throw new InputError('--patience needs --redis');
  const [{ sweep }, { renderCampaignSummary, campaignWarnings }, { printable }] = await Promise.all([
    import('../../campaigns/sweep.ts'),
    import('../../campaigns/summary.ts'),
    import('../../reports/text.ts'),
  ]);
  tuneThreads();
  const [bar, interrupt] = [new ProgressBar(), new AbortController()];
  const forget = onInterrupt((signal) => interrupt.abort(signal));
  let result: SweepResult;
  try {
    result = await sweep(campaign, {
      ...flags,
      patienceS: patience,
      signal: interrupt.signal,
      onProgress: (progress) => bar.update(progress),
      onMessage: (message) => bar.say(printable(message)),
    });
  } catch (error) {
    bar.end();
    if (!interrupt.signal.aborted) throw error;
    say('stopped. The finished cases are stored; run the same command to go on');
    endBy(interrupt.signal.reason);
    return;
  } finally {
    forget();
  }
  warn([...campaignWarnings(result), ...result.warnings]);
  const { pdf, html, results, csv } = result.files;
  const written = [pdf, html, results, csv].filter(Boolean).map((path) => `  ${path}\n`);
  process.stdout.write(`\n${renderCampaignSummary(result)}\n\nFiles:\n${written.join('')}`);
  process.exitCode = exitStatus(result);
}

export function register(program: Command): void {
  hidingLogins(program)
    .command('sweep')
    .summary('run a scenario over many frequencies and settings')
    .description(
      'Run a scenario for every combination of the values in a campaign file, and write results.json, results.csv and one report. Finished cases are kept in the folder, so the same command goes on where a stopped sweep left off.',
    )
    .argument('<campaign>', 'a YAML or JSON file, or the built-in "buyer"')
    .requiredOption('-o, --out <dir>', 'the folder for the results and the finished cases')
    .option('--no-pdf', 'write the report as HTML only')
    .option('--threads <count>', 'on this machine (default: one for each core)', count('--threads'))
    .option('--redis <url>', 'have the cases computed by "roadfield worker" on other machines')
    .option('--patience <time>', 'how long to wait for a lost Redis (default: 60 s)', positive('--patience', 'time'))
    .addHelpText(
      'after',
      `
A campaign file, in which any key of the scenario may vary:
  scenario: car.yaml
  vary:
    frequency: { from: 200 MHz, to: 600 MHz, count: 5 }
    range.thetaMax: [100, 110, 120]

The built-in "buyer" asks how far down the arch must reach, and how high the car
must stand, for -40 dB across the band.
${REDIS_HELP}

Exit status: 1 if a case missed a limit, 3 if a case could not be computed.

Examples:
  roadfield sweep buyer --out buyer-results
  roadfield sweep band.yaml --out band --redis redis://queue.example:6379`,
    )
    .action(run);
}
