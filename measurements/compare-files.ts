import { InputError, type Warning, within } from '../core/errors.ts';
import type { Field } from '../core/fields/field.ts';
import { compare, type Enl, PAPER_WINDOW, type ThetaWindow } from '../core/metrics/enl.ts';
import { formatFrequency } from '../core/units.ts';
import { type ReadOptions, readPair } from '../formats/read.ts';
import { quoted } from '../formats/refusal.ts';

export interface CompareFilesOptions {
  /** Default 70–90°. */
  readonly window?: ThetaWindow;
  /** For both files. */
  readonly read?: ReadOptions;
}

/** The worst of each ENL over the reference's frequencies, and each frequency's own. */
export interface Comparison extends Enl {
  readonly frequencies: readonly (Enl & { readonly frequencyHz?: number; readonly port?: string })[];
  readonly warnings: readonly Warning[];
}

/** The block of the test that goes with one of the reference: by frequency where both say, else by place. */
function partnerOf(reference: Field, place: number, references: readonly Field[], all: readonly Field[]): Field {
  const { frequencyHz, port } = reference;
  const tests = all.filter((test) => port === undefined || (test.port ?? port) === port);
  if (tests.length === 0)
    throw new InputError(`the test has no port ${quoted(port ?? '')}, which the reference has: pick one with --port`);
  const alike = tests.filter((test) => frequencyHz && Math.abs((test.frequencyHz ?? 0) / frequencyHz - 1) <= 1e-4);
  if (alike.length === 1) return alike[0];
  const inStep = tests.length === references.length;
  if (inStep && (tests.length === 1 || alike.includes(tests[place]) || !frequencyHz || !tests[place].frequencyHz)) {
    return tests[place];
  }
  throw new InputError(
    frequencyHz && alike.length === 0
      ? `the test has nothing at ${formatFrequency(frequencyHz)}, where the reference has: pick one frequency with --frequency`
      : `the reference has ${references.length} blocks and the test ${tests.length}, and their frequencies do not pair them: pick one with ${tests[0].port === undefined ? '--block' : '--port'}`,
  );
}

/** Both ENLs of the field in one file against that in another. */
export async function compareFiles(
  reference: string,
  test: string,
  { window = PAPER_WINDOW, read }: CompareFilesOptions = {},
): Promise<Comparison> {
  const [references, tests] = await readPair(reference, test, read);
  const frequencies = within(`${test} against ${reference}`, () =>
    references.map((field, place) => {
      const partner = partnerOf(field, place, references, tests);
      return {
        frequencyHz: field.frequencyHz ?? partner.frequencyHz,
        ...(field.port && { port: field.port }),
        ...compare(field, partner, window),
      };
    }),
  );
  const [ours, theirs] = [references[0], tests[0]].map(({ metadata }) => metadata?.ground);
  const message = `the reference is over ${ours} and the test over ${theirs}`;
  return {
    enlDb: Math.max(...frequencies.map(({ enlDb }) => enlDb)),
    enlComplexDb: Math.max(...frequencies.map(({ enlComplexDb }) => enlComplexDb)),
    frequencies,
    warnings: ours && theirs && ours !== theirs ? [{ code: 'different-grounds', message }] : [],
  };
}
