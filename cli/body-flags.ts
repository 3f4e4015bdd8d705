import type { Command } from 'commander';
import { InputError } from '../core/errors.ts';
import type { Vector3 } from '../core/fields/box.ts';
import type { SolverOptions } from '../fullwave/nec2c/run.ts';
import type { BodySpec } from '../fullwave/specs.ts';
import { positive, quantity } from './arguments.ts';
import { say } from './messages.ts';

export interface BodyFlags {
  readonly body?: string;
  readonly bodyUnit?: number;
  readonly bodyOffset?: Vector3;
  readonly bodyCell?: number;
  readonly nec2c?: string;
  readonly nec2cTimeLimit?: number;
}

function offset(text: string): Vector3 {
  const parts = text.split(',').map(quantity('--body-offset', 'length'));
  if (parts.length !== 3) throw new InputError(`--body-offset: "${text}" must be three lengths, X,Y,Z`);
  return [parts[0], parts[1], parts[2]];
}

const unit = (text: string): number => positive('--body-unit', 'length')(/^\p{L}/u.test(text) ? `1 ${text}` : text);

export function addBodyFlags(command: Command): Command {
  return command
    .option('--body <file>', 'correct for coupling with this bare body: a NEC-2 deck or an STL, wheels at z = 0')
    .option('--body-unit <unit>', "the body file's unit of length, such as mm (default: m)", unit)
    .option('--body-offset <x,y,z>', 'move the body', offset)
    .option(
      '--body-cell <length>',
      "an STL's grid size (default: for the frequency)",
      positive('--body-cell', 'length'),
    )
    .option('--nec2c <path>', 'the solver for --body (default: ROADFIELD_NEC2C, or nec2c on PATH)')
    .option(
      '--nec2c-time-limit <time>',
      'stop the solver after this (default: 2 h)',
      positive('--nec2c-time-limit', 'time'),
    );
}

export function bodyFromFlags(flags: BodyFlags): { body: BodySpec; solver: SolverOptions } | undefined {
  const { body: file, bodyUnit, bodyOffset, bodyCell } = flags;
  if (file === undefined) {
    if (bodyUnit || bodyOffset || bodyCell)
      throw new InputError('--body-unit, --body-offset and --body-cell need --body');
    return undefined;
  }
  return {
    body: { file, unit: bodyUnit, offset: bodyOffset, cellSize: bodyCell },
    solver: { program: flags.nec2c, timeLimitS: flags.nec2cTimeLimit, onProgress: say },
  };
}
