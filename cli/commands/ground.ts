import type { Command } from 'commander';
import { quantity } from '../arguments.ts';
import { addFieldFlags, type FieldFlags, readOptions } from '../field-flags.ts';
import { GROUND_HELP, ground } from '../ground-flags.ts';
import { say, warn } from '../messages.ts';

interface Flags extends FieldFlags {
  readonly ground: string;
  readonly wheelsZ: number;
  readonly out: string;
}

const HELP = `${GROUND_HELP}

Example:
  roadfield ground far.csv --ground asphalt --wheels-z=-0.4 --out road.csv`;

export function register(program: Command): void {
  const command = program
    .command('ground')
    .summary('put a free-space pattern over a ground')
    .description('Apply image theory to a free-space pattern, and write the pattern over that ground for θ 0–90°.')
    .argument('<FAR>', 'a far-field file, or spherical waves')
    .requiredOption('--ground <G>', 'the ground', ground('--ground'))
    .requiredOption('--wheels-z <Z>', "its height from the pattern's phase centre", quantity('--wheels-z', 'length'))
    .requiredOption('-o, --out <FILE>', 'the result, in the format that its ending names')
    .addHelpText('after', HELP);
  addFieldFlags(command).action(async (input: string, flags: Flags) => {
    const { groundFile } = await import('../../measurements/ground-file.ts');
    warn(
      await groundFile(input, flags.out, { ground: flags.ground, wheelsZ: flags.wheelsZ, read: readOptions(flags) }),
    );
    say(`wrote ${flags.out}`);
  });
}
