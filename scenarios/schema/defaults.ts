import { ABSORBER } from '../../core/grounds/ground.ts';
import { PAPER_WINDOW, validityWindow } from '../../core/metrics/enl.ts';
import { DEFAULT_TOLERANCE_DB } from '../../core/metrics/trust.ts';
import { METHOD_NAMES } from '../../core/truncation/reconstruction.ts';
import { FREE } from './ground.ts';
import { type ScenarioMethod, WITH_BODY } from './methods.ts';
import { PAPER_RANGE, PAPER_WHEELS_Z, PRESETS } from './range.ts';
import { locateReportFiles } from './report.ts';
import { needsCurrents } from './sampling.ts';
import type { Scenario, WrittenScenario } from './scenario.ts';

const KEPT_AS_WRITTEN = ['sources', 'fullWave', 'probe', 'arch', 'impairments', 'budget', 'calibration', 'report'];

function rangeOf({ range = {}, frequency, nearField }: WrittenScenario): Scenario['range'] {
  const preset = range.preset && PRESETS[range.preset].geometry(Math.max(...frequency));
  const given = Object.entries(range).filter(([, value]) => value !== undefined);
  return { ...(preset ?? (nearField ? {} : PAPER_RANGE)), ...Object.fromEntries(given) };
}

/** Fills in every default that needs no file. */
export function completed(
  written: WrittenScenario,
  data: Readonly<Record<string, unknown>>,
  name: string,
  folder: string,
): Scenario {
  const { $schema: _schema, formatVersion: _version, vehicle = {}, window, references = {}, ...rest } = written;
  const range = rangeOf(written);
  const floor = written.floor ?? [ABSORBER];
  const referenced = Object.keys(references).filter((key) => key !== FREE);
  const methods: ScenarioMethod[] = floor.includes(ABSORBER) && !needsCurrents(written) ? [...METHOD_NAMES] : ['eqc'];
  return {
    ...rest,
    ...(written.references && { references }),
    name: written.name ?? name,
    folder,
    scale: written.scale ?? 1,
    range,
    vehicle: { ...vehicle, wheelsZ: vehicle.wheelsZ ?? PAPER_WHEELS_Z, lift: vehicle.lift ?? 0 },
    floor,
    grounds: written.grounds ?? (referenced.length > 0 ? referenced : ['asphalt']),
    assumed: written.assumed ?? [],
    seed: written.seed ?? 1,
    methods: written.methods ?? (vehicle.body ? [...methods, WITH_BODY] : methods),
    settings: written.settings ?? {},
    limits: written.limits ?? {},
    window: window === 'validity' ? validityWindow(range.thetaMax ?? PAPER_RANGE.thetaMax) : (window ?? PAPER_WINDOW),
    tolerance: written.tolerance ?? DEFAULT_TOLERANCE_DB,
    report: locateReportFiles(written.report ?? {}, folder),
    asWritten: Object.fromEntries(KEPT_AS_WRITTEN.filter((key) => data[key]).map((key) => [key, data[key]])),
  };
}

/** The scenario as a document again, with its defaults written out. */
export function asDocument({ folder: _folder, report: _report, asWritten, ...keys }: Scenario): unknown {
  const isEmpty = (value: unknown): boolean => typeof value === 'object' && Object.keys(value ?? {}).length === 0;
  return Object.fromEntries(Object.entries({ ...keys, ...asWritten }).filter(([, value]) => !isEmpty(value)));
}
