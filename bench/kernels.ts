import { pivotedCholesky } from '../core/kernels/cholesky.ts';
import { hermitianEigen } from '../core/kernels/eigen.ts';
import { withArena } from '../core/kernels/linalg.ts';
import type { Matrix } from '../core/kernels/matrix.ts';
import { gram, multiply } from '../core/kernels/multiply.ts';
import { seededRandom } from '../core/random.ts';
import { bestOfMs, type Measurement, timeMs } from './measurement.ts';

const LOOP_ROUNDS = 10_000_000;
const FLOPS_A_ROUND = 48;

function randomMatrix(rows: number, cols: number, kind: 'real' | 'complex'): Matrix {
  const { normal } = seededRandom(1, `${rows}x${cols}`);
  const part = (): Float64Array => Float64Array.from({ length: rows * cols }, normal);
  return kind === 'real' ? { rows, cols, re: part() } : { rows, cols, re: part(), im: part() };
}

const bareLoop = (): number => withArena(({ kernels }) => kernels.multiplyAddLoop(LOOP_ROUNDS, 0.5, 1));

/** The whole call, copies included, timed turn about with the bare loop so that both meet the same machine. */
function shareOfPeak(name: string, flops: number, job: () => unknown): Measurement {
  let [jobMs, loopMs] = [Infinity, Infinity];
  for (let run = 0; run < 12; run++) {
    loopMs = Math.min(loopMs, timeMs(bareLoop));
    jobMs = Math.min(jobMs, timeMs(job));
  }
  const [rate, peak] = [flops / jobMs / 1e6, (LOOP_ROUNDS * FLOPS_A_ROUND) / loopMs / 1e6];
  return {
    name: `${name}, against a bare SIMD multiply-add loop`,
    value: (100 * rate) / peak,
    unit: '%',
    target: { atLeast: 70 },
    note: `${rate.toFixed(1)} of ${peak.toFixed(1)} GFLOP/s`,
  };
}

export function measure(): Measurement[] {
  const real = randomMatrix(640, 640, 'real');
  const complex = randomMatrix(400, 400, 'complex');
  const tall = randomMatrix(1000, 500, 'complex');
  const large = gram(tall, 'columns');
  const small = gram(randomMatrix(200, 90, 'complex'), 'columns');
  const pair = randomMatrix(90, 2, 'complex');
  const repeat = (count: number, job: () => unknown) => () => Array.from({ length: count }, job);
  const time = (name: string, job: () => unknown): Measurement => ({ name, value: bestOfMs(5, job), unit: 'ms' });
  return [
    shareOfPeak('real matrix product, 640²', 2 * 640 ** 3, () => multiply(real, real)),
    shareOfPeak('complex matrix product, 400²', 8 * 400 ** 3, () => multiply(complex, complex, { a: 'adjoint' })),
    shareOfPeak('complex Gram matrix, 1000×500', 3 * 1000 * 500 ** 2, () => gram(tall, 'columns')),
    time(
      '1,000 complex products, 90² by two columns',
      repeat(1000, () => multiply(small, pair)),
    ),
    time(
      '45 complex eigensystems, 90²',
      repeat(45, () => hermitianEigen(small)),
    ),
    time('complex eigensystem, 500²', () => hermitianEigen(large)),
    time('complex pivoted Cholesky factor, 500²', () => pivotedCholesky(large, 1e-14)),
  ];
}
