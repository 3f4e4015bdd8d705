import { resolveGround } from '../core/grounds/materials.ts';
import { dropIdlePlans } from '../core/plan-cache.ts';
import type { Impairments } from '../emulator/impairments/impairments.ts';
import { dipoleCloud } from '../emulator/sources/cloud.ts';
import { runBudget } from '../scenarios/budget/run.ts';
import { loadScenario } from '../scenarios/load/scenario.ts';
import { runScenario } from '../scenarios/run/scenario.ts';
import { CAR } from './car.ts';
import { type Measurement, timeMs } from './measurement.ts';

export const slow = true;

const FREQUENCY_HZ = 600e6;
const FAULTS: Impairments = {
  noise: -60,
  gainMismatch: 0.1,
  phaseMismatch: 1,
  deadProbes: 1,
  probePosition: 1e-3,
  probeRadius: 1e-3,
  turntableAngle: 0.03,
  vehicleOffset: 0.01,
  rideHeight: 5e-3,
  gainDrift: 0.05,
  phaseDrift: 1,
  absorberReflectivity: -35,
};

function emptyCaches(): void {
  dropIdlePlans();
  dropIdlePlans();
}

export async function measure(): Promise<Measurement[]> {
  const target = { atMost: 60 };
  emptyCaches();
  const fullMs = timeMs(() =>
    runBudget({
      measurement: { sources: dipoleCloud(CAR, 12), frequencyHz: FREQUENCY_HZ, impairments: FAULTS },
      reconstruct: { vehicleBox: [-2.3, 2.3, -0.95, 0.95, -0.25, 1.05] },
      ground: resolveGround('asphalt', FREQUENCY_HZ),
      wheelsZ: -0.4,
      settings: { trials: 100, permittivity: '10 %', conductivity: 2e-3 },
    }),
  );
  emptyCaches();
  const start = performance.now();
  await runScenario(await loadScenario('realistic'));
  const realisticMs = performance.now() - start;
  const note = 'trials of each term alone and of all together, plans included';
  return [
    { name: 'budget of 14 terms, 600 MHz, default grid', value: fullMs / 1000, unit: 's', target, note: `100 ${note}` },
    {
      name: 'the realistic scenario with its budget',
      value: realisticMs / 1000,
      unit: 's',
      target,
      note: `its own count of ${note}`,
    },
  ];
}
