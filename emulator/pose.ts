import { complex } from '../core/complex.ts';
import type { Vector3 } from '../core/fields/box.ts';
import type { Pose } from '../core/fields/pose.ts';
import { type Emitter, isDipole } from './emitters.ts';
import { type Frame, frameOf, ORIGIN, shift, three, turn } from './vector.ts';

const turnOf = ({ roll = 0, pitch = 0, yaw = 0 }: Pose): Frame => frameOf([roll, pitch, yaw]);

/** Where a point of the vehicle is in the range. */
export const posedPoint = (point: Vector3, pose: Pose): Vector3 =>
  shift(turn(turnOf(pose), point), pose.offset ?? ORIGIN);

export function posedEmitter(emitter: Emitter, pose: Pose): Emitter {
  const [frame, position] = [turnOf(pose), posedPoint(emitter.position, pose)];
  if (!isDipole(emitter)) return { ...emitter, position, frame: three((i) => turn(frame, emitter.frame[i])) };
  const [re, im] = (['re', 'im'] as const).map((part) =>
    turn(
      frame,
      three((i) => emitter.moment[i][part]),
    ),
  );
  return { ...emitter, position, moment: three((i) => complex(re[i], im[i])) };
}
