import type { Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import { listItems, quantity } from '../arguments.ts';
import { addFieldFlags, type FieldFlags, readOptions } from '../field-flags.ts';

const HELP = `
FILE is recognised by its content: the field table, TICRA .sph and .cut, Feko .ffe and .efe, CST .ffs and text,
HFSS .ffd, MVG .trx, NSI text or nec2c output, each also gzipped. The figures are of its first frequency or block.

Examples:
  roadfield info pattern.ffs --frequency 1.2GHz
  roadfield info pattern.csv --at 80,-10 --json`;

function direction(text: string): [number, number] {
  const angles = listItems(text);
  if (angles.length !== 2) throw new InputError(`--at: "${text}" must be θ and φ, as in 80,350`);
  const [theta, phi] = angles.map(quantity('--at', 'angle'));
  return [theta, phi];
}

export function register(program: Command): void {
  const command = program
    .command('info')
    .summary('say what a field file holds')
    .description('Say what a field file holds: format, frequencies, grid, peak directivity and beamwidths.')
    .argument('<FILE>', 'a field file')
    .option('--json', 'print JSON')
    .option('--at <THETA,PHI>', 'also give the field in this direction', direction)
    .addHelpText('after', HELP);
  addFieldFlags(command).action(async (path: string, flags: FieldFlags & { json?: boolean; at?: [number, number] }) => {
    const [{ describeFile }, { infoText }] = await Promise.all([
      import('../../formats/info.ts'),
      import('../info-text.ts'),
    ]);
    const info = await describeFile(path, { ...readOptions(flags), at: flags.at });
    process.stdout.write(`${flags.json ? JSON.stringify(info, null, 2) : infoText(info)}\n`);
  });
}
