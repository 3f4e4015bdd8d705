import { regularGrid } from '../../core/fields/grid.ts';
import { applyGround } from '../../core/grounds/image.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { compare } from '../../core/metrics/enl.ts';

/** An upright dipole's pattern with an azimuth ripple, and an error of `error` volts that is 100 times that past θ = 120°. */
export function dipole({ frequencyHz = 600e6, step = 5, error = 0, ripple = 0, bars = false }) {
  const grid = regularGrid(step);
  const samples = grid.thetaDeg.flatMap((theta) => grid.phiDeg.map((phi) => ({ theta, phi })));
  const errorAt = ({ theta }) => error * (theta > 120 ? 100 : 1);
  const values = samples.flatMap((at) => {
    const [theta, phi] = [at.theta, at.phi].map((deg) => (deg * Math.PI) / 180);
    return [Math.sin(theta) * (1 + ripple * Math.cos(3 * phi)) + errorAt(at) * Math.sin(7 * phi + 31 * theta), 0, 0, 0];
  });
  return {
    kind: 'far-field',
    frequencyHz,
    grid,
    values: Float64Array.from(values),
    ...(bars && { error95: Float64Array.from(samples, (at) => 1.5 * errorAt(at)) }),
  };
}

const ERRORS = { zp: 0.05, imf: 0.01, eqc: 0.001, 'eqc+body': 0.0005, external: 0.002 };

export const PROVENANCE = {
  version: '9.8.7',
  settings: 'frequency: 600000000\nseed: 41\n',
  seeds: { noise: 41 },
  inputs: [{ name: 'near.csv', sha256: 'ab'.repeat(32) }],
};

/** An outcome made of closed forms, so that a report's tests do not wait for a reconstruction. */
export function outcomeOf({
  frequencies = [600e6],
  grounds = ['asphalt'],
  floors = ['absorber'],
  methods = ['zp', 'imf', 'eqc'],
  limits = { eqc: -40 },
  step = 5,
  ripple = 0,
  ...rest
} = {}) {
  const { name = 'dipole', reference = 'analytic' } = rest;
  const graded = reference !== 'none';
  const results = [];
  const patterns = frequencies.map((frequencyHz) => {
    const over = (free, ground) => applyGround(free, ground, -0.4);
    const truth = dipole({ frequencyHz, step, ripple });
    const resolved = grounds.map((spec) => resolveGround(spec, frequencyHz));
    const withBody = reference === 'full-wave' ? dipole({ frequencyHz, step, ripple: ripple + 0.01 }) : truth;
    const made = floors.flatMap((floor, i) =>
      methods.map((method) => {
        const free = dipole({ frequencyHz, step, ripple, error: ERRORS[method] * (1 + i), bars: method === 'eqc' });
        const convergence = {
          axis: method === 'imf' ? 'iteration' : 'order',
          x: [1, 10, 30],
          residualDb: [-9, -20, -40],
        };
        return {
          method,
          floor,
          free,
          overGround: new Map(resolved.map((ground) => [ground.name, over(free, ground)])),
          diagnostics: { order: 4, residualDb: -61.2, noiseDb: -63.4, convergence },
          modePower: [0, 1, 1e-2, 1e-5, 0],
        };
      }),
    );
    const yardsticks = resolved.map((ground) => ({
      ground,
      ...(graded && { reference: over(withBody, ground), ideal: over(truth, ground) }),
      ...(methods.includes('eqc+body') && { correctionSize: { enlDb: -33.3, enlComplexDb: -27.7 } }),
    }));
    for (const { method, floor, overGround } of graded ? made : []) {
      for (const { ground, reference: wanted, ideal } of yardsticks) {
        const result = overGround.get(ground.name);
        const enl = compare(wanted, result);
        const limitDb = limits[method];
        results.push({
          ...{ method, floor, frequencyHz, ground: ground.name, scenario: name, limitDb, ...enl },
          pass: limitDb === undefined || enl.enlDb <= limitDb,
          truncation: compare(ideal, result),
          ...(reference === 'full-wave' && { coupling: compare(wanted, ideal) }),
        });
      }
    }
    return { frequencyHz, referenceFree: graded ? truth : undefined, grounds: yardsticks, methods: made };
  });
  return {
    name,
    reference,
    window: [70, 90],
    toleranceDb: -30,
    results,
    frequencies: patterns,
    budgets: [],
    warnings: [],
    report: {},
    provenance: PROVENANCE,
    ...rest,
    setup: {
      ...{ radiusM: 4, stepDeg: step, thetaMaxDeg: 110, wheelsZ: -0.4, scale: 1, details: [] },
      vehicleBox: [-2.25, 2.25, -0.9, 0.9, -0.2, 1],
      sourcePositions: graded ? [[0, 0, 0]] : [],
      ...rest.setup,
    },
  };
}

export function budgetOf(name = 'Receiver noise') {
  const term = (title, value, gain95Db, assumed) => ({
    name: title,
    value,
    gain95Db,
    assumed,
    enlDb: -44,
    enlComplexDb: -38,
  });
  return {
    ...{ method: 'eqc', ground: 'asphalt', frequencyHz: 600e6, trials: 100, seed: 7 },
    terms: [term(name, '−50 dB', 0.31, true), term('Turntable', '0.1°', 0.012)],
    combined: term('All together', '', 0.33),
  };
}

/** ENL falls by 1 dB for each degree of arch and each 0.1 m of lift, and rises by 1 dB for each 100 MHz. */
export function campaignOf({ frequencies = [200e6, 400e6, 600e6], broken = [], label = String, ...rest } = {}) {
  const [arches, lifts] = [
    [100, 110, 120],
    [0, 0.5],
  ];
  const varied = [
    { key: 'range.thetaMax', labels: arches.map(label), numbers: arches, unit: 'deg', worstOver: false },
    { key: 'vehicle.lift', labels: lifts.map(label), worstOver: false },
    {
      key: 'frequency',
      labels: frequencies.map((hz) => `${hz / 1e6} MHz`),
      numbers: frequencies,
      unit: 'Hz',
      worstOver: true,
    },
  ];
  const [cases, settings] = [[], []];
  for (const [a, arch] of arches.entries()) {
    for (const [l, lift] of lifts.entries()) {
      const own = frequencies.map((frequencyHz, f) => {
        const number = cases.length + f + 1;
        const enlDb = -33 - (arch - 100) - 10 * lift + frequencyHz / 1e8;
        const row = { method: 'eqc', ground: 'asphalt', floor: 'absorber', scenario: 'car', frequencyHz };
        const results = [{ ...row, enlDb, enlComplexDb: enlDb + 6, limitDb: -40, pass: enlDb <= -40 }];
        const outcome = broken.includes(number) ? { results: [], error: 'the vehicle does not fit' } : { results };
        return { number, choices: [a, l, f], warnings: [], ...outcome };
      });
      cases.push(...own);
      const last = own.findLast((each) => !each.error);
      const verdict = last && !last.results[0].pass ? 'misses' : own.some((each) => each.error) ? 'failed' : 'meets';
      settings.push({
        choices: [a, l, null],
        verdict,
        worst: last && { caseNumber: last.number, row: last.results[0] },
      });
    }
  }
  return { name: 'arch', varied, cases, settings, report: {}, provenance: PROVENANCE, ...rest };
}

export const MARKUP = `<img src=x onerror="window.injected=1"></script></style>'"&amp;{{title}}`;
export const HOSTILE = `${MARKUP} ${'W'.repeat(200)} 汽车天线 Привет שלום`;

/** Markup, quotes, a 200-letter word and other scripts in every text that a user can set. */
export function hostileOutcome(more = {}) {
  const keys = ['title', 'laboratory', 'customer', 'item', 'id', 'testDate', 'deviations', 'signatory'];
  const outcome = outcomeOf({
    name: HOSTILE,
    description: HOSTILE,
    grounds: ['asphalt', 'soil'],
    floors: ['absorber', HOSTILE],
    methods: ['eqc'],
    limits: { eqc: -90 },
    setup: { details: [{ label: HOSTILE, value: HOSTILE, assumed: true }] },
    budgets: [budgetOf(HOSTILE)],
    warnings: [{ code: 'odd', message: HOSTILE }],
    report: { ...Object.fromEntries(keys.map((key) => [key, HOSTILE])), ...more },
    provenance: { ...PROVENANCE, settings: `name: ${HOSTILE}`, inputs: [{ name: HOSTILE, sha256: 'cd'.repeat(32) }] },
  });
  const renamed = (name) => (name === 'asphalt' ? HOSTILE : name);
  for (const at of outcome.frequencies) {
    at.grounds = at.grounds.map((each) => ({ ...each, ground: { ...each.ground, name: renamed(each.ground.name) } }));
    for (const method of at.methods)
      method.overGround = new Map([...method.overGround].map(([name, far]) => [renamed(name), far]));
  }
  return {
    ...outcome,
    results: outcome.results.map((row) => ({ ...row, ground: renamed(row.ground), explanation: HOSTILE })),
  };
}
