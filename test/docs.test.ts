// Each page's examples run in order, in an empty folder in which the package is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { MAIN, scratchFolder } from './cli/run.ts';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const scratch = scratchFolder();

mkdirSync(join(scratch, 'node_modules/.bin'), { recursive: true });
symlinkSync(ROOT, join(scratch, 'node_modules/roadfield'));
symlinkSync(join(ROOT, 'node_modules/fast-check'), join(scratch, 'node_modules/fast-check'));
symlinkSync(MAIN, join(scratch, 'node_modules/.bin/roadfield'));
const PATH = [join(scratch, 'node_modules/.bin'), dirname(process.execPath), process.env.PATH].join(delimiter);
const env = { ...process.env, PATH, ROADFIELD_CACHE: join(scratch, 'cache') };

const FENCED = /^```(\w*)\n(.*?)^```$/gms;
const read = (path) => readFileSync(resolve(ROOT, path), 'utf8');
const anchorsOf = (text) =>
  [...text.replace(FENCED, '').matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

describe.each(PAGES)('%s', (page) => {
  const blocks = [...read(page).matchAll(FENCED)].filter(([, language]) => ['sh', 'js', 'yaml'].includes(language));

  if (blocks.length > 0) {
    it('has examples that run', () => {
      const cwd = join(scratch, page.replace(/\W/g, '-'));
      mkdirSync(cwd);
      for (const [, language, code] of blocks) {
        const name = { yaml: /^# (\S+\.yaml)\n/.exec(code)?.[1], js: 'example.mjs', sh: 'example.sh' }[language];
        expect(name, `a YAML example starts with its file's name:\n${code}`).toBeDefined();
        writeFileSync(join(cwd, name), code);
        if (language === 'yaml') continue;
        const [program, ...args] = language === 'js' ? [process.execPath, name] : ['bash', '-e', name];
        const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: 'utf8' });
        expect(status, `${code}\n${stdout}\n${stderr}`).toBe(0);
      }
    });
  }

  it('has no broken link', () => {
    const links = [
      ...read(page)
        .replace(FENCED, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ];
    const broken = links.filter(([, file, anchor]) => {
      const target = file ? resolve(ROOT, dirname(page), file) : resolve(ROOT, page);
      return !existsSync(target) || (anchor && !anchorsOf(read(target)).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
