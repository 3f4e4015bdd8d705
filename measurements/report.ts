// The report of a real measurement: there is no reference, so the error bars stand in for one.
import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, type Warning } from '../core/errors.ts';
import { describePose } from '../core/fields/pose.ts';
import { ABSORBER } from '../core/grounds/ground.ts';
import { groundName } from '../core/grounds/materials.ts';
import { PAPER_WINDOW } from '../core/metrics/enl.ts';
import { DEFAULT_TOLERANCE_DB } from '../core/metrics/trust.ts';
import { powerByOrder } from '../core/waves/expansion.ts';
import { loadBranding } from '../reports/branding.ts';
import { writeReport } from '../reports/write.ts';
import type { FigureSheet } from '../results/figures.ts';
import type { FrequencyOutcome, Outcome, Setup } from '../results/outcome.ts';
import { provenanceOf } from '../results/provenance.ts';
import { byFileName, figureInputs } from './figures/options.ts';
import { describeProbes } from './probes.ts';
import { reflecting, type Transformed, type TransformOptions } from './transform.ts';
import type { TransformFileOptions } from './transform-file-options.ts';

type Request = NonNullable<TransformFileOptions['report']>;

/** Refuses, before long work, a report that could not be written. */
export async function checkReport({ dir, ...settings }: Request): Promise<void> {
  if (existsSync(dir) && !statSync(dir).isDirectory()) throw new InputError(`${dir}: is a file, not a folder`);
  await loadBranding(settings);
}

function frequencyOutcome(result: Transformed, floor: string): FrequencyOutcome {
  const { near, reconstruction, ground, pattern, correction } = result;
  const { method, diagnostics, waves, unsound } = reconstruction;
  const over = (far = pattern): Map<string, typeof pattern> => new Map(ground ? [[ground.name, far]] : []);
  const free = ground ? reconstruction.pattern() : pattern;
  return {
    frequencyHz: near.frequencyHz,
    ...(near.port !== undefined && { port: near.port }),
    grounds: ground ? [{ ground, correctionSize: correction?.size }] : [],
    methods: [
      {
        method,
        floor,
        free,
        overGround: over(correction?.uncorrected),
        diagnostics,
        waves,
        modePower: powerByOrder(waves),
        radiated: reconstruction.radiated(),
        unsound,
      },
      ...(correction ? [{ method: `${method}+body`, floor, overGround: over(), unsound, body: correction.body }] : []),
    ],
  };
}

function bodyFileOf({ body }: TransformOptions): string | undefined {
  return typeof body === 'object' ? ('file' in body ? body.file : undefined) : body;
}

function setupOf(
  name: string,
  { near, scattered, reconstruction, wheelsZ }: Transformed,
  options: TransformOptions,
): Setup {
  const { thetaDeg } = near.grid;
  const thetaMaxDeg = thetaDeg[thetaDeg.length - 1];
  const lines = {
    'Near field': name,
    Samples: scattered && `${scattered.thetaDeg.length}, on no grid`,
    Pose: options.pose && describePose(options.pose),
    Probe: describeProbes(options),
    'Body model': options.body && basename(bodyFileOf(options) ?? 'a generated car'),
  };
  return {
    radiusM: near.radiusM,
    stepDeg: (thetaMaxDeg - thetaDeg[0]) / (thetaDeg.length - 1),
    thetaMaxDeg,
    vehicleBox: reconstruction.vehicleBox,
    wheelsZ,
    scale: 1,
    sourcePositions: [],
    details: Object.entries(lines).flatMap(([label, value]) => (value ? [{ label, value }] : [])),
  };
}

/** All that the report needs of one scan, as plain data. */
export interface ReportPart {
  readonly frequency: FrequencyOutcome;
  readonly setup: Setup;
}

export function reportPart(name: string, result: Transformed, options: TransformOptions): ReportPart {
  const floor = reflecting(options.floor);
  const frequency = frequencyOutcome(result, floor === undefined ? ABSORBER : groundName(floor));
  return { frequency, setup: setupOf(name, result, options) };
}

export const measurementName = (paths: readonly string[]): string => paths.map((path) => basename(path)).join(', ');

export async function reportMeasurement(
  paths: readonly string[],
  parts: readonly ReportPart[],
  warnings: readonly Warning[],
  options: TransformFileOptions & { readonly report: Request },
  figures?: FigureSheet,
): Promise<{ outcome: Outcome; files: string[]; warnings: readonly Warning[] }> {
  const {
    report: request,
    out: _out,
    workbook: _workbook,
    junit: _junit,
    solver: _solver,
    onProgress: _onProgress,
    stream: _stream,
    currents: _currents,
    huygens: _huygens,
    read,
    ...chosen
  } = options;
  const { dir, pdf, ...report } = request;
  const name = measurementName(paths);
  const [{ setup }] = parts;
  const inputs = [...paths, bodyFileOf(options), ...figureInputs(options)].flatMap((file) =>
    file ? [{ name: basename(file), path: file }] : [],
  );
  const settings = {
    nearField: name,
    ...read,
    method: 'eqc',
    ...chosen,
    ...byFileName(options),
    wheelsZ: setup.wheelsZ,
  };
  const outcome: Outcome = {
    name,
    reference: 'none',
    setup,
    window: PAPER_WINDOW,
    toleranceDb: -Math.abs(options.toleranceDb ?? DEFAULT_TOLERANCE_DB),
    results: [],
    frequencies: parts.map(({ frequency }) => frequency),
    budgets: [],
    ...(figures && { figures }),
    warnings,
    report,
    provenance: await provenanceOf(JSON.parse(JSON.stringify(settings)), inputs),
  };
  const written = await writeReport([outcome], dir, { pdf });
  return { outcome, files: [written.html, ...(written.pdf ? [written.pdf] : [])], warnings: written.warnings };
}
