import { readFileSync } from 'node:fs';
import { sourceCards, writeDeck } from '../deck/write.ts';
import { loadImpedance } from '../wires/moments/circuits.ts';
import { lengthOfAnswer, type Problem, type Request } from '../wires/requests.ts';
import { phrase } from './cards.ts';
import { execute, findSolver, type SolverOptions } from './run.ts';

/**
 * nec2c is trusted in free space and over bare metal alone: before version 1.3.3 its wave over a lossy ground is wrong.
 * It has no current source, and would short a network's port with a voltage that is meant to lie along the wire.
 */
export function suitsNec2c({ model, ground }: Problem, requests: readonly Request[]): boolean {
  if (ground && (ground.base !== 'pec' || ground.layers.length > 0)) return false;
  if (model.networks?.length && requests.some(({ kind }) => kind === 'currents')) return false;
  return !model.segments.some(({ current }) => current);
}

export interface Nec2cJob {
  /** The program and its deck. */
  readonly inputs: readonly (string | Uint8Array)[];
  run(working: () => void): Promise<ArrayLike<number>[]>;
}

/** One run of nec2c that answers all the requests. */
export function nec2cJob(
  { model, frequencyHz, ground }: Problem,
  requests: readonly Request[],
  options: SolverOptions,
): Nec2cJob {
  const program = findSolver(options);
  const phrased = requests.map(phrase);
  const feeds = sourceCards(model.segments.map(({ voltage }) => voltage));
  // Its impedance of a lossy wire holds only where the skin is much thinner than the wire, so it gets loads in ohms.
  const segments = model.segments.map((segment) => {
    const { re, im } = loadImpedance(segment, frequencyHz);
    return { ...segment, loads: segment.loads?.length ? [{ type: 4, values: [re, im] }] : [] };
  });
  const deck = writeDeck({ ...model, segments }, frequencyHz, ground, [
    ...(feeds ? [feeds] : []),
    ...phrased.flatMap(({ cards }) => cards),
  ]);
  return {
    inputs: [readFileSync(program), deck],
    async run(working) {
      const ticker = setInterval(working, 1000);
      const output = await execute(program, deck, options).finally(() => clearInterval(ticker));
      const answers = await Promise.all(phrased.map(({ read }) => read(output)));
      for (const [i, answer] of answers.entries()) {
        if (answer.length === lengthOfAnswer(requests[i]) && Array.from(answer).every(Number.isFinite)) continue;
        throw new Error(
          `nec2c did not give the numbers that were asked for; look for wires that overlap in ${model.name}`,
        );
      }
      return answers;
    },
  };
}
