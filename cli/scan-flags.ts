import { type Command, Option } from 'commander';
import { InputError } from '../core/errors.ts';
import type { Vector3 } from '../core/fields/box.ts';
import type { Pose } from '../core/fields/pose.ts';
import type { ProbeSpec } from '../emulator/probe.ts';
import type { ProbeOptions } from '../measurements/probes.ts';
import { listItems, positive, quantity } from './arguments.ts';

/** How the vehicle stood, and what read it. */
export interface ScanFlags {
  readonly vehicleOffset?: Vector3;
  readonly vehicleYaw?: number;
  readonly vehiclePitch?: number;
  readonly vehicleRoll?: number;
  readonly probe?: ProbeSpec['pattern'];
  readonly probeBeamwidth?: number;
  readonly probeCrossPolar?: number;
  readonly probeCrossPolarPhase?: number;
  readonly probePattern?: readonly string[];
  readonly probeCalibration?: string;
}

function offset(text: string): Vector3 {
  const parts = listItems(text).map(quantity('--vehicle-offset', 'length'));
  if (parts.length < 2 || parts.length > 3)
    throw new InputError(`--vehicle-offset: "${text}" must be two or three lengths, X,Y or X,Y,Z`);
  return [parts[0], parts[1], parts[2] ?? 0];
}

const angle = (flag: string): ((text: string) => number) => quantity(flag, 'angle');

export function addScanFlags(command: Command): Command {
  return command
    .optionsGroup("The vehicle's pose (the box, body, wheels and pattern are then in its own axes):")
    .option('--vehicle-offset <X,Y[,Z]>', 'where its origin stood, from the centre of the range', offset)
    .option('--vehicle-yaw <ANGLE>', 'the φ to which its nose pointed', angle('--vehicle-yaw'))
    .option('--vehicle-pitch <ANGLE>', 'nose down', angle('--vehicle-pitch'))
    .option('--vehicle-roll <ANGLE>', 'left side up', angle('--vehicle-roll'))
    .optionsGroup('Probe correction:')
    .addOption(new Option('--probe <PATTERN>', "the probe's pattern").choices(['dipole', 'huygens']))
    .option('--probe-beamwidth <ANGLE>', 'its half-power beamwidth', positive('--probe-beamwidth', 'angle'))
    .option(
      '--probe-pattern <FILE>',
      'its far field, of any order, looking along +z; twice for a file of each port',
      (path: string, earlier: readonly string[] = []) => [...earlier, path],
    )
    .option('--probe-cross-polar <DB>', 'the leakage between its ports', quantity('--probe-cross-polar', 'level'))
    .option('--probe-cross-polar-phase <ANGLE>', "that leakage's phase", angle('--probe-cross-polar-phase'))
    .option('--probe-calibration <FILE>', "a table of each probe's gain and phase, by its θ and port");
}

const ifAny = <T extends object>(keys: T): T | undefined =>
  Object.values(keys).some((value) => value !== undefined) ? keys : undefined;

export function scanFromFlags(flags: ScanFlags): ProbeOptions & { readonly pose?: Pose } {
  const {
    probe: pattern,
    probeBeamwidth: beamwidth,
    probeCrossPolar: crossPolar,
    probePattern,
    probeCalibration,
  } = flags;
  const { vehicleOffset: offset, vehicleYaw: yaw, vehiclePitch: pitch, vehicleRoll: roll } = flags;
  const probe = ifAny({ pattern, beamwidth, crossPolar, crossPolarPhase: flags.probeCrossPolarPhase });
  return { probe, probePattern, probeCalibration, pose: ifAny({ offset, yaw, pitch, roll }) };
}
