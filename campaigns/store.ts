import { randomBytes } from 'node:crypto';
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../core/errors.ts';
import { checkOutput, writeAtomically } from '../formats/output.ts';
import { fileError } from '../formats/refusal.ts';
import { type CaseNumbers, parseOutcome } from './outcome.ts';

const FORMAT_VERSION = 1;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Removes what `writeAtomically` was in the middle of when an earlier sweep was killed. */
async function removePartials(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const pid = /^\.roadfield-(\d+)-\w*\.partial$/.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) await rm(join(folder, name), { force: true });
  }
}

/** Finished cases, each in a file named by the hash of its inputs. */
export class CaseStore {
  readonly folder: string;

  private constructor(out: string) {
    this.folder = join(out, 'cases');
  }

  /** Makes the folder, and refuses one in which the results could not be written or would replace one of `inputs`. */
  static async open(out: string, inputs: readonly string[] = []): Promise<CaseStore> {
    if (out === '') throw new InputError('the name of the output folder is empty');
    const store = new CaseStore(out);
    try {
      await mkdir(store.folder, { recursive: true });
      for (const folder of [out, store.folder]) await removePartials(folder);
    } catch (error) {
      throw fileError(out, 'written', error);
    }
    for (const name of ['results.json', 'results.csv', 'report.html']) checkOutput(join(out, name), inputs);
    return store;
  }

  /** Undefined for a case that is absent or damaged: either way it is computed. */
  async read(hash: string): Promise<CaseNumbers | undefined> {
    const outcome = parseOutcome(await readFile(this.#path(hash), 'utf8').catch(() => ''));
    return outcome && 'results' in outcome ? outcome : undefined;
  }

  /** How many cases the folder holds, of any inputs and any version. */
  async count(): Promise<number> {
    return (await readdir(this.folder)).filter((name) => name.endsWith('.json')).length;
  }

  async write(hash: string, numbers: CaseNumbers): Promise<void> {
    await writeAtomically(this.#path(hash), `${JSON.stringify({ formatVersion: FORMAT_VERSION, ...numbers })}\n`);
  }

  /** This folder's name on a queue. It outlives a sweep, so that the next collects what the workers did meanwhile. */
  async sweepId(): Promise<string> {
    const path = join(this.folder, '.sweep-id');
    const kept = await readFile(path, 'utf8').catch(() => '');
    if (/^[0-9a-f]{24}$/.test(kept)) return kept;
    const id = randomBytes(12).toString('hex');
    await writeAtomically(path, id);
    return id;
  }

  #path(hash: string): string {
    return join(this.folder, `${hash}.json`);
  }
}
