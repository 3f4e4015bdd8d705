import { listEntries, openStore, STORE_KINDS, type StoreKind, trimStore } from './store.ts';

/** What is kept on disk. */
export interface StoreContents {
  /** Null when `ROADFIELD_CACHE` is `off`. */
  readonly folder: string | null;
  readonly bytes: number;
  readonly limitBytes: number;
  readonly kinds: readonly { readonly kind: StoreKind; readonly files: number; readonly bytes: number }[];
}

const bytesOf = (parts: readonly { bytes: number }[]): number => parts.reduce((sum, { bytes }) => sum + bytes, 0);

/** What the store in a folder holds: by default `ROADFIELD_CACHE` or the system's. */
export function describeCache(folder?: string): StoreContents {
  const store = openStore(folder);
  const entries = store ? listEntries(store) : [];
  const kinds = STORE_KINDS.flatMap((kind) => {
    const own = entries.filter((entry) => entry.kind === kind);
    return own.length > 0 ? { kind, files: own.length, bytes: bytesOf(own) } : [];
  });
  return { folder: store?.folder ?? null, bytes: bytesOf(entries), limitBytes: store?.limitBytes ?? 0, kinds };
}

/** Empties it. Files of others in the same folder stay. */
export function clearCache(folder?: string): void {
  const store = openStore(folder);
  if (!store) return;
  const before = new Set(listEntries(store).map(({ path }) => path));
  trimStore(store, 0);
  const left = listEntries(store).find(({ path }) => before.has(path));
  if (left) throw new Error(`${left.path} could not be deleted: check the folder's permissions`);
}
