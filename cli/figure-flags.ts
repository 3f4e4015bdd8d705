import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { InputError, within } from '../core/errors.ts';
import type { Box } from '../core/fields/box.ts';
import { parsePower } from '../core/power.ts';
import { parseQuantity } from '../core/units.ts';
import type { FiguresOptions, ReferenceAntenna } from '../measurements/figures/options.ts';
import { quantity } from './arguments.ts';
import { box } from './box-flag.ts';

type Stated = number | string;

export interface FigureFlags extends Pick<FiguresOptions, 'spec' | 'bands' | 'workbook' | 'junit'> {
  readonly inputPower?: number;
  readonly referenceScan?: readonly string[];
  readonly referenceEfficiency?: readonly Stated[];
  readonly referenceGain?: readonly Stated[];
  readonly referenceBox?: Box;
  readonly calibrationUncertainty?: number;
}

/** One level with or without its unit, or else the name of a table. */
function stated(flag: string, isEfficiency: boolean, text: string): Stated {
  const [, digits, unit = ''] = /^\s*([-+−]?[\d.,]+(?:e[-+]?\d+)?)\s*(%|dB[icd]*)?\s*$/i.exec(text) ?? [];
  if (digits === undefined) {
    if (existsSync(text)) return text;
    throw new InputError(`${flag}: "${text}" is neither a level in dB nor a file that exists`);
  }
  const value = within(flag, () => parseQuantity(digits, 'number'));
  if (!(isEfficiency ? /^(?:%|dB|)$/i : /^(?:dB(?:ic?|d)?|)$/i).test(unit))
    throw new InputError(`${flag}: "${text}" must be in ${isEfficiency ? 'dB or per cent' : 'dBi'}`);
  if (unit === '%' && !(value > 0)) throw new InputError(`${flag}: "${text}" must be more than 0 %`);
  return unit === '%' ? 10 * Math.log10(value / 100) : value + (/^dBd$/i.test(unit) ? 2.15 : 0);
}

const repeated =
  <T>(parse: (text: string) => T) =>
  (text: string, earlier: readonly T[] = []): T[] => [...earlier, parse(text)];

export function addFigureFlags(command: Command): Command {
  const calibration = [
    new Option('--input-power <P>', 'the power offered to the port, for a near field in V/m: 2.5mW, 4dBm').argParser(
      (text) => within('--input-power', () => parsePower(text)),
    ),
    new Option('--reference-scan <FILE>', 'a reference antenna in the same range; repeat it for one a band').argParser(
      repeated(String),
    ),
    new Option('--reference-efficiency <X>', 'its total efficiency in dB, or a table such as an MVG .ref').argParser(
      repeated((text) => stated('--reference-efficiency', true, text)),
    ),
    new Option('--reference-gain <X>', 'or its realised peak gain in dBi, or a table').argParser(
      repeated((text) => stated('--reference-gain', false, text)),
    ),
    new Option('--reference-box <X0,X1,Y0,Y1,Z0,Z1>', 'encloses it (default: chosen from the data)').argParser(
      box('--reference-box'),
    ),
    new Option('--calibration-uncertainty <DB>', "± at 95 %, added to every level's interval (default: 0)").argParser(
      quantity('--calibration-uncertainty', 'level'),
    ),
  ];
  const figures = [
    new Option('--spec <FILE>', 'grade against this specification (roadfield init --spec writes one)'),
    new Option('--bands <NAME,…>', "only these of the specification's bands").argParser((text) =>
      text.split(',').map((name) => name.trim()),
    ),
    new Option('--workbook <FILE>', 'write the figures as .xlsx (default: report.xlsx beside a report)'),
    new Option('--junit <FILE>', 'write the decisions as JUnit XML (default: junit.xml beside a report)'),
  ];
  for (const option of calibration) command.addOption(option.helpGroup('Calibration:'));
  for (const option of figures) command.addOption(option.helpGroup('Figures and limits:'));
  return command;
}

function referencesFrom(flags: FigureFlags): ReferenceAntenna[] | undefined {
  const { referenceScan: scans, referenceEfficiency: efficiencies, referenceGain: gains, referenceBox } = flags;
  if (efficiencies && gains) throw new InputError('give --reference-efficiency or --reference-gain, not both');
  const [flag, levels] = gains ? ['--reference-gain', gains] : ['--reference-efficiency', efficiencies];
  if (!scans && (levels || referenceBox))
    throw new InputError(`${levels ? flag : '--reference-box'} needs --reference-scan, the scan of that antenna`);
  if (!scans) return undefined;
  if (!levels) throw new InputError('--reference-scan needs --reference-efficiency or --reference-gain');
  if (levels.length !== scans.length && levels.length !== 1 && scans.length !== 1) {
    throw new InputError(
      `there are ${scans.length} of --reference-scan and ${levels.length} of ${flag}: give them in pairs`,
    );
  }
  return Array.from({ length: Math.max(scans.length, levels.length) }, (_, i) => ({
    scan: scans[i] ?? scans[0],
    [gains ? 'gain' : 'efficiency']: levels[i] ?? levels[0],
    box: referenceBox,
  }));
}

export function figuresFrom(flags: FigureFlags): FiguresOptions {
  const { spec, bands, workbook, junit, inputPower, calibrationUncertainty } = flags;
  return {
    spec,
    bands,
    workbook,
    junit,
    inputPowerW: inputPower,
    calibration95Db: calibrationUncertainty,
    reference: referencesFrom(flags),
  };
}
