import type { Command } from 'commander';
import { InputError } from '../core/errors.ts';
import type { ExternalTransform } from '../scenarios/external/transform.ts';
import { positive } from './arguments.ts';

export interface ExternalFlags {
  readonly external?: string;
  readonly nearFormat?: string;
  readonly farFormat?: string;
  readonly appliesGround?: boolean;
  readonly timeLimit?: number;
}

export const EXTERNAL_HELP = `
The command of --external runs without a shell. {near} is the file that it reads, and {far} the
pattern that it writes, with the phase referred to the centre of the range. It may also use
{frequency} (Hz), {radius}, {box}, {wheelsZ} (m) and {floor}. With {ground}, or {permittivity}
and {conductivity}, it runs once for each ground and applies that ground itself.`;

/** The flags that grade another program. */
export function addExternalFlags(command: Command): Command {
  return command
    .option('--external <command>', 'grade this program as the method "external", such as "nf2ff {near} {far}"')
    .option('--near-format <ending>', 'the format of the file that the program reads (default: csv)')
    .option('--far-format <ending>', 'the ending of the file that the program writes (default: csv)')
    .option('--applies-ground', 'the program writes the pattern over the ground, not in free space')
    .option('--time-limit <time>', 'for each run of the program (default: 10 min)', positive('--time-limit', 'time'));
}

export async function externalFrom(flags: ExternalFlags): Promise<ExternalTransform | undefined> {
  const { external, nearFormat, farFormat, appliesGround, timeLimit } = flags;
  if (external === undefined) {
    if ([nearFormat, farFormat, appliesGround, timeLimit].every((flag) => flag === undefined)) return undefined;
    throw new InputError('--near-format, --far-format, --applies-ground and --time-limit need --external');
  }
  const { externalCommand } = await import('../scenarios/external/command.ts');
  return externalCommand(external, { nearFormat, farFormat, appliesGround, timeLimitS: timeLimit });
}

/** The same flags as words, for a command that replays a failure. */
export function externalWords({ external, nearFormat, farFormat, appliesGround, timeLimit }: ExternalFlags): string[] {
  const valued = { external, 'near-format': nearFormat, 'far-format': farFormat, 'time-limit': timeLimit };
  return [
    ...Object.entries(valued).flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}`, String(value)])),
    ...(appliesGround ? ['--applies-ground'] : []),
  ];
}
