import { type Command, Option } from 'commander';
import { InputError } from '../core/errors.ts';
import type { ReadOptions } from '../formats/options.ts';
import { count, listItems, positive } from './arguments.ts';
import { warn } from './messages.ts';

/** The flags of every command that reads a field, as commander gives them. */
export interface FieldFlags {
  readonly frequency?: number;
  readonly frequencies?: number[];
  readonly block?: number;
  readonly port?: string;
  readonly radius?: number;
  readonly kind?: ReadOptions['kind'];
  readonly timeConvention?: ReadOptions['timeConvention'];
  readonly negativeTheta?: ReadOptions['negativeTheta'];
  readonly step?: number;
}

function timeConvention(text: string): ReadOptions['timeConvention'] {
  const match = /^(?:e(?:xp)?\^?\(?)?([+\-−]?)[ij](?:w|ω|omega)t\)?$/i.exec(text.replace(/\s/g, ''));
  if (!match) throw new InputError(`--time-convention: "${text}" must be +jwt or -iwt`);
  return match[1] === '' || match[1] === '+' ? '+jwt' : '-iwt';
}

const frequencyList = (text: string): number[] => listItems(text).map(positive('--frequencies', 'frequency'));

/** Adds the flags that say what a file does not, or pick a part of it. */
export function addFieldFlags(command: Command): Command {
  const options = [
    new Option('--frequency <F>', 'the frequency to pick, or that of a file that states none').argParser(
      positive('--frequency', 'frequency'),
    ),
    new Option('--frequencies <F1,F2,…>', 'one for each block of a file that states none').argParser(frequencyList),
    new Option('--block <N>', 'the block to pick, counted from 1').argParser(count('--block')),
    new Option('--port <NAME>', 'the antenna to pick, from a table with a port column'),
    new Option('--radius <R>', 'the radius of a near field; for a .sph, where to compute one').argParser(
      positive('--radius', 'length'),
    ),
    new Option('--kind <KIND>', 'for a file that states none, or holds both').choices(['near-field', 'far-field']),
    new Option('--time-convention <T>', "the file's time factor: +jwt (default) or -iwt").argParser(timeConvention),
    new Option('--negative-theta <RULE>', "components at θ < 0 (default: the format's rule)").choices([
      'continuous',
      'folded',
    ]),
    new Option('--step <ANGLE>', 'the step at which a .sph is sampled (default: 1°)').argParser(
      positive('--step', 'angle'),
    ),
  ];
  for (const option of options) command.addOption(option.helpGroup('Reading a field:'));
  return command;
}

/** The flags as options for `readFields`. Its warnings go to standard error. */
export function readOptions(flags: FieldFlags): ReadOptions {
  return {
    frequencyHz: flags.frequency,
    frequenciesHz: flags.frequencies,
    block: flags.block,
    port: flags.port,
    radiusM: flags.radius,
    ...(flags.kind && { kind: flags.kind }),
    timeConvention: flags.timeConvention,
    negativeTheta: flags.negativeTheta,
    stepDeg: flags.step,
    onWarning: (warning) => warn([warning]),
  };
}
