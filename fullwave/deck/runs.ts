// NEC reads its control cards in order. Cards of one kind that follow each other are a group, a new group replaces the
// last of its kind, and a request for output solves the structure as it then stands.
import { InputError } from '../../core/errors.ts';
import { type Card, type Doubt, placeOf } from './cards.ts';

/** The groups that are in force. */
export interface Run {
  readonly sources: readonly Card[];
  readonly loads: readonly Card[];
  readonly networks: readonly Card[];
  readonly kernel: readonly Card[];
}

type Kind = keyof Run;

const KINDS: Readonly<Record<string, Kind>> = {
  EX: 'sources',
  LD: 'loads',
  TL: 'networks',
  NT: 'networks',
  EK: 'kernel',
};
const REQUESTS = new Set(['XQ', 'RP', 'NE', 'NH']);

const cancels = ({ name, fields }: Card): boolean =>
  name === 'LD' || name === 'EK' ? fields[0] === -1 : name !== 'EX' && fields[1] === -1;

/** Groups that say the same, in any order, have the same text. */
const texts = new WeakMap<readonly Card[], string>();
function textOf(group: readonly Card[]): string {
  const said = ({ name, fields, percentages }: Card): string =>
    name === 'EK'
      ? name
      : String([name, name === 'EX' ? [fields.slice(0, 3), fields.slice(4, 6)] : fields, percentages]);
  if (!texts.has(group)) texts.set(group, group.map(said).sort().join(' '));
  return texts.get(group) ?? '';
}

/** The deck's one run. Runs that differ are refused, but a body's may differ in their sources. */
export function soleRun(cards: readonly Card[], sources: 'fed' | 'shorted', doubt: Doubt): Run {
  const state: Record<Kind, Card[]> = { sources: [], loads: [], networks: [], kernel: [] };
  const compared: Kind[] = ['loads', 'networks', 'kernel', ...(sources === 'fed' ? (['sources'] as const) : [])];
  let first: { readonly run: Run; readonly line: number } | undefined;
  let [previous, solvedAt]: [Kind | undefined, number] = [undefined, 0];
  const solve = (line: number): void => {
    if (state.sources.length === 0) return;
    first ??= { run: { ...state }, line };
    const { run } = first;
    const changed = compared.find((kind) => textOf(state[kind]) !== textOf(run[kind]));
    solvedAt = line;
    if (!changed) return;
    const card = cards.findLast((other) => other.line < line && KINDS[other.name] === changed) as Card;
    throw new InputError(
      `${placeOf(state[changed][0] ?? card)}: the deck holds several runs, as this changes the ${changed} after the run on line ${first.line}. Keep one run a deck; sources that are fed together stand on EX cards that follow each other`,
    );
  };
  for (const card of cards) {
    const kind: Kind | undefined = KINDS[card.name];
    if (REQUESTS.has(card.name)) solve(card.line);
    if (kind && (kind !== previous || kind === 'kernel' || cancels(card))) {
      const [lost] = state[kind];
      if (lost && lost.line > solvedAt && !cancels(card) && kind !== 'kernel' && compared.includes(kind)) {
        const message = `as in NEC, it replaces the ${kind} from line ${lost.line}, because other cards stand between them`;
        doubt(card, 'deck-cards-replaced', message);
      }
      state[kind] = [];
    }
    if (kind && !cancels(card)) state[kind].push(card);
    previous = kind;
  }
  solve(Infinity);
  return first?.run ?? state;
}
