// What is costly to compute and depends on nothing measured, kept on disk for the next run. Any number of threads and
// processes may share it: an entry appears whole or not at all, and carries a checksum. No fault of the disk is an error.
import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import zlib from 'node:zlib';
import { InputError } from '../core/errors.ts';

/** Each has a folder of its own in a store. The last is kept beside an output, until that is written. */
export const STORE_KINDS = ['plans', 'solver', 'nec2c', 'frequencies'] as const;
export type StoreKind = (typeof STORE_KINDS)[number];

export interface Store {
  readonly folder: string;
  /** Beyond this the entries that have gone unused for longest are dropped. */
  readonly limitBytes: number;
}

export interface StoreEntry {
  readonly kind: StoreKind;
  readonly path: string;
  readonly bytes: number;
  readonly usedMs: number;
}

const DEFAULT_GB = 8;
/** The store never takes the last of a disk. */
const SPARE_BYTES = 1e9;
/** The store is listed each time that a thread has added this share of its limit, and cut to leave room for ten such. */
const UNLISTED_SHARE = 0.01;
const CHECKSUM_BYTES = 16;
/** Entries, those half written, and those of release 0.1. Nothing else in the folder is ever touched. */
const OWN_FILE = /^[0-9a-f]{64}\.(bin|[0-9a-f-]{36}\.part|f64\.gz)$/;

function systemFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME) return XDG_CACHE_HOME;
  if (process.platform === 'win32' && LOCALAPPDATA) return LOCALAPPDATA;
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

/** The store in a folder, by default `ROADFIELD_CACHE` or the system's. Undefined when nothing is to be kept. */
export function openStore(setting?: string | false): Store | undefined {
  const chosen = setting ?? (process.env.ROADFIELD_CACHE || undefined);
  if (chosen === false || chosen === 'off') return undefined;
  const size = process.env.ROADFIELD_CACHE_GB || DEFAULT_GB;
  if (!(Number(size) >= 0)) throw new InputError(`ROADFIELD_CACHE_GB must be a number of gigabytes, not "${size}"`);
  return attempt(() => ({ folder: chosen ?? join(systemFolder(), 'roadfield'), limitBytes: 1e9 * Number(size) }));
}

function attempt<T>(job: () => T): T | undefined {
  try {
    return job();
  } catch {
    return undefined;
  }
}

function pathOf({ folder }: Store, kind: StoreKind, key: string): string {
  return join(folder, kind, createHash('sha256').update(key).digest('hex'));
}

/** CRC-32 is several times as fast as any digest, but came with Node 20.15. */
function checksum(key: string, parts: readonly Uint8Array[]): Buffer {
  const digest = createHash('sha256').update(key);
  const filled = parts.filter((part) => part.length > 0);
  if (zlib.crc32) digest.update(String(filled.reduce((sum, part) => zlib.crc32(part, sum), 0)));
  else for (const part of filled) digest.update(part);
  return digest.digest().subarray(0, CHECKSUM_BYTES);
}

/** The bytes kept under a key, at the start of a buffer of their own. A damaged entry counts as missing. */
export function readEntry(store: Store, kind: StoreKind, key: string): Uint8Array<ArrayBuffer> | undefined {
  const path = `${pathOf(store, kind, key)}.bin`;
  const file = attempt(() => fs.readFileSync(path));
  if (!file || file.length < CHECKSUM_BYTES) return undefined;
  const whole = file.byteLength === file.buffer.byteLength ? new Uint8Array(file.buffer) : new Uint8Array(file);
  const bytes = whole.subarray(0, -CHECKSUM_BYTES);
  if (!checksum(key, [bytes]).equals(file.subarray(-CHECKSUM_BYTES))) return undefined;
  attempt(() => fs.utimesSync(path, new Date(), new Date()));
  return bytes;
}

export function hasEntry(store: Store, kind: StoreKind, key: string): boolean {
  return fs.existsSync(`${pathOf(store, kind, key)}.bin`);
}

/** Most recently used first. */
export function listEntries({ folder }: Store): StoreEntry[] {
  const entries = STORE_KINDS.flatMap((kind) =>
    (attempt(() => fs.readdirSync(join(folder, kind))) ?? []).flatMap((name) => {
      const path = join(folder, kind, name);
      const stats = OWN_FILE.test(name) ? attempt(() => fs.statSync(path)) : undefined;
      return stats ? { kind, path, bytes: stats.size, usedMs: stats.mtimeMs } : [];
    }),
  );
  return entries.sort((a, b) => b.usedMs - a.usedMs);
}

/** Drops the stalest entries until the rest take no more than `bytes`, as far as it is allowed to. */
export function trimStore(store: Store, bytes: number): void {
  let kept = 0;
  for (const entry of listEntries(store)) {
    kept += Math.max(1, entry.bytes);
    if (kept > bytes) attempt(() => fs.rmSync(entry.path));
  }
}

/** What this thread has added to each store since it last listed it. */
const unlisted = new Map<string, number>();

function makeRoom(store: Store, bytes: number): boolean {
  if (store.limitBytes === Number.POSITIVE_INFINITY) return true;
  const room = (1 - 10 * UNLISTED_SHARE) * store.limitBytes - bytes;
  if (room < 0) return false;
  const added = (unlisted.get(store.folder) ?? Number.POSITIVE_INFINITY) + bytes;
  const due = added > UNLISTED_SHARE * store.limitBytes;
  if (due) trimStore(store, room);
  unlisted.set(store.folder, due ? 0 : added);
  const disk = attempt(() => fs.statfsSync(store.folder));
  return !disk || disk.bavail * disk.bsize > bytes + SPARE_BYTES;
}

/** Keeps some arrays, end to end, under a key that holds all that they depend on. Says whether it could. */
export function writeEntry(store: Store, kind: StoreKind, key: string, arrays: readonly ArrayBufferView[]): boolean {
  const parts = arrays.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
  const bytes = parts.reduce((sum, part) => sum + part.length, CHECKSUM_BYTES);
  const path = pathOf(store, kind, key);
  const partial = `${path}.${randomUUID()}.part`;
  try {
    fs.mkdirSync(join(store.folder, kind), { recursive: true });
    if (!makeRoom(store, bytes)) return false;
    const file = fs.openSync(partial, 'wx');
    try {
      for (const part of [...parts, checksum(key, parts)]) fs.writeFileSync(file, part);
    } finally {
      fs.closeSync(file);
    }
    fs.renameSync(partial, `${path}.bin`);
    return true;
  } catch {
    attempt(() => fs.rmSync(partial));
    return false;
  }
}
