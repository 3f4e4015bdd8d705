import { InputError } from '../core/errors.ts';
import type { FarField, NearField } from '../core/fields/field.ts';
import { formatFrequency } from '../core/units.ts';
import { textChunks } from './bytes/chunks.ts';
import { Lines } from './bytes/lines.ts';
import { assemble } from './canonical/assemble.ts';
import { isSampled } from './canonical/samples.ts';
import type { Format } from './format.ts';
import { type NecSegment, readSolutions, type Solution } from './nec/runs.ts';
import { listed } from './selection.ts';

export type { NecSegment };

/** What nec2c printed for one frequency and excitation. */
export interface NecRun extends Readonly<Omit<Solution, 'blocks'>> {
  /** One for each RP card. */
  readonly patterns: readonly FarField[];
  /** One for each spherical NE card and radius. */
  readonly nearFields: readonly NearField[];
}

const ignore = (): void => {};

async function solutionsOf(lines: Lines): Promise<Solution[]> {
  try {
    if (!format.recognises(await lines.head())) {
      throw lines.refusal('this is not the output of nec2c; for a deck, run `nec2c -i DECK -o OUTPUT` first', 1);
    }
    return await readSolutions(lines, ignore);
  } finally {
    await lines.close();
  }
}

function runOf({ blocks, ...solution }: Solution): NecRun {
  const fields = blocks.flatMap(({ kind, radiusM, content }) =>
    isSampled(content)
      ? [{ kind, frequencyHz: solution.frequencyHz, ...(radiusM && { radiusM }), ...assemble(content, ignore) }]
      : [],
  );
  return {
    ...solution,
    patterns: fields.filter(({ kind }) => kind === 'far-field') as FarField[],
    nearFields: fields.filter(({ kind }) => kind === 'near-field') as NearField[],
  };
}

/** Reads the text of an output file. `label` is only for messages. */
export async function parseNecOutput(text: string, label: string): Promise<NecRun[]> {
  return (await solutionsOf(new Lines(label, [Buffer.from(text)].values()))).map(runOf);
}

export async function readNecOutput(path: string): Promise<NecRun[]> {
  return (await solutionsOf(new Lines(path, textChunks(path)))).map(runOf);
}

/** The currents at `frequencyHz`, or at the file's first frequency, for use as a source. */
export async function readNecCurrents(path: string, frequencyHz?: number): Promise<NecRun> {
  const solved = (await solutionsOf(new Lines(path, textChunks(path)))).filter(({ segments }) => segments.length > 0);
  if (solved.length === 0) throw new InputError(`${path}: it has no table CURRENTS AND LOCATION`);
  const miss = (solution: Solution): number => (frequencyHz ? Math.abs(solution.frequencyHz / frequencyHz - 1) : 0);
  const nearest = solved.reduce((best, solution) => (miss(solution) < miss(best) ? solution : best));
  if (frequencyHz && miss(nearest) > 1e-4) {
    const held = listed(solved.map((solution) => formatFrequency(solution.frequencyHz)));
    throw new InputError(
      `${path}: it has no currents at the frequency ${formatFrequency(frequencyHz)}, only at ${held}`,
    );
  }
  if (!nearest.hasAllCurrents) {
    throw new InputError(`${path}: it lacks some currents, because the deck has surface patches or a PT card`);
  }
  return runOf({ ...nearest, blocks: [] });
}

/** The output of nec2c, as patterns and near fields. */
export const format: Format = {
  name: 'nec-output',
  recognises: (head) => /NUMERICAL ELECTROMAGNETICS? CODE|- (?:SEGMENTATION DATA|RADIATION PATTERNS) -/.test(head),
  roundsFrequency: true,
  async read(lines, warn) {
    const blocks = (await readSolutions(lines, warn)).flatMap((solution) => solution.blocks);
    if (blocks.length > 0) return blocks;
    throw lines.refusal(
      "the output ends with no pattern (RP card) and no near field on a sphere (NE 1); its currents can be a scenario's source",
    );
  },
};
