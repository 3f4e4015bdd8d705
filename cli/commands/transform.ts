import { type Command, Option } from 'commander';
import { InputError, within } from '../../core/errors.ts';
import type { Box } from '../../core/fields/box.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { METHOD_NAMES, type MethodName, type MethodSettings } from '../../core/truncation/reconstruction.ts';
import type { CurrentsOptions } from '../../measurements/currents/options.ts';
import { count, positive, quantity } from '../arguments.ts';
import { addBodyFlags, type BodyFlags, bodyFromFlags } from '../body-flags.ts';
import { box } from '../box-flag.ts';
import { addCheckFlags, type CheckFlags, checksFrom } from '../check-flags.ts';
import { addCurrentsFlags } from '../currents-flags.ts';
import { addFieldFlags, type FieldFlags, readOptions } from '../field-flags.ts';
import { addFigureFlags, type FigureFlags, figuresFrom } from '../figure-flags.ts';
import { GROUND_HELP, ground } from '../ground-flags.ts';
import { say, warn } from '../messages.ts';
import { addReportFlags, type ReportFlags, reportFrom } from '../report-flags.ts';
import { addScanFlags, type ScanFlags, scanFromFlags } from '../scan-flags.ts';
import { threadsFlag } from '../threads-flag.ts';

interface Flags
  extends FieldFlags,
    BodyFlags,
    CheckFlags,
    CurrentsOptions,
    FigureFlags,
    ReportFlags,
    ScanFlags,
    Omit<MethodSettings, 'ridgeDb'> {
  readonly out?: string;
  readonly outStep?: number;
  readonly method: MethodName;
  readonly vehicleBox?: Box;
  readonly ground?: string;
  readonly floor?: string;
  readonly wheelsZ?: number;
  readonly tolerance?: number;
  readonly json?: boolean;
  readonly ridge?: number;
}

const HELP = `${GROUND_HELP}

Examples:
  roadfield transform near.csv --out far.csv
  roadfield transform near.csv --vehicle-box=-2.25,2.25,-0.9,0.9,-0.2,1 --ground asphalt --wheels-z=-0.4 --out road.csv
  roadfield transform near.csv --floor pec --ground asphalt --wheels-z=0 --report road
  roadfield transform near.csv --reference-scan dipole.csv --reference-efficiency dipole.ref --spec spec.yaml --report road`;

/** Refuses a step that makes no grid, or too large a one, before the scan is read. */
function outStep(text: string): number {
  const stepDeg = positive('--out-step', 'angle')(text);
  within('--out-step', () => regularGrid(stepDeg));
  return stepDeg;
}

function checkOverrides(flags: Flags): void {
  const users = { order: ['zp', 'imf'], iterations: ['imf'], ridge: ['eqc'], hull: ['eqc'] };
  for (const [flag, methods] of Object.entries(users)) {
    if (flags[flag as keyof typeof users] === undefined || methods.includes(flags.method)) continue;
    throw new InputError(`--${flag} is for --method ${methods.join(' or ')}, not ${flags.method}`);
  }
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const { out, method, vehicleBox, floor, wheelsZ, order, iterations, hull } = flags;
  const report = reportFrom(flags);
  if (out === undefined && !report && !flags.workbook && !flags.currents && !flags.huygens && !flags.spec)
    throw new InputError('say where the result goes: --out FILE, --report DIR or both');
  checkOverrides(flags);
  const [{ transformFile }, { summaryText }, { figuresJson, figuresText }, { transformProgress }] = await Promise.all([
    import('../../measurements/transform-file.ts'),
    import('../transform-text.ts'),
    import('../figures-text.ts'),
    import('../transform-progress.ts'),
  ]);
  const { end, ...progress } = transformProgress();
  const { summaries, failures, figures, files, warnings } = await transformFile(paths, {
    ...{ out, report, method, vehicleBox, floor, wheelsZ, order, iterations, hull },
    ...bodyFromFlags(flags),
    ...checksFrom(flags),
    ...figuresFrom(flags),
    currents: flags.currents,
    huygens: flags.huygens,
    ground: flags.ground,
    ridgeDb: flags.ridge,
    stepDeg: flags.outStep,
    toleranceDb: flags.tolerance,
    ...scanFromFlags(flags),
    read: readOptions(flags),
    stream: true,
    ...progress,
  }).finally(end);
  warn(warnings);
  const over = summaries[0].ground ?? undefined;
  const text = flags.json
    ? `${JSON.stringify({ results: summaries, ...(figures && figuresJson(figures, over)), failures, warnings }, null, 2)}\n`
    : summaries.map(summaryText).join('') + (figures ? figuresText(figures, over) : '');
  process.stdout.write(text);
  for (const file of files) say(`wrote ${file}`);
  if (figures?.conformity && figures.conformity.decision !== 'pass') process.exitCode = 1;
  if (failures.length === 0) return;
  say(`roadfield: ${failures.length} of ${failures.length + summaries.length} scans could not be transformed`);
  process.exitCode = failures.every(({ badInput }) => badInput) ? 2 : 3;
}

export function register(program: Command): void {
  const command = program
    .command('transform')
    .summary('turn a truncated near field into a pattern, in free space or over a ground')
    .description(
      'Reconstruct the far field from a spherical near field: θ 0–180° in free space, or 0–90° over a ground, with the phase referred to the centre of the range. With eqc each direction has an error bar, error95, and over a ground total95, which includes coupling.',
    )
    .argument('<NEAR...>', 'a near-field file, or one for each antenna')
    .option('-o, --out <FILE>', 'the pattern, in the format that its ending names')
    .addOption(
      new Option('--method <METHOD>', 'zero padding, modal filtering or equivalent currents')
        .choices(METHOD_NAMES)
        .default('eqc'),
    )
    .option(
      '--vehicle-box <X0,X1,Y0,Y1,Z0,Z1>',
      'encloses every radiating part (default: chosen from the data)',
      box('--vehicle-box'),
    )
    .option('--ground <G>', 'what to predict for (default: free space)', ground('--ground'))
    .option('--floor <G>', 'what was measured over (default: absorber)', ground('--floor', /^absorber$/i))
    .option(
      '--wheels-z <Z>',
      'the height of the wheels, and so of the ground and floor',
      quantity('--wheels-z', 'length'),
    )
    .option('--out-step <ANGLE>', "the pattern's step (default: the near field's)", outStep)
    .option(
      '--tolerance <DB>',
      'the error, from the peak, that is still trusted (default: -30)',
      quantity('--tolerance', 'level'),
    )
    .addOption(threadsFlag())
    .option('--json', 'print what was chosen, and the warnings, as JSON')
    .addHelpText('after', HELP);
  command
    .optionsGroup('Overriding what a method chooses:')
    .option('--order <N>', 'zp, imf: the highest order', count('--order'))
    .option('--iterations <K>', 'imf: the number of steps', count('--iterations'))
    .option(
      '--ridge <DB>',
      'eqc: the regularisation, from the largest squared singular value',
      quantity('--ridge', 'level'),
    )
    .addOption(new Option('--hull <HULL>', 'eqc: where the currents lie').choices(['auto', 'cylinder', 'box']));
  addScanFlags(command);
  addCheckFlags(command);
  addCurrentsFlags(addBodyFlags(command.optionsGroup('Coupling correction:')));
  addFieldFlags(addReportFlags(addFigureFlags(command)))
    .optionsGroup('Options:')
    .action(run);
}
