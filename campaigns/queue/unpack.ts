import { createHash } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { guard } from '../../formats/cleanup.ts';
import { namedFiles } from '../../scenarios/load/files.ts';
import { parseScenario } from '../../scenarios/load/scenario.ts';
import type { CaseInput } from '../outcome.ts';
import { startsSolver } from '../plan/cases.ts';
import { withValue } from '../plan/keys.ts';
import type { SentCase } from './protocol.ts';

/** Redis has lost a file's contents. The sweep will send them again. */
export class ContentsLost extends Error {}

type Fetch = (sha256: string) => Promise<Buffer | null>;

/**
 * Turns what a job holds into a case that a thread can run. A name in a job is never opened: it only looks up contents
 * that came with the job, and these are put in a private folder under names that are made here.
 */
export class Unpacker {
  #folder?: string;
  #remove?: () => Promise<void>;
  #held = new Set<string>();

  async unpack(sent: SentCase, plan: string, fetch: Fetch): Promise<CaseInput> {
    const { report: _report, ...keys } = sent.document;
    const origin = { label: '', name: sent.name, folder: tmpdir() };
    const scenario = parseScenario(keys, origin);
    if (startsSolver(scenario))
      throw new InputError('this scenario needs a full-wave solver, and a worker runs no program or solver');

    let document: unknown = keys;
    const files = [];
    for (const { key, name } of namedFiles(scenario)) {
      const sha256 = sent.files.find((file) => file.name === name)?.sha256;
      if (!sha256)
        throw new InputError(`the job names "${name}" without its contents, and a worker opens no named file`);
      const path = await this.#hold(sha256, name, fetch);
      document = withValue(document, key, path);
      files.push({ name, path });
    }
    const used = new Set(files.map(({ path }) => path));
    for (const path of this.#held) if (!used.has(path)) await rm(path, { force: true });
    this.#held = used;
    return { document, name: sent.name, folder: origin.folder, plan, files };
  }

  async close(): Promise<void> {
    await this.#remove?.();
  }

  async #hold(sha256: string, name: string, fetch: Fetch): Promise<string> {
    this.#folder ??= await mkdtemp(join(tmpdir(), 'roadfield-worker-'));
    this.#remove ??= guard({ path: this.#folder });
    // The ending tells some formats apart.
    const path = join(this.#folder, sha256 + (/(\.\w{1,8}){1,2}$/.exec(name)?.[0] ?? ''));
    if (this.#held.has(path)) return path;
    const contents = await fetch(sha256);
    if (!contents) throw new ContentsLost();
    if (createHash('sha256').update(contents).digest('hex') !== sha256) {
      throw new Error(`the contents of "${name}" in Redis do not match their hash`);
    }
    await writeFile(path, contents);
    this.#held.add(path);
    return path;
  }
}
