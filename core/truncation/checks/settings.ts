/** What to do about faulty probes. */
export interface CheckSettings {
  /** Whether a faulty probe's rows are corrected or left out. If not, they are only named. Default true. */
  readonly mend?: boolean;
  /** The θ of rows to leave out, in degrees. */
  readonly dropRows?: readonly number[];
}
