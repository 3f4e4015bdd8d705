import type { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { suggestion } from './suggestion.ts';

export type KeyPath = readonly (string | number)[];

/** Something wrong with one key. */
export interface Problem {
  readonly path: KeyPath;
  readonly message: string;
}

/** Where data came from, for messages. */
export interface Place {
  readonly label: string;
  readonly lineOf?: (path: KeyPath) => number | undefined;
}

const MOST_SHOWN = 10;

/** `sources[0].position`. */
export function formatKey(path: KeyPath): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i === 0 ? key : `.${key}`)).join('');
}

/** One error for all the problems, each on a line with its file, line and key. */
export function refusal(problems: readonly Problem[], { label, lineOf }: Place): InputError {
  const lines = problems.slice(0, MOST_SHOWN).map(({ path, message }) => {
    let line: number | undefined;
    for (let depth = path.length; depth > 0; depth--) line ??= lineOf?.(path.slice(0, depth));
    return [line ? `${label}, line ${line}` : label, formatKey(path), message].filter(Boolean).join(': ');
  });
  if (problems.length > MOST_SHOWN) lines.push(`and ${problems.length - MOST_SHOWN} more`);
  return new InputError(lines.join('\n'));
}

const KINDS: Record<string, string> = {
  object: 'a set of keys',
  record: 'a set of keys',
  array: 'a list',
  tuple: 'a list',
  string: 'text',
  number: 'a finite number',
  int: 'a whole number',
  boolean: 'true or false',
};

const kindOf = (expected: string): string => KINDS[expected] ?? expected;

function shown(value: unknown): string {
  if (value === null) return 'empty';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a set of keys';
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : String(value);
}

const choice = (given: unknown, known: readonly unknown[]): string =>
  `${given === undefined ? 'is required' : `cannot be ${shown(given)}`}; ${suggestion(typeof given === 'string' ? given : '', known.map(String))}`;

/** Words for zod's own findings. For unknown keys it passes on the keys that are known, one a line. */
const wording: z.core.$ZodErrorMap = (issue) => {
  if (issue.code === 'unrecognized_keys') return Object.keys((issue.inst as z.ZodObject).shape).join('\n');
  if (issue.code === 'invalid_value') return choice(issue.input, issue.values);
  if (issue.input === undefined) return 'is required';
  if (issue.code === 'invalid_type') return `must be ${kindOf(issue.expected)}, not ${shown(issue.input)}`;
  if (issue.code === 'invalid_union' && typeof issue.discriminator === 'string') {
    const known = (issue.inst as z.ZodType)._zod.propValues?.[issue.discriminator] ?? [];
    return choice((issue.input as Record<string, unknown>)[issue.discriminator], [...known]);
  }
  if (issue.code === 'invalid_union') return `cannot be ${shown(issue.input)}`;
  if (issue.code === 'too_small' || issue.code === 'too_big') {
    const [word, bound] = issue.code === 'too_small' ? ['least', issue.minimum] : ['most', issue.maximum];
    if (issue.origin === 'array') return `must have at ${word} ${bound} ${bound === 1 ? 'entry' : 'entries'}`;
    if (issue.origin === 'number' && issue.inclusive) return `must be at ${word} ${bound}`;
    if (issue.origin === 'number') return `must be ${word === 'least' ? 'more' : 'less'} than ${bound}`;
  }
  return undefined;
};

const isWrongKind = (issues: readonly z.core.$ZodIssue[]): boolean =>
  issues.some(
    (issue) =>
      issue.path.length === 0 &&
      (issue.code === 'invalid_type' ||
        (issue.code === 'invalid_value' && typeof issue.input === 'object') ||
        (issue.code === 'invalid_union' && issue.errors.length > 0 && issue.errors.every(isWrongKind))),
  );

function flatten(issues: readonly z.core.$ZodIssue[], under: KeyPath): Problem[] {
  const misspelt = issues.filter((issue) => issue.code === 'unrecognized_keys');
  return [...new Set([...misspelt, ...issues])].flatMap((issue) => {
    const path = [...under, ...(issue.path as KeyPath)];
    if (issue.code === 'unrecognized_keys') {
      const known = issue.message.split('\n');
      return issue.keys.map((key) => ({ path: [...path, key], message: `unknown key; ${suggestion(key, known)}` }));
    }
    // Of the forms that a key may take, the one that the user meant is the one with the least wrong.
    const forms = issue.code === 'invalid_union' ? issue.errors.filter((form) => !isWrongKind(form)) : [];
    const [meant] = forms.map((form) => flatten(form, path)).sort((a, b) => a.length - b.length);
    return meant ?? [{ path, message: issue.message }];
  });
}

/** Checks plain data against a schema, and refuses it in the user's terms. */
export function parseChecked<T>(schema: z.ZodType<T>, data: unknown, place: Place): T {
  const result = schema.safeParse(data, { error: wording, reportInput: true });
  if (result.success) return result.data;
  throw refusal(flatten(result.error.issues, []), place);
}
