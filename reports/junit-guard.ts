import { existsSync, readFileSync } from 'node:fs';
import { InputError } from '../core/errors.ts';
import { writeAtomically } from '../formats/output.ts';
import { FileInUseError } from '../formats/refusal.ts';
import { renderErroredJunit } from './junit.ts';

/** Anything else at that path may be an input that was named by mistake. */
function isOurs(path: string): boolean {
  try {
    return readFileSync(path, 'utf8').includes('<testsuites name="roadfield"');
  } catch {
    return false;
  }
}

/**
 * Runs a job that ends by writing JUnit to `path`. From its start until then, and if it fails, the file holds an
 * errored case: an earlier run's green one must not pass for this one's, even after a kill.
 */
export async function withErroredJunit<T>(path: string, job: () => Promise<T>): Promise<T> {
  const startMs = performance.now();
  // The job has its own words for a file that cannot be written.
  const mark = (cause: string): Promise<void> =>
    writeAtomically(path, renderErroredJunit(cause, (performance.now() - startMs) / 1000)).catch(() => {});
  if (isOurs(path)) await mark('the run was stopped before its end');
  try {
    return await job();
  } catch (error) {
    // The results were written all the same.
    if (error instanceof FileInUseError) throw error;
    const isDue = existsSync(path) ? isOurs(path) : !(error instanceof InputError);
    if (isDue) await mark(error instanceof Error ? error.message : String(error));
    throw error;
  }
}
