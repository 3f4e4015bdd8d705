// Programs such as 4nec2 and EZNEC put a short wire far away to have a terminal for a network that is on no real wire.
import { add, complex, mul, scale } from '../../core/complex.ts';
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { distance } from '../../core/fields/vectors.ts';
import { centreOf, lengthOf, type Network } from '../wires/model.ts';
import type { TaggedSegment } from './geometry.ts';

/** Such a wire is farther from the middle of the rest than this many times their reach, and its own length. */
const REMOTE = 20;

function remotePorts(segments: readonly TaggedSegment[]): Set<number> {
  const terminalTags = new Set(segments.filter(({ port }) => port !== undefined).map(({ tag }) => tag));
  const median = (values: number[]): number => values.sort((a, b) => a - b)[(values.length - 1) >> 1];
  const middle = [0, 1, 2].map((axis) => median(segments.map(({ from }) => from[axis]))) as unknown as Vector3;
  const away = (segment: TaggedSegment): number => distance(centreOf(segment), middle) + lengthOf(segment);
  const reach = segments.reduce(
    (most, segment) => (terminalTags.has(segment.tag) ? most : Math.max(most, away(segment))),
    Math.max(2, 2 * median(segments.map(away))),
  );
  return new Set(
    segments.flatMap((segment, i) => (segment.port !== undefined && away(segment) > REMOTE * reach ? [i] : [])),
  );
}

/**
 * Takes out each far wire whose voltage drives an NT card, which is how a current source is written in plain NEC-2, and
 * puts that source in its place. A far wire of any other use is refused. `places` says where each network was given.
 */
export function withoutRemoteWires(
  given: readonly TaggedSegment[],
  networks: readonly Network[],
  places: readonly string[],
): { segments: TaggedSegment[]; networks: Network[] } {
  const [segments, remote] = [[...given], remotePorts(given)];
  const near = networks.map((network, i): Network => {
    const side = network.ports.findIndex((port) => remote.has(port));
    if (side < 0) return network;
    const [{ voltage, tag }, port] = [given[network.ports[side]], network.ports[1 - side]];
    if (network.card !== 'NT' || !voltage || remote.has(port)) {
      throw new InputError(
        `${places[i]}: it ends on a virtual wire (tag ${tag}) far from the rest, as 4nec2 and EZNEC write stubs and feed lines. That is read only as a current source: move the wire into the vehicle`,
      );
    }
    const { values } = network;
    const driven = scale(mul(complex(values[2], values[3]), voltage), -1);
    segments[port] = { ...segments[port], current: add(segments[port].current ?? complex(0), driven) };
    return { card: 'NT', ports: [port, port], values: [...values.slice(side ? 0 : 4, side ? 2 : 6), 0, 0, 0, 0] };
  });
  return { segments: segments.filter((_, i) => !remote.has(i)), networks: near };
}
