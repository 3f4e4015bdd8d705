import { describe, expect, it } from 'vitest';
import { regularGrid } from '../../../core/fields/grid.ts';
import { applyGround, imageWeights } from '../../../core/grounds/image.ts';
import { reconstruct } from '../../../core/truncation/reconstruct.ts';
import { runScenario } from '../../../scenarios/run/scenario.ts';
import { codes, small } from '../support.ts';

const scenario = small({ methods: ['external'], limits: { external: -40 } });
const grade = async (external) => (await runScenario(scenario, { external })).results[0];

const sound = (near, { vehicleBox }, grid) => reconstruct(near, { vehicleBox }).pattern({ errorBars: false, grid });
const padded = (near, { vehicleBox }) => reconstruct(near, { method: 'zp', vehicleBox }).pattern();

/** Changes each sample's [Re Eθ, Im Eθ, Re Eφ, Im Eφ], given its row, its column and a way to read any other. */
function altered(far, change) {
  const columns = far.grid.phiDeg.length;
  const at = (row, column) => [...far.values.subarray(4 * (row * columns + column)).subarray(0, 4)];
  const values = far.grid.thetaDeg.flatMap((_, row) =>
    far.grid.phiDeg.flatMap((_, column) => change(at(row, column), row, column, at)),
  );
  return { ...far, values: Float64Array.from(values) };
}

const times = (re, im, weight) => [re * weight.re - im * weight.im, re * weight.im + im * weight.re];
const turned = ([a, b, c, d], phase) => {
  const weight = { re: Math.cos(phase), im: Math.sin(phase) };
  return [...times(a, b, weight), ...times(c, d, weight)];
};
const K = (2 * Math.PI * 150e6) / 299_792_458;

const SLIPS = {
  conjugate: [([a, b, c, d]) => [a, -b, c, -d], /complex conjugate/],
  'sign of Eφ': [([a, b, c, d]) => [a, b, -c, -d], /wrong sign of Eφ/],
  'swapped components': [([a, b, c, d]) => [c, d, a, b], /swapped components/],
  'mirrored φ': [(_, row, column, at) => at(row, (72 - column) % 72), /mirrored φ/],
  scale: [(sample) => sample.map((value) => value / Math.SQRT2), /scale factor of 0\.707\d \(-3\.01 dB\)/],
  'ground height': [
    (sample, row) => turned(sample, K * 0.4 * Math.cos((5 * row * Math.PI) / 180)),
    /ground height.*z = -0\.4 m/,
  ],
  'conjugate and sign of Eφ at once': [([a, b, c, d]) => [a, -b, -c, d], /conjugate.* and the wrong sign of Eφ/],
};

describe('grading other software', () => {
  it('passes a sound transform, in free space and with its own ground', async () => {
    const own = (near, job) => applyGround(sound(near, job), job.ground, job.wheelsZ);
    for (const row of [await grade(sound), await grade({ transform: own, appliesGround: true })]) {
      expect(row).toMatchObject({ method: 'external', pass: true, limitDb: -40 });
      expect(row.explanation).toBeUndefined();
    }
  });

  it.each(Object.keys(SLIPS))('catches and names a planted slip: %s', async (name) => {
    const [change, explanation] = SLIPS[name];
    const row = await grade((near, job) => altered(sound(near, job), change));
    expect(row.pass).toBe(false);
    expect(row.explanation).toMatch(explanation);
    const others = Object.entries(SLIPS).filter(([other]) => !name.includes(other) && !other.includes(name));
    for (const [, [, wrong]] of others) expect(row.explanation).not.toMatch(wrong);
  });

  it('catches a swapped pair of reflection coefficients', async () => {
    const transform = (near, job) => {
      const free = sound(near, job);
      return altered(applyGround(free, job.ground, job.wheelsZ), (_, row, column) => {
        const read = (from) => free.values.subarray(4 * (from * 72 + column));
        const [up, down] = [read(row), read(36 - row)];
        const { theta, phi } = imageWeights(job.ground, near.frequencyHz, job.wheelsZ, 5 * row);
        return [...times(down[0], down[1], phi), ...times(down[2], down[3], theta)].map((value, i) => value + up[i]);
      });
    };
    const row = await grade({ transform, appliesGround: true });
    expect([row.pass, row.explanation]).toEqual([false, expect.stringContaining('swapped reflection coefficients')]);
  });

  it('catches a ground that the software puts at the wrong height', async () => {
    const transform = (near, job) => applyGround(sound(near, job), job.ground, 0);
    const { pass, explanation } = await grade({ transform, appliesGround: true });
    expect([pass, explanation]).toEqual([false, expect.stringContaining('wrong ground height: z = 0 m')]);
  });

  it('names a slip in a method that is itself only fair', async () => {
    const transform = (near, job) => altered(padded(near, job), SLIPS['sign of Eφ'][0]);
    expect((await grade(transform)).explanation).toMatch(/wrong sign of Eφ/);
  });

  it('catches software that reads the near field in the other time convention', async () => {
    const [conjugate] = SLIPS.conjugate;
    const transform = (near, { vehicleBox }) =>
      altered(reconstruct(altered(near, conjugate), { method: 'zp', vehicleBox, order: 11 }).pattern(), conjugate);
    expect((await grade(transform)).explanation).toMatch(/the other time convention on its input/);
  });

  it('blames no slip for plain truncation error', async () => {
    const row = await grade(padded);
    expect([row.pass, row.explanation]).toEqual([false, undefined]);
  });

  it('only warns of a constant phase', async () => {
    const external = (near, job) => altered(sound(near, job), (sample) => turned(sample, Math.PI / 2));
    const outcome = await runScenario(scenario, { external });
    expect([outcome.results[0].pass, codes(outcome)]).toEqual([true, ['external-phase']]);
  });

  it('grades a coarser pattern where it has samples, and says so', async () => {
    const outcome = await runScenario(scenario, { external: (near, job) => sound(near, job, regularGrid(10)) });
    expect([outcome.results[0].pass, codes(outcome)]).toEqual([true, ['external-coarser']]);
  });

  it('fails a pattern of zeros', async () => {
    expect((await grade((near, job) => altered(sound(near, job), () => [0, 0, 0, 0]))).pass).toBe(false);
  });

  it.each([
    ['nothing', () => undefined, /no field/],
    ['the near field', (near) => near, /a near field/],
    ['NaN', (near, job) => altered(sound(near, job), () => [Number.NaN, 0, 0, 0]), /not a finite number/],
    ['half a sphere', (near, job) => sound(near, job, regularGrid(5, 90)), /--applies-ground/],
    ['part of the window', (near, job) => sound(near, job, regularGrid(5, 95)), /no samples at θ = 70°/],
  ])('refuses %s for a result', async (_, transform, message) => {
    await expect(grade(transform)).rejects.toThrow(message);
  });

  it('does not pass a scenario for other software when there is none', async () => {
    await expect(runScenario(scenario)).rejects.toThrow('--external');
  });
});
