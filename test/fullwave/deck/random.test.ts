import { expect, test } from 'vitest';
import { seededRandom } from '../../../core/random.ts';
import { parseDeck } from '../../../fullwave/deck/read.ts';
import { scratchFolder } from '../../cli/run.ts';
import { AT_ONE_METRE, byNec, errorDb, PATTERN_CARD, patternOf } from './solve.ts';

const folder = scratchFolder();
const COUNT = Number(process.env.ROADFIELD_RUNS ?? 40);

/** Plain NEC-2 with every card that is read, in orders that make groups replace each other. */
function randomDeck(seed) {
  const { uniform } = seededRandom(seed, 'deck');
  const real = (low, high) => Number((low + (high - low) * uniform()).toPrecision(4));
  const whole = (low, high) => low + Math.floor((high - low + 1) * uniform());
  const pick = (choices) => choices[whole(0, choices.length - 1)];
  const some = (most, make) => Array.from({ length: whole(0, most) }, make).flat();
  const card = (...fields) => fields.join(pick([' ', ',', '  ', ', ']));

  // Each part has a storey of its own, clear of the planes of symmetry, so that no wires cross.
  let storey = 0;
  const part = () => {
    const [tag, z] = [++storey + 100 * storey, 0.5 * storey];
    const point = (x) => [x + real(0, 0.05), real(0.1, 0.3), z + real(0, 0.3)];
    const [a, b, radius] = [point(0.7), point(0.95), real(0.001, 0.006)];
    const lift = card('GM', 0, 0, 0, 0, 0, 0.85, 0.2, z + 0.1, tag);
    return pick([
      [card('GW', tag, whole(3, 5), ...a, ...b, radius)],
      [card('GW', tag, 4, ...a, ...b, 0), card('GC', 0, 0, real(0.8, 1.2), radius, real(0.001, 0.006))],
      [
        card('GW', tag, 3, ...a, ...b, radius),
        card('GW', pick([0, tag, tag + 1]), 2, ...b, b[0] + 0.1, b[1], z + 0.4, 0.002),
      ],
      [card('GA', tag, 5, 0.12, real(-90, 0), real(60, 200), radius), lift],
      [card('GH', tag, 8, 0.2, pick([0.2, -0.2]), 0.07, real(0.05, 0.09), pick([0.07, 0.09]), 0.08, 0.002), lift],
    ]);
  };
  const geometry = [
    ...part(),
    ...some(1, part),
    ...pick([
      [],
      [card('GX', whole(0, 1) * 1000, pick([1, 10, 100, 110, 101]))],
      [card('GR', pick([0, 1000]), whole(2, 3))],
    ]),
    ...pick([[], [], part(), [card('GM', pick([0, 5000]), 1, 0, 0, real(0, 90), 0, 0, 4, 0)]]),
    ...some(1, () => card('GM', pick([0, 7]), 0, real(0, 90), real(0, 90), real(0, 90), real(0, 1), 0, 0.3, 0)),
    ...some(1, () => card('GS', 0, 0, real(0.7, 1.1))),
  ];

  const { segments } = parseDeck(geometry.join('\n'), 'random', 'shorted');
  const place = () => {
    const i = whole(0, segments.length - 1);
    const { tag } = segments[i];
    return tag && uniform() < 0.7
      ? [tag, segments.slice(0, i + 1).filter((other) => other.tag === tag).length]
      : [0, i + 1];
  };
  const source = () =>
    card(
      'EX',
      0,
      ...place(),
      pick([0, 1]),
      ...pick([
        [0, 0],
        [real(-2, 2), real(-2, 2)],
      ]),
    );
  const load = () => {
    const [tag, number] = place();
    const range = pick([
      [number, number],
      [number, 0],
      [1, number],
      [0, 0],
    ]);
    const type = whole(0, 5);
    const [r, l, c] = [real(20, 300), pick([0, real(2e-8, 2e-7)]), pick([0, real(1e-11, 1e-10)])];
    return card(
      'LD',
      type,
      tag,
      ...range,
      ...(type === 5 ? [real(5e6, 6e7)] : type === 4 ? [r, real(-200, 200)] : [r, l, c]),
    );
  };
  const network = () => {
    const shunts = Array.from({ length: 4 }, () => pick([0, real(0, 0.01)]));
    const line = ['TL', ...place(), ...place(), pick([1, -1]) * real(50, 300), real(0.1, 0.4), ...shunts];
    return card(...pick([line, ['NT', ...place(), ...place(), real(0, 0.02), real(-0.02, 0.02), ...shunts]]));
  };
  const groups = [
    () => [source(), ...some(2, source)],
    () => [load(), ...some(2, load)],
    () => [network(), ...some(1, network)],
    () => pick(['EK', 'EK 1', 'EK -1', 'PT 0', 'PQ -1', 'GN -1', AT_ONE_METRE]),
    () => [pick(['GN -1', 'EK -1']), pick(['LD -1', 'NT 0 -1'])],
  ];
  const controls = [source(), ...some(7, () => pick(groups)())];
  return ['CM', 'CE', ...geometry, 'GE 0', AT_ONE_METRE, ...controls, PATTERN_CARD, 'EN\n'].join('\n');
}

test(`${COUNT} random decks radiate as they do in nec2c`, { timeout: 0 }, async () => {
  for (let seed = 0; seed < COUNT; seed++) {
    const deck = randomDeck(seed);
    const [expected] = (await byNec(deck, folder)).patterns;
    const values = await patternOf(parseDeck(deck, `seed ${seed}`, 'fed'));
    expect(errorDb(values, expected.values), `seed ${seed}\n${deck}`).toBeLessThan(-55);
  }
});
