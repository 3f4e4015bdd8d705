import type { Ground } from '../../core/grounds/ground.ts';
import { sourceCards, writeDeck } from '../deck/write.ts';
import type { WireModel } from '../wires/model.ts';
import type { Request } from './requests.ts';
import { runSolver, type SolverOptions } from './run.ts';

export interface Problem {
  /** What is solved, for progress messages: `the body`. */
  readonly subject: string;
  readonly model: WireModel;
  readonly frequencyHz: number;
  /** At z = 0. Default: free space. */
  readonly ground?: Ground;
}

/** One run of nec2c, with the model's own sources unless a request brings others. Gives each request's numbers. */
export async function ask(
  { subject, model, frequencyHz, ground }: Problem,
  requests: readonly Request[],
  solver?: SolverOptions,
): Promise<Float64Array[]> {
  const feeds = sourceCards(model.segments.map(({ voltage }) => voltage));
  const deck = writeDeck(model, frequencyHz, ground, [
    ...(feeds ? [feeds] : []),
    ...requests.flatMap(({ cards }) => cards),
  ]);
  const starts = requests.reduce((sums, { length }, i) => sums.concat(sums[i] + length), [0]);
  const read = async (output: string): Promise<Float64Array> => {
    const numbers = new Float64Array(starts[requests.length]);
    for (const [i, request] of requests.entries()) {
      const answer = await request.read(output);
      if (answer.length !== request.length) {
        throw new Error(
          `nec2c gave ${answer.length} numbers where ${request.length} were asked for; look for wires that overlap in ${model.name}`,
        );
      }
      numbers.set(answer, starts[i]);
    }
    if (!numbers.every(Number.isFinite)) throw new Error(`nec2c gave a result that is not finite for ${model.name}`);
    return numbers;
  };
  const label = `${subject} ${ground ? `over ${ground.name}` : 'in free space'}`;
  const numbers = await runSolver({ label, segments: model.segments.length, deck, read }, solver);
  return requests.map((_, i) => numbers.slice(starts[i], starts[i + 1]));
}
