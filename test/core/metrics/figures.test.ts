import { describe, expect, it } from 'vitest';
import { BoundedPattern, figureGrid } from '../../../core/metrics/figures/bounded-pattern.ts';
import { evaluate } from '../../../core/metrics/figures/evaluate.ts';
import { FIGURE_KINDS, FIGURE_NAMES } from '../../../core/metrics/figures/figure.ts';
import { partialPower } from '../../../core/metrics/figures/one-antenna.ts';
import { parsePower } from '../../../core/power.ts';
import { seededRandom } from '../../../core/random.ts';

const { sin, cos, sqrt, PI } = Math;
const db = (ratio) => 10 * Math.log10(ratio);
const exactly = (value) => ({ value, interval95: [value, value] });

/** `field` gives Re Fθ, Im Fθ, Re Fφ and Im Fφ, scaled so that |F|² is the gain. */
function antenna(field, { bar = 0, bands = [], thetaMax = 180, calibrationDb = exactly(0) } = {}) {
  const whole = figureGrid(5, bands);
  const grid = { ...whole, thetaDeg: whole.thetaDeg.filter((theta) => theta <= thetaMax) };
  const values = Float64Array.from(
    grid.thetaDeg.flatMap((theta) => grid.phiDeg.flatMap((phi) => field((theta * PI) / 180, (phi * PI) / 180))),
  );
  const error95 = new Float64Array(values.length / 4).fill(bar);
  const pattern = new BoundedPattern({ kind: 'far-field', grid, values, error95 }, whole.stepDeg);
  return { pattern, radiatedDb: partialPower(pattern), calibrationDb };
}

const isotropic = () => [1, 0, 0, 0];
/** An upright short dipole, at `kx` radians along x. */
const dipole =
  (kx = 0) =>
  (theta, phi) =>
    [cos, sin].map((part) => sqrt(1.5) * sin(theta) * part(kx * sin(theta) * cos(phi))).concat(0, 0);
/** x − j·y, which is right-handed towards the zenith. */
const turnstile = (theta, phi) =>
  [cos(theta) * cos(phi), -cos(theta) * sin(phi), -sin(phi), -cos(phi)].map((part) => part * sqrt(0.75));
const levelOf = (request, ...antennas) => evaluate(request, antennas).value;

describe('the figures of one antenna', () => {
  const [even, upright, circular] = [isotropic, dipole(), turnstile].map((field) => antenna(field));

  it.each([
    [0, 180, 0],
    [45, 135, -1.51],
    [60, 120, -3.01],
    [0, 90, -3.01],
    [60, 90, -6.02],
  ])('an isotropic source has from θ = %d° to %d° a partial power of %d dB', (from, to, expected) =>
    expect(levelOf({ figure: 'partial-power', thetaDeg: [from, to] }, even)).toBeCloseTo(expected, 2),
  );

  it('average the gain over rows, with both ends and no sin θ', () => {
    const mean = (rows) => db(rows.reduce((sum, deg) => sum + 1.5 * sin((deg * PI) / 180) ** 2, 0) / rows.length);
    expect(levelOf({ figure: 'average-gain', thetaDeg: [0, 90] }, upright)).toBeCloseTo(db(0.75), 9);
    const odd = antenna(dipole(), { bands: [[10.5, 12.25]] });
    expect(levelOf({ figure: 'average-gain', thetaDeg: [10.5, 12.25] }, odd)).toBeCloseTo(
      mean([10.5, 11, 12, 12.25]),
      9,
    );
    expect(levelOf({ figure: 'average-gain', thetaDeg: [10, 13] }, odd)).toBeCloseTo(mean([10, 11, 12, 13]), 9);
  });

  it("give a dipole's peak, and its coverage", () => {
    expect(levelOf({ figure: 'directivity' }, upright)).toBeCloseTo(1.761, 3);
    expect(levelOf({ figure: 'peak-gain', thetaDeg: [0, 30] }, upright)).toBeCloseTo(db(0.375), 6);
    // Nine tenths of the band have cos θ under 0.45.
    expect(levelOf({ figure: 'coverage', thetaDeg: [60, 90], share: 0.9 }, upright)).toBeCloseTo(
      db(1.5 * (1 - 0.45 ** 2)),
      1,
    );
  });

  it('give the ripple of the azimuth cut', () => {
    const rippled = antenna((_, phi) => [2 + cos(3 * phi), 0, 0, 0]);
    expect(levelOf({ figure: 'ripple', thetaDeg: [60, 90] }, rippled)).toBeCloseTo(db(9), 6);
  });

  it('tell the two hands apart, and give the axial ratio', () => {
    const at = (theta, more) => levelOf({ figure: 'average-gain', thetaDeg: [theta, theta], ...more }, circular);
    expect(at(0, { polarisation: 'rhcp' })).toBeCloseTo(db(1.5), 9);
    expect(at(180, { polarisation: 'lhcp' })).toBeCloseTo(db(1.5), 9);
    expect(at(60, { polarisation: 'lhcp' })).toBeCloseTo(db(0.375 * 0.25), 9);
    expect(at(60, { figure: 'axial-ratio' })).toBeCloseTo(db(4), 6);
    expect(levelOf({ figure: 'worst-axial-ratio', thetaDeg: [0, 60] }, circular)).toBeCloseTo(db(4), 6);
    expect(levelOf({ figure: 'axial-ratio', thetaDeg: [60, 90] }, upright)).toBe(40);
  });

  it('give the mean effective gain', () => {
    expect(levelOf({ figure: 'mean-effective-gain', arrival: 'even' }, upright)).toBeCloseTo(-3.01, 2);
    const outdoor = { elevationDeg: 30, spreadDeg: 1, crossPolarDb: db(4) };
    const narrow = evaluate({ figure: 'mean-effective-gain', arrival: 'outdoor' }, [upright], outdoor);
    expect(narrow.value).toBeCloseTo(db(0.8 * 1.5 * 0.75), 2);
    // Over metal a monopole has twice the gain, and all the power comes from above.
    const monopole = antenna((theta) => [sqrt(3) * sin(theta), 0, 0, 0], { thetaMax: 90 });
    expect(levelOf({ figure: 'mean-effective-gain', arrival: 'even', ground: 'pec' }, monopole)).toBeCloseTo(0, 3);
    expect(levelOf({ figure: 'efficiency', ground: 'pec' }, monopole)).toBeCloseTo(0, 3);
  });
});

describe('several antennas', () => {
  it.each([0.5, 1.5, PI])('correlate as parallel dipoles do, at kd = %f', (x) => {
    const exact = (1.5 * (sin(x) / x + cos(x) / x ** 2 - sin(x) / x ** 3)) ** 2;
    expect(levelOf({ figure: 'correlation' }, antenna(dipole()), antenna(dipole(x)))).toBeCloseTo(exact, 4);
  });

  it('cover with the best of all what neither does alone', () => {
    const halves = [1, -1].map((side) => antenna((_, phi) => [side * cos(phi + 0.01) > 0 ? 1 : 0.1, 0, 0, 0]));
    const request = { thetaDeg: [60, 90], share: 0.9 };
    expect(levelOf({ figure: 'coverage', ...request }, halves[0])).toBeCloseTo(-20, 6);
    expect(levelOf({ figure: 'best-coverage', ...request }, ...halves)).toBeCloseTo(0, 6);
  });
});

describe('an interval', () => {
  const random = seededRandom(3, 'errors');
  const fields = [turnstile, dipole(1)];
  const bent = fields.map((field) => {
    const [lobes, share] = [1 + Math.floor(4 * random.uniform()), 2 * PI * random.uniform()];
    return antenna(
      (theta, phi) =>
        field(theta, phi).map((part, i) => part + 0.05 * [cos(share) * cos(lobes * phi), 0, 0, sin(share)][i]),
      { bar: 0.05 },
    );
  });
  const truths = fields.map((field) => antenna(field));

  it.each(FIGURE_NAMES)('of the %s holds the truth when the bars do', (figure) => {
    const request = { figure, thetaDeg: [20, 60], arrival: 'outdoor', share: 0.5 };
    const count = FIGURE_KINDS[figure].of === 'port' ? 1 : 2;
    const [low, high] = evaluate(request, bent.slice(0, count)).interval95;
    const truth = levelOf(request, ...truths.slice(0, count));
    expect([low <= truth, truth <= high, high - low < 5]).toEqual([true, true, true]);
  });

  it("adds the calibration's in quadrature, to levels only", () => {
    const calibrated = antenna(isotropic, {
      bar: 10 ** (0.3 / 20) - 1,
      calibrationDb: { value: -7, interval95: [-7.4, -6.6] },
    });
    expect(evaluate({ figure: 'peak-gain' }, [calibrated]).interval95[1]).toBeCloseTo(-6.5, 9);
    expect(levelOf({ figure: 'directivity' }, calibrated)).toBeCloseTo(0, 9);
  });
});

describe('a power', () => {
  it.each([
    ['2.5mW', 2.5e-3],
    ['0.5', 0.5],
    ['1e-3 W', 1e-3],
    ['-10 dBm', 1e-4],
    ['0dBW', 1],
    ['250 µW', 2.5e-4],
  ])('%s is %d W', (text, watts) => {
    expect(parsePower(text)).toBe(watts);
  });

  it.each(['4 dB', '1MW', '-10', '0', '2,5mW', 'mW'])('%s is refused', (text) =>
    expect(() => parsePower(text)).toThrow(/"/),
  );
});
