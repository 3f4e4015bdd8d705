import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Reference data that lies beside the checkout on some machines, and is never copied into it. */
export const SHARED = fileURLToPath(new URL('../../shared/', import.meta.url));

/** Whether that data is there. When it is not, says which tests are skipped. */
export function hasShared(what) {
  if (existsSync(SHARED)) return true;
  process.stderr.write(`Skipped, because ../shared is not there: ${what}\n`);
  return false;
}
