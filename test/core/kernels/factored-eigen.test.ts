import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LIBRARY } from '../../../bench/measurement.ts';
import { scaleRows } from '../../../core/kernels/entries.ts';
import { alongVectors, combineVectors, factoredEigen } from '../../../core/kernels/factored-eigen.ts';
import { withArena } from '../../../core/kernels/linalg.ts';
import { gram, multiply } from '../../../core/kernels/multiply.ts';
import { seededRandom } from '../../../core/random.ts';

function randomMatrix(rows, cols, seed) {
  const { normal } = seededRandom(seed);
  const part = () => Float64Array.from({ length: rows * cols }, normal);
  return { rows, cols, re: part(), im: part() };
}

const distance = (a, b) => Math.hypot(...a.re.map((x, i) => x - b.re[i]), ...a.im.map((x, i) => x - b.im[i]));
const size = (a) => Math.hypot(...a.re, ...a.im);

it('has unitary vectors that give the matrix back, at any rank and for thin and wide products', () => {
  const count = (max) => fc.integer({ min: 1, max });
  fc.assert(
    fc.property(count(40), count(50), count(7), fc.nat(), (n, rank, columns, seed) => {
      const [a, x] = [gram(randomMatrix(rank, n, seed), 'columns'), randomMatrix(n, columns, seed + 1)];
      withArena((arena) => {
        const { values, vectors } = factoredEigen(arena.store(a), 1e-15);
        const along = () => alongVectors(arena, vectors, arena.store(x));
        const [back, product] = [along(), scaleRows(along(), values)].map((amounts) =>
          arena.fetch(combineVectors(arena, vectors, amounts)),
        );
        expect(distance(back, x) / size(x)).toBeLessThan(1e-13);
        expect(distance(product, multiply(a, x)) / size(a) / size(x)).toBeLessThan(1e-13);
      });
    }),
  );
});

it('gives the same pattern but for rounding with no fused multiply-add', () => {
  const script = `import * as r from ${LIBRARY};
    const vehicleBox = [-2, 2, -1, 1, 0, 1];
    const sources = [{ type: 'electric-dipole', position: [1, 0.5, 0.3], moment: [0, 0, 1].map((re) => ({ re, im: 0 })) }];
    const near = r.emulateNearField({ sources, frequencyHz: 2e8, grid: r.regularGrid(5, 110), impairments: { noise: -60 } });
    console.log(JSON.stringify([...r.reconstruct(near, { vehicleBox }).pattern({ grid: r.regularGrid(30) }).values]));`;
  const [plain, usual] = ['off', ''].map((ROADFIELD_FMA) => {
    const options = { env: { ...process.env, ROADFIELD_FMA }, encoding: 'utf8' };
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], options);
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  });
  expect(Math.hypot(...plain.map((value, i) => value - usual[i])) / Math.hypot(...plain)).toBeLessThan(1e-4);
});
