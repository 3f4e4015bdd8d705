import { InputError, type Warning, within } from '../../core/errors.ts';
import { FIGURE_KINDS, figureTitle } from '../../core/metrics/figures/figure.ts';
import { formatFrequency } from '../../core/units.ts';
import { checkOutput } from '../../formats/output.ts';
import { listed } from '../../formats/selection.ts';
import { suggestion } from '../../formats/settings/suggestion.ts';
import type { Specification } from '../../formats/specification.ts';
import { isInBand } from '../../results/conformity.ts';
import type { Calibration } from '../../results/figures.ts';
import { wheelsOf } from '../transform.ts';
import { type CalibrationOptions, calibrate } from './calibration.ts';
import { type FiguresOptions, figureInputs, referencesOf, type ScanHead } from './options.ts';

/** All that the figures need beside the transforms. It is plain JSON. */
export interface FiguresPlan {
  readonly calibrations: readonly Calibration[];
  readonly calibration95Db?: number;
  /** With only the bands that are to be graded. */
  readonly specification?: Specification;
  readonly omittedBands: readonly string[];
  readonly warnings: readonly Warning[];
}

/** Refuses, before long work, a workbook or JUnit file that could not be written. `others` are the job's other files. */
export function checkFigureOutputs(options: FiguresOptions, others: readonly string[]): void {
  const { workbook, junit, spec, bands } = options;
  if (spec === undefined && (junit !== undefined || bands))
    throw new InputError(`${bands ? '--bands' : '--junit'} needs --spec`);
  if (workbook !== undefined && !/\.xlsx$/i.test(workbook))
    throw new InputError(`${workbook}: a workbook's name ends in .xlsx`);
  for (const path of [workbook, junit])
    if (path !== undefined) checkOutput(path, [...others, ...figureInputs(options)]);
}

function checkGradable({ bands }: Specification, heads: readonly ScanHead[], options: CalibrationOptions): void {
  const measured = bands.flatMap((band) => {
    const inBand = heads.filter((head) => isInBand(band, head.frequencyHz));
    return inBand.length > 0 ? band.limits.map((limit) => ({ ...limit, inBand })) : [];
  });
  if (measured.length === 0) {
    const frequencies = listed(heads.map((head) => formatFrequency(head.frequencyHz)));
    throw new InputError(
      `none of the bands ${listed(bands.map((band) => `"${band.name}"`))} holds a frequency of the scan: ${frequencies}`,
    );
  }
  if (!measured.some(({ ports, inBand }) => !ports || inBand.some(({ port = '' }) => ports.includes(port)))) {
    const own = heads.flatMap(({ port }) => port ?? []);
    throw new InputError(
      `it is for the ports ${listed(measured.flatMap(({ ports = [] }) => ports))}, and the scan ${own.length > 0 ? `has ${listed(own)}` : 'names no port: leave out "ports", or give the table a port column'}`,
    );
  }
  const level = measured.find(({ request }) => FIGURE_KINDS[request.figure].level);
  if (level && options.inputPowerW === undefined && referencesOf(options).length === 0) {
    throw new InputError(`"${figureTitle(level.request)}" needs a calibration: give --input-power or --reference-scan`);
  }
  const ground = measured.find(({ request }) => request.ground)?.request.ground;
  if (ground) wheelsOf(heads[0], { ...options, ground });
}

async function specificationOf(
  path: string,
  heads: readonly ScanHead[],
  options: CalibrationOptions,
): Promise<Pick<FiguresPlan, 'specification' | 'omittedBands'>> {
  const { readSpecification } = await import('../../formats/specification.ts');
  const whole = readSpecification(path);
  const names = whole.bands.map((band) => band.name);
  // PowerShell hands a list over with blanks for its commas.
  const wanted =
    options.bands?.flatMap((name) =>
      names.includes(name) || !name.split(' ').every((word) => names.includes(word)) ? name : name.split(' '),
    ) ?? names;
  const specification = { ...whole, bands: whole.bands.filter((band) => wanted.includes(band.name)) };
  within(path, () => {
    const unknown = wanted.find((name) => !names.includes(name));
    if (unknown !== undefined) throw new InputError(`it has no band "${unknown}"; ${suggestion(unknown, names)}`);
    checkGradable(specification, heads, options);
  });
  return { specification, omittedBands: names.filter((name) => !wanted.includes(name)) };
}

/** Files of two ports may round one frequency differently, and then no figure of both can be given there. */
function unpaired(heads: readonly ScanHead[]): Warning[] {
  const sorted = heads.toSorted((a, b) => a.frequencyHz - b.frequencyHz);
  const at = sorted.findIndex(({ frequencyHz, port }, i) => {
    const gap = i > 0 && port !== sorted[i - 1].port ? frequencyHz / sorted[i - 1].frequencyHz - 1 : 0;
    return gap > 0 && gap <= 1e-5;
  });
  if (at < 0) return [];
  const [first, second] = [sorted[at - 1], sorted[at]].map(
    ({ port, frequencyHz }) => `port ${port} is at ${frequencyHz} Hz`,
  );
  return [
    { code: 'ports-unpaired', message: `${first} and ${second}: ports are correlated only at the very same frequency` },
  ];
}

/** Reads the specification and the reference antennas. Undefined where one uncalibrated antenna asks for no figures. */
export async function planFigures(
  heads: readonly ScanHead[],
  options: CalibrationOptions,
): Promise<FiguresPlan | undefined> {
  const { spec, workbook, calibration95Db } = options;
  const graded = spec === undefined ? { omittedBands: [] } : await specificationOf(spec, heads, options);
  const { calibrations, warnings } = await calibrate(heads, options);
  const severalPorts = new Set(heads.map(({ port }) => port)).size > 1;
  if (calibrations.length === 0 && spec === undefined && workbook === undefined && !severalPorts) return undefined;
  return { ...graded, calibrations, calibration95Db, warnings: [...warnings, ...unpaired(heads)] };
}

/** The part of a plan that one frequency needs. */
export function planAt(plan: FiguresPlan, frequencyHz: number): FiguresPlan {
  const { specification } = plan;
  const bands = specification?.bands.filter((band) => isInBand(band, frequencyHz)) ?? [];
  return {
    calibrations: plan.calibrations.filter((each) => each.frequencyHz === frequencyHz),
    specification: specification && { ...specification, bands },
    omittedBands: [],
    warnings: [],
  };
}

export function calibrationOf(plan: FiguresPlan | undefined, { frequencyHz, port }: ScanHead): Calibration | undefined {
  const own = plan?.calibrations.find((each) => each.frequencyHz === frequencyHz && each.port === port);
  if (!own && plan?.calibrations.length)
    throw new Error(`no calibration was planned for ${formatFrequency(frequencyHz)}`);
  return own;
}

/** The scan in V/m for the power that its metadata then state; as it was, if there is no calibration. */
export function calibrated<Near extends ScanHead & { readonly values: Float64Array }>(
  near: Near,
  plan?: FiguresPlan,
): Near {
  const calibration = calibrationOf(plan, near);
  if (!calibration) return near;
  const factor = 10 ** (calibration.correctionDb.value / 20);
  const { level: _relative, ...metadata } = near.metadata ?? {};
  return {
    ...near,
    values: factor === 1 ? near.values : near.values.map((value) => value * factor),
    metadata: { ...metadata, input_power_w: String(calibration.inputPowerW) },
  };
}
