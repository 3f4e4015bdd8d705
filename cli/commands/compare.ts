import type { Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import type { ThetaWindow } from '../../core/metrics/enl.ts';
import { formatFrequency } from '../../core/units.ts';
import { quantity } from '../arguments.ts';
import { addFieldFlags, type FieldFlags, readOptions } from '../field-flags.ts';
import { warn } from '../messages.ts';

interface Flags extends FieldFlags {
  readonly theta?: ThetaWindow;
  readonly limit?: number;
  readonly json?: boolean;
}

const HELP = `
enlDb compares the azimuth cuts averaged over the window, and does not see phase. enlComplexDb compares the complex
vectors, sample by sample. With several frequencies, the top-level figures of --json are the worst.

Example:
  roadfield compare reference.csv road.csv --theta 70:90 --limit=-30`;

function window(text: string): ThetaWindow {
  const ends = text.split(':');
  const [from, to] = ends.length === 2 ? ends.map(quantity('--theta', 'angle')) : [];
  if (from >= 0 && from <= to && to <= 180) return [from, to];
  throw new InputError(`--theta: "${text}" must be FROM:TO, rising and within 0–180°, such as 70:90`);
}

async function run(reference: string, test: string, flags: Flags): Promise<void> {
  const { compareFiles } = await import('../../measurements/compare-files.ts');
  const { theta = [70, 90], limit = Number.POSITIVE_INFINITY } = flags;
  const { warnings, ...result } = await compareFiles(reference, test, { window: theta, read: readOptions(flags) });
  const { enlDb, enlComplexDb, frequencies } = result;
  warn(warnings);
  const lines = frequencies.map((row) => {
    const place = `${row.port ? `port ${row.port}, ` : ''}${row.frequencyHz ? `${formatFrequency(row.frequencyHz)}, ` : ''}θ ${theta.join('–')}°`;
    const verdict = row.enlDb > limit ? `, over the limit of ${limit} dB` : '';
    return `${place}: ENL ${row.enlDb.toFixed(2)} dB${verdict}; complex ENL ${row.enlComplexDb.toFixed(2)} dB`;
  });
  const json = JSON.stringify(frequencies.length > 1 ? result : { enlDb, enlComplexDb }, null, 2);
  process.stdout.write(`${flags.json ? json : lines.join('\n')}\n`);
  process.exitCode = enlDb > limit ? 1 : 0;
}

export function register(program: Command): void {
  const command = program
    .command('compare')
    .summary('give the equivalent noise level of one pattern against another')
    .description("Give both equivalent noise levels of TEST against REFERENCE, in dB from the reference's peak.")
    .argument('<REFERENCE>', 'a field file')
    .argument('<TEST>', "a field file that holds the reference's directions in the window")
    .option('--theta <FROM:TO>', 'the window, both ends included (default: 70:90)', window)
    .option('--limit <DB>', 'exit with 1 if enlDb is higher than this', quantity('--limit', 'level'))
    .option('--json', 'print JSON')
    .addHelpText('after', HELP);
  addFieldFlags(command).action(run);
}
