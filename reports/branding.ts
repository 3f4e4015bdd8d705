import { readFile, stat } from 'node:fs/promises';
import Handlebars from 'handlebars';
import { InputError } from '../core/errors.ts';
import type { ReportSettings } from '../results/outcome.ts';
import { oneLine } from './text.ts';

/** The user's own logo and template, read and checked. */
export interface Branding {
  /** A `data:` address, for an `img`: there an SVG can run no script and fetch nothing. */
  readonly logo?: string;
  readonly template?: { readonly path: string; readonly source: string };
}

/** As base64 this leaves two of a report's three megabytes to the results. */
const MOST_BYTES = 750_000;

async function readSmall(key: string, path: string): Promise<Buffer> {
  const refuse = (cause: string): InputError => new InputError(`report.${key}: ${path} ${cause}`);
  const unreadable = (error: NodeJS.ErrnoException): never => {
    throw refuse(error.code === 'ENOENT' ? 'does not exist' : `cannot be read (${error.code})`);
  };
  const info = await stat(path).catch(unreadable);
  if (!info.isFile()) throw refuse('is not a file');
  if (info.size > MOST_BYTES) {
    throw refuse(`has ${Math.ceil(info.size / 1000)} kB, and at most ${MOST_BYTES / 1000} kB fit in a report`);
  }
  return readFile(path).catch(unreadable);
}

function decode(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(bytes);
}

function imageType(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 8);
  if (start === '89504e470d0a1a0a') return 'image/png';
  if (start.startsWith('ffd8ff')) return 'image/jpeg';
  const text = decode(bytes);
  return /^\s*</.test(text) && /<svg[\s>]/.test(text) && !/<html[\s>]/i.test(text) ? 'image/svg+xml' : undefined;
}

async function loadLogo(path: string): Promise<string> {
  const bytes = await readSmall('logo', path);
  const type = imageType(bytes);
  if (!type) throw new InputError(`report.logo: ${path} is not a PNG, JPEG or SVG image`);
  if (type === 'image/svg+xml' && !decode(bytes).includes('http://www.w3.org/2000/svg')) {
    throw new InputError(`report.logo: ${path} lacks xmlns="http://www.w3.org/2000/svg", so no browser would draw it`);
  }
  return `data:${type};base64,${bytes.toString('base64')}`;
}

/** Runs a step on the user's template, whose faults are faults of the input. */
export function withTemplate<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    const cause = oneLine(error instanceof Error ? error.message : String(error));
    throw new InputError(`report.template: ${path}: ${cause}`, { cause: error });
  }
}

async function loadTemplate(path: string): Promise<Branding['template']> {
  const source = decode(await readSmall('template', path));
  withTemplate(path, () => Handlebars.parse(source));
  return { path, source };
}

/** Refuses a logo or template that cannot be used, so it is worth calling before a long run. */
export async function loadBranding({ logo, template }: Pick<ReportSettings, 'logo' | 'template'>): Promise<Branding> {
  return { logo: logo && (await loadLogo(logo)), template: template ? await loadTemplate(template) : undefined };
}
