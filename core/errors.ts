/** Something the user gave is wrong. The message names the file, the place and the cause; commands exit with 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** A doubt about a result that was computed all the same. */
export interface Warning {
  /** Stable, for programs: `undersampled`, `box-too-small`, … */
  readonly code: string;
  readonly message: string;
}

/** Runs `job`, and puts `place` (a file name, a key) in front of any input error that it throws. */
export function within<T>(place: string, job: () => T): T {
  try {
    return job();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${place}: ${error.message}`, { cause: error });
    throw error;
  }
}
