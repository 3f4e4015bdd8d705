import { add, complex } from '../../core/complex.ts';
import { InputError, within } from '../../core/errors.ts';
import type { Network, WireModel } from '../wires/model.ts';
import { type Card, readCards } from './cards.ts';
import { buildGeometry, type TaggedSegment } from './geometry.ts';

/** Where the segments of a tag stand in the list. Tag 0 stands for all of them. */
function tagged(segments: readonly TaggedSegment[], tag: number): number[] {
  const indices = segments.flatMap((segment, i) => (tag === 0 || segment.tag === tag ? [i] : []));
  if (indices.length === 0) throw new InputError(`no wire has the tag ${tag}`);
  return indices;
}

function locate(segments: readonly TaggedSegment[], tag: number, number: number): number {
  const index = tagged(segments, tag)[number - 1];
  if (index === undefined) throw new InputError(`there is no segment ${number}${tag ? ` with the tag ${tag}` : ''}`);
  return index;
}

function addSource(segments: TaggedSegment[], [type, tag, number, , re, im]: readonly number[]): void {
  if (type !== 0) throw new InputError(`only voltage sources of type 0 can feed the antenna, not type ${type}`);
  const i = locate(segments, tag, number);
  // NEC reads a voltage of 0 as 1 V.
  const voltage = re === 0 && im === 0 ? complex(1) : complex(re, im);
  segments[i] = { ...segments[i], voltage: add(segments[i].voltage ?? complex(0), voltage) };
}

function addLoad(segments: TaggedSegment[], [type, tag, first, last, ...values]: readonly number[]): void {
  if (type < -1 || type > 5) throw new InputError(`NEC-2 has no load of type ${type}`);
  if (first !== 0) locate(segments, tag, first);
  const loaded = first === 0 ? tagged(segments, tag) : tagged(segments, tag).slice(first - 1, last || first);
  for (const i of type === -1 ? segments.keys() : loaded) {
    const loads = type === -1 ? [] : [...(segments[i].loads ?? []), { type, values: values.slice(0, 3) }];
    segments[i] = { ...segments[i], loads };
  }
}

function network(segments: TaggedSegment[], { name, fields }: Card): Network {
  const port = (tag: number, number: number): number => {
    const i = locate(segments, tag, number);
    segments[i] = { ...segments[i], port: i };
    return i;
  };
  return { card: name, ports: [port(fields[0], fields[1]), port(fields[2], fields[3])], values: fields.slice(4) };
}

/**
 * The structure in a NEC-2 deck, with its loads and networks. Its frequency, ground and requests are passed over, and so
 * are its sources unless `sources` is `fed`: a voltage source that is switched off is just a piece of wire.
 */
export function parseDeck(text: string, name: string, sources: 'fed' | 'shorted'): WireModel {
  return within(name, () => {
    const cards = readCards(text);
    const segments = buildGeometry(cards);
    if (segments.length === 0) throw new InputError('the deck has no wires (GW cards)');
    let networks: Network[] = [];
    for (const card of cards) {
      within(`line ${card.line}, ${card.name} card`, () => {
        if (card.name === 'EX' && sources === 'fed') addSource(segments, card.fields);
        if (card.name === 'LD') addLoad(segments, card.fields);
        if (card.name === 'TL' || card.name === 'NT')
          networks = card.fields[1] === -1 ? [] : [...networks, network(segments, card)];
      });
    }
    if (sources === 'fed' && !segments.some(({ voltage }) => voltage)) {
      throw new InputError('the deck has no antenna: feed one with an EX card, such as EX 0 TAG SEGMENT 0 1 0');
    }
    const extendedKernel = cards.findLast((card) => card.name === 'EK')?.fields[0] === 0;
    return { name, segments, networks, extendedKernel };
  });
}
