// The report of a real measurement: there is no reference, so the error bars stand in for one.
import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, type Warning } from '../core/errors.ts';
import { ABSORBER } from '../core/grounds/ground.ts';
import { groundName } from '../core/grounds/materials.ts';
import { PAPER_WINDOW } from '../core/metrics/enl.ts';
import { DEFAULT_TOLERANCE_DB } from '../core/metrics/trust.ts';
import { powerByOrder } from '../core/waves/expansion.ts';
import { describeProbe } from '../emulator/probe.ts';
import { loadBranding } from '../reports/branding.ts';
import { writeReport } from '../reports/write.ts';
import type { FigureSheet } from '../results/figures.ts';
import type { FrequencyOutcome, Outcome, Setup } from '../results/outcome.ts';
import { provenanceOf } from '../results/provenance.ts';
import { byFileName, figureInputs } from './figures/options.ts';
import { reflecting, type Transformed } from './transform.ts';
import type { TransformFileOptions } from './transform-file.ts';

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
        modePower: powerByOrder(waves),
        radiated: reconstruction.radiated(),
        unsound,
      },
      ...(correction ? [{ method: `${method}+body`, floor, overGround: over(), unsound }] : []),
    ],
  };
}

function bodyFileOf({ body }: TransformFileOptions): string | undefined {
  return typeof body === 'object' ? ('file' in body ? body.file : undefined) : body;
}

function setupOf(name: string, { near, reconstruction, wheelsZ }: Transformed, options: TransformFileOptions): Setup {
  const { thetaDeg } = near.grid;
  const thetaMaxDeg = thetaDeg[thetaDeg.length - 1];
  const lines = {
    'Near field': name,
    Probe: options.probe && describeProbe(options.probe),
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

export async function reportMeasurement(
  paths: readonly string[],
  results: readonly Transformed[],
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
    read,
    ...chosen
  } = options;
  const { dir, pdf, ...report } = request;
  const floor = reflecting(options.floor);
  const name = paths.map((path) => basename(path)).join(', ');
  const setup = setupOf(name, results[0], options);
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
    frequencies: results.map((result) => frequencyOutcome(result, floor === undefined ? ABSORBER : groundName(floor))),
    budgets: [],
    ...(figures && { figures }),
    warnings,
    report,
    provenance: await provenanceOf(JSON.parse(JSON.stringify(settings)), inputs),
  };
  const written = await writeReport([outcome], dir, { pdf });
  return { outcome, files: [written.html, ...(written.pdf ? [written.pdf] : [])], warnings: written.warnings };
}
