import { describe, expect, test } from 'vitest';
import { abs, add, complex, div, mul, polar, scale, sub } from '../../../core/complex.ts';
import { LIGHT_SPEED, Z0 } from '../../../core/constants.ts';
import { regularGrid } from '../../../core/fields/grid.ts';
import { plus } from '../../../core/fields/vectors.ts';
import { resolveGround } from '../../../core/grounds/materials.ts';
import { complexMatrix } from '../../../core/kernels/matrix.ts';
import { multiply } from '../../../core/kernels/multiply.ts';
import { seededRandom } from '../../../core/random.ts';
import { emulateNearField } from '../../../emulator/near-field.ts';
import { parseDeck } from '../../../fullwave/deck/read.ts';
import { ask, wireBody } from '../../../fullwave/wires/ask.ts';
import { loadImpedance } from '../../../fullwave/wires/moments/circuits.ts';
import { LinearSystem } from '../../../fullwave/wires/moments/lu.ts';
import { nearFieldOf } from '../../../fullwave/wires/moments/radiated.ts';
import { nearFieldRequest, patternRequest } from '../../../fullwave/wires/requests.ts';
import { scratchFolder } from '../../cli/run.ts';
import { AT_ONE_METRE, byNec, errorDb, faultDeck } from '../deck/solve.ts';

const folder = scratchFolder();
const frequencyHz = LIGHT_SPEED;
const k = 2 * Math.PI;
const groundOf = (name) => resolveGround(name, frequencyHz);

async function impedance(deck, ground) {
  const model = parseDeck(deck, 'deck', 'fed');
  const fed = model.segments.findIndex(({ voltage }) => voltage);
  const voltages = complexMatrix(model.segments.length, 1);
  voltages.re[fed] = 1;
  const { re, im } = await wireBody(model, frequencyHz, { cacheDir: false }).solve(voltages, groundOf(ground));
  return div(complex(1), complex(re[fed], im[fed]));
}

test.each([1, 7, 300])('a system of %d unknowns is solved', async (size) => {
  const { normal } = seededRandom(size);
  const random = (cols) => ({
    rows: size,
    cols,
    re: new Float64Array(size * cols).map(normal),
    im: new Float64Array(size * cols).map(normal),
  });
  const [matrix, expected] = [random(size), random(260)];
  const system = new LinearSystem(size);
  for (let row = 0; row < size; row++)
    system.setRow(row, ...[matrix.re, matrix.im].map((part) => part.subarray(row * size, (row + 1) * size)));
  await system.factor();
  const { re, im } = system.solve(multiply(matrix, expected));
  expect(Math.max(errorDb(re, expected.re), errorDb(im, expected.im))).toBeLessThan(-200);
});

test.each(['', 'EK'])('junctions of unlike wires over metal give the fields of nec2c (%s)', async (kernel) => {
  const wires =
    'GW 1 3 0 0 .2 0 0 .5 .004\nGW 2 2 0 0 .2 .3 0 .2 .02\nGW 3 2 -.2 .1 .3 0 0 .2 .015\nGW 4 3 0 0 .5 0 0 .7 .015';
  const problem = {
    subject: '',
    model: parseDeck(`${wires}\n${kernel}\nEX 0 1 1`, '', 'fed'),
    frequencyHz,
    ground: groundOf('pec'),
  };
  const requests = [
    patternRequest(regularGrid(15, 90)),
    nearFieldRequest({ ...regularGrid(5), thetaDeg: [10, 50, 80] }, 4, 0.4),
  ];
  const [own, other] = await Promise.all(
    [undefined, 'nec2c'].map((program) => ask(problem, requests, { cacheDir: false, program })),
  );
  for (const i of [0, 1]) expect(errorDb(own[i], other[i])).toBeLessThan(-70);
});

describe('over a lossy ground', () => {
  test('a good conductor adds to the impedance over metal what the compensation theorem says', async () => {
    // ΔZ = Zs·∫H·H dS/I², with the field on a metal plane of the currents that nec2c finds over it.
    const deck = faultDeck('good-conductor');
    const { segments } = await byNec(deck, folder);
    let integral = complex(0);
    for (let u = 0.005; u < 1; u += 0.01) {
      for (let phi = Math.PI / 80; phi < Math.PI; phi += Math.PI / 40) {
        const [x, y] = [Math.cos(phi), Math.sin(phi)].map((part) => 20 * u ** 3 * part);
        const h = segments.reduce((sum, { centre, current, lengthM }) => {
          const r = Math.hypot(x - centre[0], y, 0.1);
          return add(
            sum,
            mul(mul(current, complex(1, k * r)), polar((0.1 * lengthM) / (2 * Math.PI * r ** 3), -k * r)),
          );
        }, complex(0));
        integral = add(integral, scale(mul(h, h), (1200 * u ** 5 * 0.01 * Math.PI) / 20));
      }
    }
    const { current } = segments[3];
    const surface = polar(Math.sqrt((k * Z0) / 100), Math.PI / 4);
    const expected = add(div(complex(1), current), div(mul(surface, integral), mul(current, current)));
    expect(abs(sub(await impedance(deck, '10,100'), expected))).toBeLessThan(0.2);
    expect(abs(sub(await impedance(deck, '10,1e7'), complex(25.06, 76.3)))).toBeLessThan(0.1);
  });

  // Within a wavelength of the image nec2c does not use the ground wave that it gets wrong.
  test.each([
    ['GW 1 11 -.24 0 .05 .24 0 .05 .001', '4.61,0.001'],
    ['GW 1 11 -.24 0 .004 .24 0 .004 .0005', '4.61,0.001'],
    ['GW 1 11 -.1 0 .02 .2 .1 .35 .001', '2.25,0.16'],
  ])('%s over %s has the impedance that nec2c gives', async (wire, ground) => {
    const deck = `CE\n${wire}\nGE 0\n${AT_ONE_METRE}\nGN 2 0 0 0 ${ground}\nEX 0 1 6 0 1 0\nXQ\nEN\n`;
    const { current } = (await byNec(deck, folder)).segments[5];
    expect(abs(sub(mul(await impedance(deck, ground), current), complex(1)))).toBeLessThan(0.01);
  });

  test.each(['asphalt', 'soil', '30,0.01', 'asphalt:12cm/pec'])(
    "a short wire's field over %s is the emulator's",
    async (name) => {
      const [centre, half, floor] = [[0.5, -0.2, 0.03], [3e-4, -5e-4, 4e-4], groundOf(name)];
      const segment = { from: centre.map((part, i) => part - half[i]), to: plus(centre, half), radiusM: 1e-5 };
      const sphere = { grid: regularGrid(10, 100, 30), radiusM: 1.2, centreZ: 0.4 };
      const structure = { model: { segments: [segment] }, frequencyHz, ground: floor };
      const values = await nearFieldOf(structure, Float64Array.of(0.5, 0, 0, 0, 0, 0), sphere, async () => {});
      const sources = [{ type: 'electric-dipole', position: plus(centre, [0, 0, -0.4]), moment: half }];
      expect(
        errorDb(values, emulateNearField({ ...sphere, sources, frequencyHz, floor, wheelsZ: -0.4 }).values),
      ).toBeLessThan(-70);
    },
  );

  test('a nec2c that is named is not used', async () => {
    const model = parseDeck(faultDeck('good-conductor'), 'deck', 'fed');
    const problem = { subject: 'a wire', model, frequencyHz, ground: groundOf('10,100') };
    const solve = (program) => ask(problem, [patternRequest(regularGrid(30, 90))], { cacheDir: false, program });
    expect(await solve('nec2c')).toEqual(await solve());
  });
});

test('a lossy wire has its resistance to direct current, and then that of its skin', () => {
  const ohms = (conductivity) =>
    loadImpedance(
      { from: [0, 0, 0], to: [1, 0, 0], radiusM: 0.002, loads: [{ type: 5, values: [conductivity] }] },
      frequencyHz,
    );
  expect(ohms(1).re * Math.PI * 0.002 ** 2).toBeCloseTo(1, 5);
  for (const conductivity of [4e6, 5e6]) {
    const skin = Math.sqrt((k * Z0) / (2 * conductivity)) / (2 * Math.PI * 0.002);
    expect(abs(sub(scale(ohms(conductivity), 1 / skin), complex(1, 1)))).toBeLessThan(0.005);
  }
});

test.each([
  [{ timeLimitS: 0.01 }, /time limit of 0.01 s/],
  [{ signal: AbortSignal.abort(new Error('enough')) }, /enough/],
])('long work can be stopped: %#', async (options, cause) => {
  const model = parseDeck('GW 1 2000 0 0 1 0 0 50 .001\nEX 0 1 1', 'deck', 'fed');
  await expect(ask({ subject: '', model, frequencyHz }, [], { ...options, cacheDir: false })).rejects.toThrow(cause);
});
