import { complex } from '../../core/complex.ts';
import { InputError, type Warning, within } from '../../core/errors.ts';
import { isFed, type Network, type WireModel } from '../wires/model.ts';
import { Addresses } from './addresses.ts';
import { type Card, type Doubt, placeOf, readCards } from './cards.ts';
import { buildGeometry, type TaggedSegment } from './geometry.ts';
import { placeLoads } from './loads.ts';
import { withoutRemoteWires } from './remote.ts';
import { soleRun } from './runs.ts';

/** Of one kind. A deck that a program wrote may have the same fault on every card. */
const MOST_WARNINGS = 3;
const MOST_NETWORKS = 500;
/** 4nec2's type of EX card. */
const CURRENT_SOURCE = 6;

function feed(segments: TaggedSegment[], card: Card, addresses: Addresses, doubt: Doubt): void {
  const [type, tag, , , re, im] = card.fields;
  if (type !== 0 && type !== CURRENT_SOURCE)
    throw new InputError(
      `only a voltage (type 0) or 4nec2's current source (type 6) can feed the antenna, not type ${type}`,
    );
  const i = addresses.locate(card, tag, 2);
  if (isFed(segments[i]))
    doubt(card, 'deck-cards-replaced', 'as in NEC, it replaces an earlier source on the same segment');
  const { voltage: _voltage, current: _current, ...unfed } = segments[i];
  // NEC reads a source of 0 as 1.
  segments[i] = { ...unfed, [type === 0 ? 'voltage' : 'current']: re === 0 && im === 0 ? complex(1) : complex(re, im) };
}

/** A voltage source that is off is a piece of wire, and shorts any network across it. A current source is a gap. */
function switchOff(segments: TaggedSegment[], card: Card, addresses: Addresses): void {
  const [type, tag] = card.fields;
  try {
    const i = addresses.locate(card, tag, 2);
    if (type === CURRENT_SOURCE) segments[i] = { ...segments[i], current: complex(0) };
    else if (type === 0 && segments[i].port !== undefined) segments[i] = { ...segments[i], voltage: complex(0) };
  } catch (error) {
    // The antenna's wires may have been taken out of a body's deck.
    if (!(error instanceof InputError)) throw error;
  }
}

function connect(segments: TaggedSegment[], card: Card, addresses: Addresses): Network {
  const { name, fields } = card;
  const [first, second] = [0, 2].map((field) => addresses.locate(card, fields[field], field + 1));
  if (name === 'TL' && (fields[4] === 0 || fields[5] < 0))
    throw new InputError('a line needs an impedance, and a length that is not negative');
  for (const port of [first, second]) segments[port] = { ...segments[port], port };
  return { card: name, ports: [first, second], values: fields.slice(4) };
}

/**
 * The structure in a NEC-2 deck, with its loads and networks. Its frequency, ground and requests are passed over, and
 * its sources are switched off unless `sources` is `fed`.
 */
export function parseDeck(text: string, name: string, sources: 'fed' | 'shorted'): WireModel {
  const warnings: Warning[] = [];
  const doubt: Doubt = (card, code, cause) => {
    const message = `${name}: ${placeOf(card)}: ${cause}`;
    const alike = warnings.filter((warning) => warning.code === code);
    if (alike.length < MOST_WARNINGS && alike.at(-1)?.message !== message) warnings.push({ code, message });
  };
  return within(name, () => {
    const cards = readCards(text, doubt);
    const { segments: bare, cell } = buildGeometry(cards, doubt);
    if (bare.length === 0) throw new InputError('the deck has no wires (GW cards)');
    const run = soleRun(cards, sources, doubt);
    const addresses = new Addresses(bare, doubt);
    const loads = placeLoads(run.loads, addresses, cell, doubt);
    const segments = bare.map((segment, i) => (loads[i].length > 0 ? { ...segment, loads: loads[i] } : segment));
    if (run.networks.length + run.sources.filter(({ fields }) => fields[0] === CURRENT_SOURCE).length > MOST_NETWORKS)
      throw new InputError(`a deck may have ${MOST_NETWORKS} lines, networks and current sources`);
    const networks = run.networks.map((card) => within(placeOf(card), () => connect(segments, card, addresses)));
    for (const card of run.sources) {
      if (sources === 'fed') within(placeOf(card), () => feed(segments, card, addresses, doubt));
      else switchOff(segments, card, addresses);
    }
    if (sources === 'fed' && !segments.some(isFed))
      throw new InputError('the deck has no antenna: feed one with an EX card, such as EX 0 TAG SEGMENT 0 1 0');
    const near = withoutRemoteWires(segments, networks, run.networks.map(placeOf));
    return { name, ...near, extendedKernel: run.kernel.length > 0, warnings };
  });
}
