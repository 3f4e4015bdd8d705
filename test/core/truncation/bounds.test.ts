import { describe, expect, it } from 'vitest';
import { regularGrid } from '../../../core/fields/grid.ts';
import { resolveGround } from '../../../core/grounds/materials.ts';
import { patternIntegral } from '../../../core/metrics/directivity.ts';
import { barLevels, couplingPart, heldShare } from '../../../core/metrics/trust.ts';
import { reconstruct } from '../../../core/truncation/reconstruct.ts';
import { exactFarField } from '../../../emulator/far-field.ts';
import { readFarFields, readNearFields } from '../../../formats/read.ts';
import { faultScan, ON_THE_ROAD } from '../../faults.ts';
import { hasShared, SHARED } from '../../shared.ts';
import { CAR, vehicle, WHEELS_Z } from './support.ts';

const dipole = (position, moment) => [{ type: 'electric-dipole', position, moment }];
const fit = ({ near }, more = {}) =>
  reconstruct(near, { vehicleBox: CAR, wheelsZ: WHEELS_Z, hull: 'cylinder', diagnose: false, ...more });
const noisy = (sources, more = {}) => vehicle({ sources, step: 4, impairments: { noise: -60 }, ...more });
const WINDOW = [70, 90];

it('error95 holds for a dipole on the bottom of the box', async () => {
  const [near] = await readNearFields(faultScan('bottom-dipole-coverage'));
  const { vehicleBox, wheelsZ } = ON_THE_ROAD;
  const ground = resolveGround('asphalt', near.frequencyHz);
  const far = reconstruct(near, { vehicleBox, wheelsZ }).pattern({ ground });
  const sources = dipole([0, 0, -0.2], [0, 1, 0]);
  const truth = exactFarField({ sources, frequencyHz: near.frequencyHz, grid: far.grid, ground, wheelsZ });
  expect(heldShare(far, truth, 'error95')).toBeGreaterThanOrEqual(0.85);
});

it('error95 is widest on the side where the rays of a source off centre miss the probes', () => {
  const far = fit(noisy(dipole([2.1, 0, 0], [0, 0, 1]))).pattern({ grid: { thetaDeg: [116], phiDeg: [0, 180] } });
  expect(far.error95[1]).toBeGreaterThan(1.2 * far.error95[0]);
});

it('finds the centre of radiation, also of a circular polarisation', () => {
  const position = [1.5, -0.6, 0.7];
  const centre = fit(noisy(dipole(position, [1, { re: 0, im: 1 }, 0]))).centre();
  for (const [axis, value] of position.entries()) expect(centre[axis]).toBeCloseTo(value, 1);
});

describe('the radiated power', () => {
  it('has an interval that holds the power which the scan hides', () => {
    const car = noisy([{ type: 'huygens', position: [0.5, 0, -0.15], direction: [0, 0, -1], moment: [0, 1, 0] }]);
    const { power, interval } = fit(car).radiated();
    const truth = patternIntegral(car.exact({ grid: regularGrid(4) }));
    expect(truth).toBeGreaterThan(1.2 * power);
    expect(interval[1]).toBeGreaterThan(truth);
    expect(interval[0]).toBeLessThan(power);
  });

  it('is not determined by a method without bars', () => {
    expect(fit(vehicle({ step: 4 }), { method: 'zp' }).radiated().interval).toBeUndefined();
  });
});

describe('total95', () => {
  const couplingDb = (result, ground) => barLevels(result.pattern({ ground }), WINDOW).coupling95Db;

  it('is absent in free space, and grows with the reflection and as the antenna sinks', () => {
    const [high, low] = [0.9, 0].map((z) => fit(noisy(dipole([1, 0, z], [0, 0, 1]))));
    const [asphalt, metal] = ['asphalt', 'pec'].map((name) => resolveGround(name, 200e6));
    expect(high.pattern().total95).toBeUndefined();
    const level = (result, ground) => Math.max(...couplingPart(result.pattern({ ground })));
    expect(level(low, asphalt)).toBeGreaterThan(1.5 * level(high, asphalt));
    expect(level(high, metal)).toBeGreaterThan(1.5 * level(high, asphalt));
  });

  it('is the same for a scale model as for its car', () => {
    const [full, model] = [1, 12].map((scale) => {
      const [frequencyHz, wheelsZ] = [200e6 * scale, WHEELS_Z / scale];
      const range = { frequencyHz, radiusM: 4 / scale };
      const car = noisy(dipole([1 / scale, 0, 0.5 / scale], [0, 0, 1]), range);
      return couplingDb(fit(car, { vehicleBox: CAR.map((side) => side / scale), wheelsZ }), car.ground('asphalt'));
    });
    expect(Math.abs(model - full)).toBeLessThan(0.5);
  });

  it('adds nothing for the floor that was measured over, and more than over absorber for another ground', () => {
    const sources = dipole([1, 0, 0.5], [0, 0, 1]);
    const [floor, asphalt] = ['pec', 'asphalt'].map((name) => resolveGround(name, 200e6));
    const onMetal = fit(noisy(sources, { floor }), { floor });
    expect(couplingDb(onMetal, { ...floor, name: 'steel' })).toBeUndefined();
    expect(couplingDb(onMetal, asphalt)).toBeGreaterThan(couplingDb(fit(noisy(sources)), asphalt) + 3);
  });

  it.runIf(hasShared('total95 on the sheet-metal saloon'))(
    'holds against full wave, where error95 does not',
    async () => {
      const path = (name) => `${SHARED}vehicles/saloon/220-bumper/${name}.csv.gz`;
      const [near] = await readNearFields(path('near-absorber'));
      const result = fit({ near }, { vehicleBox: [-2.3, 2.3, -0.91, 0.91, -0.23, 1.34] });
      for (const name of ['asphalt', 'soil', 'pec']) {
        const [truth] = await readFarFields(path(`far-${name}`));
        const far = result.pattern({ ground: resolveGround(name, near.frequencyHz) });
        expect(heldShare(far, truth, 'total95')).toBeGreaterThan(0.9);
        expect(heldShare(far, truth, 'error95')).toBeLessThan(0.7);
      }
      const [low, high] = result.radiated().interval;
      const truth = patternIntegral((await readFarFields(path('far-free')))[0]);
      expect([low < truth, truth < high, high < 1.122 * low]).toEqual([true, true, true]);
    },
  );
});
