import fc from 'fast-check';
import { InputError } from '../../core/errors.ts';
import { checkLimit, WORK_LIMITS } from '../../core/limits.ts';
import type { MethodName } from '../../core/truncation/reconstruction.ts';
import { formatFrequency } from '../../core/units.ts';
import { checkOutput, writeAtomically } from '../../formats/output.ts';
import type { ResultRow } from '../../results/outcome.ts';
import { toYaml } from '../../results/provenance.ts';
import { ExternalError } from '../external/transform.ts';
import { parseScenario } from '../load/scenario.ts';
import { type RunOptions, runScenario } from '../run/scenario.ts';
import { EXTERNAL } from '../schema/methods.ts';
import { SCENARIO_FORMAT_VERSION } from '../schema/scenario.ts';
import { arbitraryScenario, DEFAULT_CONSTRAINTS, type ScenarioConstraints, type ScenarioData } from './arbitraries.ts';
import { type CheckedMethod, type Property, propertiesOf } from './properties.ts';

export interface CheckOptions extends ScenarioConstraints, Pick<RunOptions, 'external' | 'onProgress'> {
  /** Default `eqc`. Not with `external`. */
  readonly method?: MethodName;
  /** The highest `enlDb` that passes. Default: eqc −55, imf −20, zp −8, external −30. */
  readonly limitDb?: number;
  /** Scenarios for each property. Default 10. */
  readonly runs?: number;
  /** Default 1. */
  readonly seed?: number;
  /** After this long the smallest failure so far is kept. Default 60. */
  readonly shrinkTimeS?: number;
  /** Where a failing scenario is written. Default: nowhere. */
  readonly out?: string;
}

export interface CheckFailure {
  /** The smallest failing scenario that was found, as plain data. */
  readonly scenario: ScenarioData;
  readonly cause: string;
  /** Whether the software gave no result at all. */
  readonly crashed: boolean;
}

export interface CheckResult {
  readonly pass: boolean;
  readonly seed: number;
  /** Those that were tried. The first that fails is the last. */
  readonly properties: readonly { claim: string; pass: boolean; runs: number; worst?: string }[];
  readonly failure?: CheckFailure;
}

function causeOf({ method, ground, frequencyHz, enlDb, limitDb, explanation }: ResultRow): string {
  const limit = limitDb === undefined ? '' : ` against a limit of ${limitDb} dB`;
  const figures = `${method} over ${ground} at ${formatFrequency(frequencyHz)}: ENL ${enlDb.toFixed(1)} dB${limit}`;
  return explanation ? `${figures}; ${explanation}` : figures;
}

async function attempt(
  scenario: ScenarioData,
  method: CheckedMethod,
  { external }: CheckOptions,
): Promise<{ rows: ResultRow[]; failure?: CheckFailure }> {
  try {
    const { results } = await runScenario(parseScenario(scenario, 'check'), { external, rowsOnly: true });
    const rows = results.filter((row) => row.method === method);
    const failed = rows.find((row) => !row.pass);
    return { rows, failure: failed && { scenario, cause: causeOf(failed), crashed: false } };
  } catch (error) {
    // What the user asked for wrongly is no finding about the software.
    if (error instanceof InputError || !(error instanceof Error)) throw error;
    const cause = error instanceof ExternalError ? error.message : `${method} threw: ${error.message}`;
    return { rows: [], failure: { scenario, cause, crashed: true } };
  }
}

async function tryProperty(
  property: Property,
  method: CheckedMethod,
  options: CheckOptions,
): Promise<{ runs: number; rows: ResultRow[]; failure?: CheckFailure }> {
  const { runs: numRuns = 10, seed = 1, shrinkTimeS = 60, onProgress } = options;
  const passed: ResultRow[] = [];
  let [runs, deadline] = [0, Infinity];
  let failure: CheckFailure | undefined;
  const holds = async (data: ScenarioData): Promise<boolean> => {
    // Once the time is up every smaller scenario counts as passing, which ends the search.
    if (performance.now() > deadline) return true;
    const size = `${data.frequency}, ${data.sources.length} ${data.sources.length === 1 ? 'source' : 'sources'}`;
    if (!failure) runs++;
    if (!failure) onProgress?.(`scenario ${runs} of ${numRuns}: ${size}`);
    const tried = await attempt({ ...data, ...property.keys }, method, options);
    if (!failure) passed.push(...tried.rows);
    // A crash is no smaller case of a wrong result, nor the other way round.
    if (!tried.failure || (failure && failure.crashed !== tried.failure.crashed)) return true;
    onProgress?.(failure ? `shrunk to ${size}` : 'it fails; looking for a smaller scenario that does');
    if (!failure) deadline = performance.now() + 1000 * shrinkTimeS;
    failure = tried.failure;
    return false;
  };
  let thrown: unknown;
  const guarded = (data: ScenarioData): Promise<boolean> | boolean =>
    thrown !== undefined ||
    holds(data).catch((error) => {
      thrown = error;
      return true;
    });
  await fc.check(
    fc.asyncProperty(arbitraryScenario(options), async (data) => guarded(data)),
    { seed, numRuns },
  );
  if (thrown !== undefined) throw thrown;
  return { runs, rows: passed, failure };
}

function checkOptions(options: CheckOptions): void {
  const { minFrequencyHz, maxFrequencyHz } = DEFAULT_CONSTRAINTS;
  const { runs = 1, method, external, minFrequencyHz: from, maxFrequencyHz: to } = options;
  if (method && external) throw new InputError('check tests one of our methods or an external one, not both at once');
  if (!Number.isSafeInteger(runs) || runs < 1) throw new InputError(`the runs must be 1 or more, not ${runs}`);
  if ((from ?? minFrequencyHz) > (to ?? maxFrequencyHz)) {
    const [lowest, highest] = [from ?? minFrequencyHz, to ?? maxFrequencyHz].map(formatFrequency);
    throw new InputError(`the lowest frequency, ${lowest}, is above the highest, ${highest}: set both`);
  }
}

/** Tests a method on seeded random scenarios, and shrinks the first failure. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  checkOptions(options);
  checkLimit('that is', options.runs ?? 1, WORK_LIMITS.runs, 'runs');
  const { seed = 1, out, limitDb, onProgress } = options;
  if (out !== undefined) checkOutput(out, []);
  const method = options.external ? EXTERNAL : (options.method ?? 'eqc');
  const properties = [];
  for (const property of propertiesOf(method, limitDb)) {
    const { claim } = property;
    onProgress?.(`checking that ${claim}`);
    const { runs, rows, failure } = await tryProperty(property, method, options);
    properties.push({ claim, pass: !failure, runs, ...(!failure && { worst: property.worst(rows) }) });
    if (!failure) continue;
    const description = `A counterexample to "${claim}", from seed ${seed}.`;
    const document = { formatVersion: SCENARIO_FORMAT_VERSION, description, ...failure.scenario };
    const text = /\.json$/i.test(out ?? '') ? `${JSON.stringify(document, null, 2)}\n` : toYaml(document);
    if (out !== undefined) await writeAtomically(out, text);
    return { pass: false, seed, properties, failure };
  }
  return { pass: true, seed, properties };
}
