import type { Warning } from '../../core/errors.ts';
import { type FarField, samplePower } from '../../core/fields/field.ts';
import { sampleCount } from '../../core/fields/grid.ts';
import { groundWarnings } from '../../core/grounds/materials.ts';
import { figureGrid } from '../../core/metrics/figures/bounded-pattern.ts';
import { type Antenna, evaluate } from '../../core/metrics/figures/evaluate.ts';
import type { Figure } from '../../core/metrics/figures/figure.ts';
import { formatFrequency, powerDb, rounded } from '../../core/units.ts';
import type { Calibration, FrequencyFigures } from '../../results/figures.ts';
import type { Transformed, TransformOptions } from '../transform.ts';
import { antennaOf } from './antenna.ts';
import { calibrationOf, type FiguresPlan } from './plan.ts';
import { wantedFigures } from './requests.ts';
import { gainOffsetDb } from './substitution.ts';
import { doubtAbout } from './trust.ts';

/** A transform with its figures. */
export interface Assessed extends Transformed {
  /** When calibrated: the total efficiency in free space. */
  readonly efficiencyDb?: number;
  readonly efficiency95Db?: readonly [low: number, high: number];
  /** Those of this port alone. */
  readonly figures?: readonly Figure[];
}

export interface Assessment {
  readonly results: Assessed[];
  readonly record: FrequencyFigures;
  readonly warnings: Warning[];
}

/** A lossless antenna may read this much over 100 % through rounding, and through its interval that much. */
const OVER_DB = { surely: 0.005, likely: 0.2 };

function withGain(far: FarField, { inputPowerW }: Calibration): FarField {
  const factor = 10 ** (gainOffsetDb(inputPowerW) / 10);
  const gainDbi = new Float64Array(sampleCount(far.grid));
  for (let sample = 0; sample < gainDbi.length; sample++)
    gainDbi[sample] = powerDb(factor * samplePower(far.values, sample));
  return { ...far, gainDbi, metadata: { ...far.metadata, input_power_w: String(inputPowerW) } };
}

function overUnity({ value, interval95: [low] }: Figure, { method }: Calibration): string {
  const causes =
    method === 'input-power'
      ? 'the input power is too low, or the field is not in V/m'
      : "the reference's stated level is too high, the range's gain changed between the two scans, or the two files are swapped";
  const start = `the total efficiency comes out as ${rounded(100 * 10 ** (value / 10))} % (+${value.toFixed(2)} dB), which is over 100 %`;
  return low > OVER_DB.surely
    ? `${start}: ${causes}, or the antenna has an amplifier`
    : `${start}, though its interval reaches under it`;
}

/** Blocks of one frequency that name no port are told apart by their place. */
function portNames(results: readonly Transformed[]): string[] {
  const names = results.map(({ near }) => near.port ?? '');
  return new Set(names).size === names.length ? names : names.map((name, i) => `${name || 'block'} ${i + 1}`);
}

/** The figures of one frequency, from the transforms of all its ports' `calibrated` scans. */
export async function assess(
  results: readonly Transformed[],
  plan: FiguresPlan,
  options: TransformOptions = {},
): Promise<Assessment> {
  const { specification } = plan;
  const [
    {
      near: { frequencyHz },
      ground,
    },
  ] = results;
  const ports = portNames(results);
  const calibrations = results.flatMap(({ near }) => calibrationOf(plan, near) ?? []);
  const wanted = wantedFigures(
    { frequencyHz, ports, ground: ground?.name, calibrated: calibrations.length > 0 },
    specification,
  );
  const order = Math.max(...results.map(({ reconstruction }) => reconstruction.waves.order));
  const grid = figureGrid(
    order,
    wanted.flatMap(({ request }) => (request.thetaDeg ? [request.thetaDeg] : [])),
  );
  const makers = [];
  for (const [i, result] of results.entries())
    makers.push(await antennaOf(result, calibrations[i], grid, options, results.length > 1));

  const figures: Figure[] = [];
  for (const over of new Set(wanted.map(({ request }) => request.ground))) {
    const antennas: Antenna[] = [];
    for (const make of makers) antennas.push(await make(over));
    for (const { request, ports: own } of wanted.filter((each) => each.request.ground === over)) {
      const found = evaluate(
        request,
        own.map((port) => antennas[ports.indexOf(port)]),
        specification?.outdoor,
      );
      figures.push({ ...request, ports: own, ...found });
    }
  }

  const further = new Set(
    wanted.flatMap(({ request }) => (request.ground === ground?.name ? [] : (request.ground ?? []))),
  );
  const warnings = [...further].flatMap((name) => groundWarnings(name, frequencyHz));
  const doubts: FrequencyFigures['doubts'][number][] = [];
  const assessed = results.map((result, i): Assessed => {
    const [port, calibration] = [ports[i], calibrations.at(i)];
    const own = figures.filter((figure) => figure.ports.length === 1 && figure.ports[0] === port);
    const efficiency = own.find((figure) => figure.figure === 'efficiency' && figure.ground === undefined);
    const cause =
      doubtAbout(result) ??
      (calibration?.reference?.doubt && `for the reference antenna, ${calibration.reference.doubt}`);
    if (cause) doubts.push({ port, cause });
    if (!(calibration && efficiency)) return { ...result, figures: own };
    const surelyOver = efficiency.interval95[0] > OVER_DB.surely;
    if (surelyOver || efficiency.value > OVER_DB.likely) {
      const message = `at ${formatFrequency(frequencyHz)}${port && `, port ${port}`}: ${overUnity(efficiency, calibration)}`;
      warnings.push({ code: 'efficiency-over-100', message });
    }
    if (surelyOver) doubts.push({ port, cause: 'the efficiency is over 100 %, so the calibration is in doubt' });
    const pattern = withGain(result.pattern, calibration);
    return { ...result, pattern, efficiencyDb: efficiency.value, efficiency95Db: efficiency.interval95, figures: own };
  });
  return { results: assessed, record: { frequencyHz, ports, calibrations, figures, doubts }, warnings };
}
