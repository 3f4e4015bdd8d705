// The tests take nothing from the machine: none of its fonts, its user's cache or its settings for roadfield.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

const KEPT = ['ROADFIELD_BROWSER', 'ROADFIELD_NEC2C', 'ROADFIELD_SEED', 'ROADFIELD_FUZZ'];
for (const name of Object.keys(process.env)) {
  const isSetting = name.startsWith('ROADFIELD_') && !KEPT.some((kept) => name.startsWith(kept));
  if (isSetting || name === 'SOURCE_DATE_EPOCH') delete process.env[name];
}

const cache = mkdtempSync(join(tmpdir(), 'roadfield-test-cache-'));
process.env.ROADFIELD_CACHE = cache;
process.env.FONTCONFIG_FILE = fileURLToPath(new URL('fonts.conf', import.meta.url));
afterAll(() => rmSync(cache, { recursive: true, force: true, maxRetries: 3 }));
