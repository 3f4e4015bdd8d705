import { InputError } from '../../core/errors.ts';

/** What `job` gives, unless it refuses its input, as a fit does that wanders out of the range. */
export async function attempt<T>(job: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await job();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
