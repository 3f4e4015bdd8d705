import type { Command } from 'commander';
import { InputError } from '../core/errors.ts';
import type { Vector3 } from '../core/fields/box.ts';
import type { SolverOptions } from '../fullwave/nec2c/run.ts';
import { AXES, type Axis, type BodySpec } from '../fullwave/specs.ts';
import { listItems, positive, quantity } from './arguments.ts';
import { say } from './messages.ts';

export interface BodyFlags {
  readonly body?: string;
  readonly bodyUnit?: number;
  readonly bodyUp?: Axis;
  readonly bodyNose?: Axis;
  readonly bodySkip?: readonly string[];
  readonly bodyAntenna?: Vector3;
  readonly bodyOffset?: Vector3;
  readonly bodyCell?: number;
  readonly nec2c?: string;
  readonly nec2cTimeLimit?: number;
}

const point =
  (flag: string) =>
  (text: string): Vector3 => {
    const parts = listItems(text).map(quantity(flag, 'length'));
    if (parts.length !== 3) throw new InputError(`${flag}: "${text}" must be three lengths, X,Y,Z`);
    return [parts[0], parts[1], parts[2]];
  };

const axis =
  (flag: string) =>
  (text: string): Axis => {
    const found = AXES.find((each) => each === text.trim().toLowerCase().replace(/^\+/, '').replace('−', '-'));
    if (!found) throw new InputError(`${flag}: "${text}" must be one of ${AXES.join(', ')}`);
    return found;
  };

const names = (text: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  ...text.split(',').filter((name) => name.trim()),
];

const unit = (text: string): number => positive('--body-unit', 'length')(/^\p{L}/u.test(text) ? `1 ${text}` : text);

export function addBodyFlags(command: Command): Command {
  return command
    .option('--body <file>', 'correct for coupling with this bare body: STL, OBJ or a NEC-2 deck, wheels at z = 0')
    .option('--body-unit <unit>', "the body file's unit of length, such as mm (default: m)", unit)
    .option('--body-up <axis>', "the body file's axis that points up, such as y or -z (default: z)", axis('--body-up'))
    .option('--body-nose <axis>', "the body file's axis that points to the nose (default: x)", axis('--body-nose'))
    .option('--body-skip <names>', 'parts of the body to leave out, such as glass,tyres,seats', names)
    .option('--body-offset <x,y,z>', 'move the body, once it is turned', point('--body-offset'))
    .option(
      '--body-antenna <x,y,z>',
      "the antenna's foot, wheels at z = 0 (default: found from the scan)",
      point('--body-antenna'),
    )
    .option(
      '--body-cell <length>',
      "the edge length of a surface's mesh (default: for the frequency)",
      positive('--body-cell', 'length'),
    )
    .option(
      '--nec2c <path>',
      'a nec2c to solve a deck in free space and over metal (default: ROADFIELD_NEC2C, or none)',
    )
    .option(
      '--nec2c-time-limit <time>',
      'stop the solver of a deck after this (default: 2 h)',
      positive('--nec2c-time-limit', 'time'),
    );
}

export function bodyFromFlags(flags: BodyFlags): { body: BodySpec; solver: SolverOptions } | undefined {
  const settings = {
    unit: flags.bodyUnit,
    up: flags.bodyUp,
    nose: flags.bodyNose,
    skip: flags.bodySkip,
    offset: flags.bodyOffset,
    antenna: flags.bodyAntenna,
    cellSize: flags.bodyCell,
  };
  if (flags.body === undefined) {
    const [stray] = Object.entries(settings).find(([, value]) => value !== undefined) ?? [];
    if (stray) throw new InputError(`--body-${stray.replace('Size', '')} and the body's other flags need --body`);
    return undefined;
  }
  return {
    body: { file: flags.body, ...settings },
    solver: { program: flags.nec2c, timeLimitS: flags.nec2cTimeLimit, onProgress: say },
  };
}
