import type { Warning } from '../../core/errors.ts';
import { ABSORBER } from '../../core/grounds/ground.ts';
import { validityWindow } from '../../core/metrics/enl.ts';
import { formatFrequency } from '../../core/units.ts';
import type { ResultRow, Setup } from '../../results/outcome.ts';
import { EXTERNAL, FREE_SPACE, SCENARIO_METHODS } from '../schema/methods.ts';
import { PRESETS } from '../schema/range.ts';
import type { Scenario } from '../schema/scenario.ts';

/** More warnings of one kind than this are counted, not listed. */
const MOST_OF_A_KIND = 3;

/** What is odd about a scenario that could be run all the same. */
export function scenarioWarnings(scenario: Scenario, setup: Setup, rows: readonly ResultRow[]): Warning[] {
  const { range, frequency, vehicle, floor, methods, limits, window } = scenario;
  const warnings: Warning[] = [];
  const add = (code: string, message: string): number => warnings.push({ code, message });
  const [lowest, highest] = range.preset ? PRESETS[range.preset].bandHz : [0, Infinity];
  if (frequency.some((hz) => hz < lowest || hz > highest)) {
    add('outside-arch-band', `${range.preset} covers ${formatFrequency(lowest)} to ${formatFrequency(highest)} only`);
  }
  if (vehicle.box && vehicle.box[4] < vehicle.wheelsZ) {
    add('box-under-wheels', `vehicle.box reaches under the ground, which is at vehicle.wheelsZ = ${vehicle.wheelsZ} m`);
  }
  if (floor.includes(ABSORBER) && window[0] < validityWindow(setup.thetaMaxDeg)[0]) {
    add(
      'window-extrapolated',
      `the scan stops at θ = ${setup.thetaMaxDeg}°, so the ground's reflection into θ under ${validityWindow(setup.thetaMaxDeg)[0]}° is extrapolated, and the window starts at ${window[0]}°`,
    );
  }
  if (!floor.includes(ABSORBER) && methods.some((method) => method === 'zp' || method === 'imf')) {
    add('method-not-run', 'zp and imf cannot take a reflecting floor out, and were not run');
  }
  // A scenario carries limits.external for the runs that have a program to grade.
  for (const method of [...SCENARIO_METHODS, FREE_SPACE] as const) {
    if (method === EXTERNAL || limits[method] === undefined || rows.some((row) => row.method === method)) continue;
    add('limit-unused', `limits.${method} checks nothing, because that method was not run`);
  }
  if (limits.coverage !== undefined && !rows.some((row) => row.errorBars)) {
    add('limit-unused', 'limits.coverage checks nothing: it takes eqc and a free-space reference');
  }
  if (limits.external === undefined && rows.some((row) => row.method === EXTERNAL)) {
    add('no-external-limit', 'external has no limit, so only a slip can fail it: set limits.external');
  }
  return warnings;
}

/** Each warning once, with the frequencies at which it came up unless it did at all of them. */
export function gatherWarnings(byFrequency: ReadonlyMap<number, readonly Warning[]>): Warning[] {
  const seen = new Map<string, { warning: Warning; at: Set<number> }>();
  for (const [frequencyHz, warnings] of byFrequency) {
    for (const warning of warnings) {
      const entry = seen.get(warning.message) ?? { warning, at: new Set<number>() };
      seen.set(warning.message, entry);
      entry.at.add(frequencyHz);
    }
  }
  const span = (at: readonly number[]): string =>
    at.length <= MOST_OF_A_KIND
      ? at.map(formatFrequency).join(', ')
      : `${at.length} frequencies from ${formatFrequency(Math.min(...at))} to ${formatFrequency(Math.max(...at))}`;
  const entries = [...seen.values()];
  return [...new Set(entries.map(({ warning }) => warning.code))].flatMap((code) => {
    const kind = entries.filter(({ warning }) => warning.code === code);
    const listed = kind.slice(0, MOST_OF_A_KIND).map(({ warning: { message }, at }) => ({
      code,
      message: at.size === byFrequency.size ? message : `at ${span([...at])}: ${message}`,
    }));
    const rest = [...new Set(kind.slice(MOST_OF_A_KIND).flatMap(({ at }) => [...at]))];
    const more = kind.length - MOST_OF_A_KIND;
    return more > 0 ? [...listed, { code, message: `${more} more of this kind (${code}), at ${span(rest)}` }] : listed;
  });
}
