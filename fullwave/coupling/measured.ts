// A reconstructed scan, as the fit of a body's currents takes it.
import { setImmediate } from 'node:timers/promises';
import { LIGHT_SPEED } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';
import { type Box, formatBox, type Vector3 } from '../../core/fields/box.ts';
import { type NearField, peakLength } from '../../core/fields/field.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import type { Reconstruction } from '../../core/truncation/reconstruction.ts';
import { nearFieldOf } from '../../core/waves/synthesis.ts';
import type { Measured } from './scene.ts';

interface Setting {
  /** The body's, with the wheels at z = 0. */
  readonly box: Box;
  readonly wheelsZ: number;
  readonly floor?: Ground;
  readonly antenna?: Vector3;
  readonly signal?: AbortSignal;
}

/** Holds the body and, so far as the vehicle box allows, a margin for its antennas. It counts from the ground. */
function searchBox(body: Box, vehicle: Box, wheelsZ: number, wavelengthM: number): Box {
  const reach = Math.max(wavelengthM, 0.2 * (body[1] - body[0]));
  const [x0, x1, y0, y1, z0, z1] = body.map((side, i) => {
    const outward = i % 2 ? 1 : -1;
    const room = outward * (vehicle[i] - (i < 4 ? 0 : wheelsZ) - side);
    return side + outward * Math.max(0, Math.min(reach, room));
  });
  return [x0, x1, y0, y1, Math.max(z0, 0.75 * body[4]), z1];
}

function checkAntenna(antenna: Vector3, box: Box): void {
  const margin = 0.05 * Math.max(box[1] - box[0], box[3] - box[2]);
  if (antenna.length === 3 && antenna.every((part, i) => part > box[2 * i] - margin && part < box[2 * i + 1] + margin))
    return;
  throw new InputError(
    `the antenna at ${antenna.join(', ')} is not on the vehicle, which fills ${formatBox(box)}: give its place in metres, with the wheels at z = 0`,
  );
}

/**
 * At a peak of 1 the solver's voltages are of an ordinary size, whatever the table's level. In free space the
 * reconstruction's own field serves, which is rid of the probe and of most of the noise. Not for a posed vehicle:
 * moving its waves leaves rounding in the highest orders, which swamps their near field.
 */
export function measuredOf(
  given: NearField,
  reconstruction: Reconstruction,
  setting: Setting,
): Measured & { readonly peak: number } {
  const { wheelsZ, floor, antenna, signal } = setting;
  const { waves, diagnostics, vehicleBox, nearPose: pose, near = given } = reconstruction;
  const lastTheta = near.grid.thetaDeg[near.grid.thetaDeg.length - 1];
  const field = floor || pose ? near : nearFieldOf(waves, regularGrid(1, lastTheta), near.radiusM);
  const peak = peakLength(field.values);
  if (!(peak < 100 * peakLength(near.values)))
    throw new Error('the reconstruction gives no near field that the body could be fitted to');
  const values = field.values.map((value) => value / peak);
  const meanPower = values.reduce((total, value) => total + value ** 2, 0) / (values.length / 4);
  const box = searchBox(setting.box, vehicleBox, wheelsZ, LIGHT_SPEED / near.frequencyHz);
  if (antenna) checkAntenna(antenna, box);
  const pause = async (): Promise<void> => {
    await setImmediate();
    signal?.throwIfAborted();
  };
  const noise = 10 ** (diagnostics.residualDb / 10) / (field === near ? meanPower : 1);
  return {
    near: { ...field, values },
    noise,
    peak,
    floor,
    pose,
    wheelsZ,
    box,
    antenna,
    pause,
  };
}
