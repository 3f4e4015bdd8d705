import { expect, test } from 'vitest';
import { bodyFiles, bodySpec, fullWaveSpec } from '../../scenarios/schema/body.ts';

const car = { length: 3, width: 1.5, height: 1.4, clearance: 0.3 };

test('the scenario keys take units, and refuse what contradicts itself', () => {
  const body = bodySpec.parse({ file: 'a.stl', unit: 'mm', offset: ['5 cm', 0, 0] });
  expect(body).toEqual({ file: 'a.stl', unit: 0.001, offset: [0.05, 0, 0] });
  expect(bodyFiles(body)).toEqual([{ key: ['file'], name: 'a.stl' }]);
  expect(bodySpec.safeParse({ file: 'a.stl', car }).success).toBe(false);
  expect(fullWaveSpec.safeParse({ car }).success).toBe(false);
  expect(fullWaveSpec.safeParse({ deck: 'a.nec', cellSize: 0.1 }).success).toBe(false);
});
