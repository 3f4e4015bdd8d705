import { stat } from 'node:fs/promises';
import { InputError } from '../../core/errors.ts';
import { hashFile, type InputFile } from '../../results/provenance.ts';

export interface CaseFile extends InputFile {
  readonly sha256: string;
}

async function stampOf(path: string): Promise<string | undefined> {
  const info = await stat(path).catch(() => undefined);
  return info && `${info.size} ${info.mtimeMs}`;
}

/** The files that a campaign's scenarios name, each hashed once. */
export class InputFiles {
  readonly #known = new Map<string, { readonly file: CaseFile; readonly stamp?: string }>();

  get all(): CaseFile[] {
    return [...this.#known.values()].map(({ file }) => file);
  }

  async identify({ name, path }: InputFile): Promise<CaseFile> {
    let entry = this.#known.get(path);
    if (!entry) {
      const stamp = await stampOf(path);
      const sha256 = await hashFile(path).catch((error: Error) => {
        throw new InputError(error.message.replaceAll(path, () => name));
      });
      entry = { file: { name, path, sha256 }, stamp };
      this.#known.set(path, entry);
    }
    return entry.file.name === name ? entry.file : { ...entry.file, name };
  }

  /** A result from a file's new contents must not be stored under the hash of its old. */
  async requireUnchanged(files: readonly CaseFile[]): Promise<void> {
    for (const { path } of files) {
      if ((await stampOf(path)) === this.#known.get(path)?.stamp) continue;
      throw new InputError(`${path} changed while the campaign ran; run it again to go on with the new contents`);
    }
  }
}
