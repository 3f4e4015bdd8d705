import type { Command } from 'commander';
import { addFieldFlags, type FieldFlags, readOptions } from '../field-flags.ts';
import { say } from '../messages.ts';

const HELP = `
IN is recognised by its content: the field table, TICRA .sph and .cut, Feko .ffe and .efe, CST .ffs and text,
HFSS .ffd, MVG .trx, NSI text or nec2c output, each also gzipped.

Examples:
  roadfield convert horn.cut horn.ffe --frequency 2.45GHz
  roadfield convert antenna.sph near.csv --radius 4m --step 2`;

export function register(program: Command): void {
  const command = program
    .command('convert')
    .summary('write a field file in another format')
    .description('Write a field file in another format, and say what had to be filled in or left out.')
    .argument('<IN>', 'a field file')
    .argument('<OUT>', 'ends in .csv, .sph, .cut, .ffe, .efe, .ffs or .ffd, and then .gz if you like')
    .addHelpText('after', HELP);
  addFieldFlags(command).action(async (input: string, output: string, flags: FieldFlags) => {
    const { convertFile } = await import('../../formats/convert.ts');
    await convertFile(input, output, readOptions(flags));
    say(`wrote ${output}`);
  });
}
