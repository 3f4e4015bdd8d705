import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { findBrowsers } from '../../reports/browser.ts';
import { writeReport } from '../../reports/write.ts';
import { scratchFolder } from '../cli/run.ts';
import { outcomeOf } from './fixtures.ts';
import { textOf } from './read.ts';

const folder = scratchFolder();
const outcome = outcomeOf({ step: 30, methods: ['eqc'] });
afterEach(() => vi.unstubAllEnvs());

function file(name, content, mode) {
  writeFileSync(join(folder, name), content, { mode });
  return join(folder, name);
}

async function html(report, name = 'out') {
  return readFileSync((await writeReport([{ ...outcome, report }], join(folder, name), { pdf: false })).html, 'utf8');
}

describe('without a PDF', () => {
  it("writes the HTML, says how to get the PDF and removes an earlier run's", async () => {
    const dir = join(folder, 'no-browser');
    mkdirSync(dir);
    writeFileSync(join(dir, 'report.pdf'), 'old');
    vi.stubEnv('ROADFIELD_BROWSER', join(folder, 'absent'));
    const written = await writeReport([outcome], dir);
    expect(written.pdf).toBeUndefined();
    expect(written.warnings).toEqual([
      { code: 'no-browser', message: expect.stringContaining('apt install chromium') },
    ]);
    expect([existsSync(written.html), existsSync(join(dir, 'report.pdf'))]).toEqual([true, false]);
  });

  it('survives a browser that does not start', async () => {
    vi.stubEnv('ROADFIELD_BROWSER', file('broken', '#!/bin/sh\nexit 1\n', 0o755));
    const { warnings } = await writeReport([outcome], join(folder, 'broken-browser'));
    expect(warnings.map((warning) => warning.code)).toEqual(['browser-failed']);
  });

  it("gives the browser's own cause, and the remedy for a missing sandbox", async () => {
    const complaint = '[1:1:FATAL:zygote_host_impl_linux.cc:132] No usable sandbox! Update your kernel.';
    vi.stubEnv('ROADFIELD_BROWSER', file('unboxed', `#!/bin/sh\necho '${complaint}' >&2\nexit 133\n`, 0o755));
    const { warnings } = await writeReport([outcome], join(folder, 'unboxed-browser'));
    expect(warnings[0].message).toMatch(/\(No usable sandbox! Update your kernel\. It needs .* chromium-sandbox/);
  });
});

it('passes over a broken stub for the next browser', async () => {
  vi.stubEnv('CHROME_PATH', findBrowsers()[0]);
  vi.stubEnv('ROADFIELD_BROWSER', '');
  vi.stubEnv('PUPPETEER_EXECUTABLE_PATH', file('stub', '#!/bin/sh\necho needs a snap >&2\nexit 1\n', 0o755));
  const { pdf, warnings } = await writeReport([outcome], join(folder, 'stub-browser'));
  expect([readFileSync(pdf, 'latin1').slice(0, 4), warnings]).toEqual(['%PDF', []]);
});

it('finds a browser on PATH, unless the setting names another', () => {
  const [onPath, chosen] = ['google-chrome', 'my-browser'].map((name) => file(name, '', 0o755));
  expect(findBrowsers({ PATH: folder }, 'linux')[0]).toBe(onPath);
  expect(findBrowsers({ PATH: folder, ROADFIELD_BROWSER: 'my-browser' }, 'linux')[0]).toBe(chosen);
  expect(findBrowsers({ PATH: folder, ROADFIELD_BROWSER: 'absent' }, 'linux')[0]).toBeUndefined();
});

it('writes the same bytes for the same input and time, and another ID at another time', async () => {
  vi.stubEnv('SOURCE_DATE_EPOCH', '1700000000');
  const first = await html({});
  expect(await html({}, 'elsewhere')).toBe(first);
  const id = (page) => /RF-20231114-\w+/.exec(page)[0];
  vi.stubEnv('SOURCE_DATE_EPOCH', '1700000001');
  expect(id(await html({}))).not.toBe(id(first));
});

describe("the user's logo and template", () => {
  it('embeds the logo', async () => {
    const logo = file('logo.svg', '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>');
    expect(await html({ logo })).toMatch(/<img class="logo" src="data:image\/svg\+xml;base64,/);
  });

  it('fills a template, which may use the built-in parts, and escapes what it is given', async () => {
    const template = file('own.hbs', '<h1>For {{customer}}</h1>{{> verdict}}');
    const page = await html({ template, customer: '<b>Motors</b>' });
    expect(textOf(page)).toMatch(/^For <b>Motors<\/b> Pass /);
  });

  it.each([
    ['logo', 'absent.png', undefined, /report\.logo: .*absent\.png does not exist/],
    ['logo', 'words.png', 'words', /not a PNG, JPEG or SVG/],
    ['logo', 'huge.png', Buffer.alloc(1e6), /1000 kB/],
    ['template', 'open.hbs', '{{#each chapters}}', /report\.template: .*open\.hbs: Parse error on line 1/],
    ['template', 'partial.hbs', '{{> absent}}', /partial absent could not be found/],
  ])('refuses the %s %s, and writes nothing', async (key, name, content, message) => {
    const failure = html({ [key]: content ? file(name, content) : join(folder, name) }, 'refused');
    await expect(failure).rejects.toThrow(message);
    await expect(failure).rejects.toBeInstanceOf(InputError);
    expect(existsSync(join(folder, 'refused', 'report.html'))).toBe(false);
  });
});
