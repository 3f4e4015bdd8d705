import type { Box, Vector3 } from '../../core/fields/box.ts';
import { uniformStep } from '../../core/fields/grid.ts';
import { describePose } from '../../core/fields/pose.ts';
import { rounded } from '../../core/units.ts';
import { describeArch } from '../../emulator/arch.ts';
import { describeImpairments } from '../../emulator/impairments/impairments.ts';
import { describeProbe } from '../../emulator/probe.ts';
import { describeSampling } from '../../emulator/sampling.ts';
import type { Setup } from '../../results/outcome.ts';
import { namedFiles } from '../load/files.ts';
import { PRESETS } from '../schema/range.ts';
import type { Scenario } from '../schema/scenario.ts';
import { scaledBox } from '../vehicles/placement.ts';
import type { EmulatedScan } from './emulated-scan.ts';

/** Whether `assumed` has this key, or one that holds it. */
export const isAssumed = ({ assumed }: Scenario, key: string): boolean =>
  assumed.some((listed) => `${key}.`.startsWith(`${listed}.`));

function countedSources({ sources = [] }: Scenario): string {
  const counts = new Map<string, number>();
  for (const { type } of sources) counts.set(type, (counts.get(type) ?? 0) + 1);
  return [...counts].map(([type, count]) => `${count} × ${type.replace('-', ' ')}`).join(', ');
}

function details(scenario: Scenario): Setup['details'] {
  const { range, sources, nearField, fullWave, vehicle, probe, arch, impairments = {}, settings } = scenario;
  const fileAt = (first: string): string | undefined => namedFiles(scenario).find(({ key }) => key[0] === first)?.name;
  const overrides = Object.entries(settings).flatMap(([method, keys]) =>
    Object.entries(keys).map(([key, value]) => `${method} ${key} ${value}`),
  );
  const lines: [key: string, label: string, value: string | undefined | false][] = [
    ['sources', 'Sources', sources && countedSources(scenario)],
    ['nearField', 'Near field', nearField],
    [
      'fullWave',
      'Full-wave model',
      fullWave && `${fileAt('fullWave') ?? 'a generated car'}, solved by the method of moments`,
    ],
    ['vehicle.body', 'Body model', vehicle.body && (fileAt('vehicle') ?? 'a generated car')],
    ['vehicle.lift', 'Vehicle lifted by', vehicle.lift !== 0 && `${rounded(vehicle.lift)} m`],
    ['probe', 'Probe', probe && describeProbe(probe)],
    ['arch', 'Arch', arch && describeArch(arch)],
    ['sampling', 'Sampling', scenario.sampling && describeSampling(scenario.sampling)],
    ['pose', 'Pose', scenario.pose && describePose(scenario.pose)],
    ...describeImpairments(impairments).map(({ key, label, value }): [string, string, string] => [
      `impairments.${key}`,
      label,
      value,
    ]),
    ['settings', 'Overrides', overrides.join(', ')],
  ];
  const shown = lines.filter(([, , value]) => value);
  const marks = (key: string): boolean => isAssumed(scenario, key);
  const others = scenario.assumed.filter((listed) => !shown.some(([key]) => `${key}.`.startsWith(`${listed}.`)));
  return [
    ...(range.preset
      ? [{ label: `Preset ${range.preset}`, value: PRESETS[range.preset].assumption, assumed: true }]
      : []),
    ...shown.map(([key, label, value]) => ({ label, value: String(value), ...(marks(key) && { assumed: true }) })),
    ...(others.length > 0 ? [{ label: 'Other figures', value: others.join(', '), assumed: true }] : []),
  ];
}

/** The range and the vehicle at full scale, as one scan had them. */
export function setupOf(
  { scenario, near, wheelsZ }: EmulatedScan,
  vehicleBox: Box,
  positions: readonly Vector3[],
): Setup {
  const { scale, range, sources, fullWave, arch } = scenario;
  const { thetaDeg } = near.grid;
  const lastDeg = thetaDeg[thetaDeg.length - 1];
  const tidy = (value: number): number => Number(value.toPrecision(12));
  return {
    radiusM: tidy(near.radiusM * scale),
    stepDeg: tidy(uniformStep(thetaDeg) ?? (lastDeg - thetaDeg[0]) / Math.max(1, thetaDeg.length - 1)),
    // A floor hides the lowest probes, but the arch still reaches that far.
    thetaMaxDeg: (sources || fullWave) && !arch?.probes ? (range.thetaMax ?? lastDeg) : lastDeg,
    vehicleBox: scaledBox(vehicleBox, scale),
    wheelsZ: tidy(wheelsZ * scale),
    scale,
    sourcePositions: positions.map(([x, y, z]) => [x * scale, y * scale, z * scale]),
    details: details(scenario),
  };
}
