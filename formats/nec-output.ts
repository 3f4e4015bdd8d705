import type { FarField, NearField } from '../core/fields/field.ts';
import { Lines } from './bytes/lines.ts';
import { assemble } from './canonical/assemble.ts';
import { isSampled } from './canonical/samples.ts';
import type { Format } from './format.ts';
import { type NecSegment, readSolutions, type Solution } from './nec/runs.ts';

export type { NecSegment };

/** What nec2c printed for one frequency and excitation. */
export interface NecRun extends Readonly<Omit<Solution, 'blocks'>> {
  /** One for each RP card. */
  readonly patterns: readonly FarField[];
  /** One for each spherical NE card and radius. */
  readonly nearFields: readonly NearField[];
}

const ignore = (): void => {};

/** Every solution that the lines hold. It closes them. */
export async function solutionsOf(lines: Lines): Promise<Solution[]> {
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
