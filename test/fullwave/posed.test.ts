import { expect, it } from 'vitest';
import { regularGrid } from '../../core/fields/grid.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { compare } from '../../core/metrics/enl.ts';
import { solveFullWave } from '../../fullwave/solve.ts';
import { transform } from '../../measurements/transform.ts';

it('corrects a vehicle that stands turned as well as a straight one', async () => {
  const [frequencyHz, wheelsZ] = [150e6, -0.4];
  const body = { car: { length: 1.6, width: 0.8, height: 0.9 }, cellSize: 0.3 };
  const grounds = [resolveGround('asphalt', frequencyHz)];
  const { near, overGround } = await solveFullWave(
    { ...body, antenna: { position: [0, 0, 0.9] } },
    { frequencyHz, wheelsZ, grounds, grid: regularGrid(5, 110), farStepDeg: 5 },
  );
  // Two columns on. A box that reaches towards the probes needs many orders, as a full-size car does.
  const turned = { ...near, values: near.values.map((_, at) => near.values[at - (at % 288) + ((at + 280) % 288)]) };
  const options = { vehicleBox: [-2.4, 2.4, -0.9, 0.9, -0.25, 1.7], ground: 'asphalt', wheelsZ, body };
  const enlOf = ({ pattern }) => compare(overGround.get('asphalt'), pattern).enlComplexDb;
  const result = await transform(near, options);
  const straight = enlOf(result);
  expect(straight).toBeLessThan(enlOf({ pattern: result.correction.uncorrected }));
  expect(enlOf(await transform(turned, { ...options, pose: { yaw: 10 } }))).toBeLessThan(straight + 2);
});
