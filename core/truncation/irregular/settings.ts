import type { Pose } from '../../fields/pose.ts';
import type { ProbeGains } from '../../probes/calibration.ts';

/** What is known of how a scan was taken, beside its probe. */
export interface ScanSettings {
  /** Each probe's own calibration at the scan's frequency, by which its readings are divided. Default: none. */
  readonly probeGains?: readonly ProbeGains[];
  /** How the vehicle stood. The box, the wheels and the result are in its own axes. Default: centred and straight. */
  readonly pose?: Pose;
}
