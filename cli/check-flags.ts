import { type Command, Option } from 'commander';
import { InputError } from '../core/errors.ts';
import { type CheckSettings, REWIRINGS, type Restatement } from '../core/truncation/checks/settings.ts';
import { listItems, positive, quantity } from './arguments.ts';

/** The flags that the warnings on a scan advise, as commander gives them. */
export interface CheckFlags extends CheckSettings {
  readonly actualRadius?: number;
  readonly frequencyFactor?: number;
}

function factor(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InputError(`--frequency-factor: "${text}" must be a number over 0, such as 1e6`);
}

export function addCheckFlags(command: Command): Command {
  return command
    .optionsGroup('Putting a slip right:')
    .option(
      '--actual-radius <R>',
      "the range's radius, in place of the one that the file states",
      positive('--actual-radius', 'length'),
    )
    .option('--frequency-factor <X>', 'multiplies the frequencies that the file states: 1e6 if they are in MHz', factor)
    .addOption(
      new Option('--rewire <FAULT>', "undo swapped ports, Eφ's flipped sign or a clockwise turntable").choices(
        REWIRINGS,
      ),
    )
    .option('--drop-rows <THETA,…>', 'leave out the rows at these angles', (text: string) =>
      listItems(text).map(quantity('--drop-rows', 'angle')),
    )
    .option('--no-mend', "name a faulty probe's rows, but use them as measured");
}

export function checksFrom({
  actualRadius,
  frequencyFactor,
  rewire,
  dropRows,
  mend,
}: CheckFlags): CheckSettings & Restatement {
  return { actualRadiusM: actualRadius, frequencyFactor, rewire, dropRows, mend };
}
