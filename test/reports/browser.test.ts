import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { findBrowsers } from '../../reports/browser.ts';
import { writeCampaignReport } from '../../reports/campaign.ts';
import { renderJunit } from '../../reports/junit.ts';
import { withBrowser } from '../../reports/launch.ts';
import { writeReport } from '../../reports/write.ts';
import { scratchFolder } from '../cli/run.ts';
import { budgetOf, campaignOf, HOSTILE, hostileOutcome, MARKUP, outcomeOf } from './fixtures.ts';
import { figureKeys, textOf } from './read.ts';

const folder = scratchFolder();
const files = {};
let browser: Browser;
let closeBrowser = async () => {};

beforeAll(async () => {
  const plain = outcomeOf({ grounds: ['asphalt', 'soil'], budgets: [budgetOf()], report: { id: 'LAB-17' } });
  files.plain = await writeReport([plain], join(folder, 'plain'));
  files.hostile = await writeReport([hostileOutcome({ paper: 'Letter' })], join(folder, 'hostile'));
  const campaign = campaignOf({ name: HOSTILE, label: (value) => `${value} ${HOSTILE}`, broken: [2] });
  files.campaign = await writeCampaignReport(campaign, join(folder, 'campaign'), { pdf: false });
  expect([...files.plain.warnings, ...files.hostile.warnings]).toEqual([]);
  await new Promise((ready, fail) => {
    const closed = withBrowser(findBrowsers()[0], (opened) => {
      browser = opened;
      return new Promise((close) => {
        closeBrowser = () => Promise.resolve(close(0)).then(() => closed);
        ready(0);
      });
    }).catch(fail);
  });
});

afterAll(() => closeBrowser());

/** Opens a report, and gathers its console errors and every request for something outside it. */
async function open(name, { width = 1200, scripts = true } = {}) {
  const page = await browser.newPage();
  const url = pathToFileURL(files[name].html).href;
  const faults = [];
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'request',
    (request) => request.url() === url || request.url().startsWith('data:') || faults.push(request.url()),
  );
  await page.setJavaScriptEnabled(scripts);
  await page.setViewport({ width, height: 900 });
  await page.goto(url);
  return { page, faults };
}

/** What reaches past the edge of the sheet. A wide table may scroll inside its own box, on a screen. */
function overflowing(scrolls) {
  const sheet = document.querySelector('main').getBoundingClientRect();
  const inner = (element) => element.parentElement.closest(scrolls ? 'svg svg, .scroll' : 'svg svg');
  const wide = [...document.querySelectorAll('main *')].filter((element) => {
    const box = element.getBoundingClientRect();
    return !inner(element) && box.width > 0 && (box.right > sheet.right + 1 || box.left < sheet.left - 1);
  });
  const pans = document.documentElement.scrollWidth > innerWidth;
  return [...wide.slice(0, 3).map((element) => element.outerHTML.slice(0, 100)), ...(pans ? ['the page'] : [])];
}

async function hover(page, selector, across, down) {
  const plot = await page.$(selector);
  await plot.scrollIntoView();
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  const box = await plot.evaluate((svg) => svg.getBoundingClientRect().toJSON());
  await page.mouse.move(box.x + across * box.width, box.y + down * box.height);
  return (await page.waitForSelector('.readout:not(.off)')).evaluate((element) => element.textContent);
}

describe('the HTML', () => {
  it.each(['plain', 'hostile', 'campaign'])('%s: no error, no request, nothing outside the sheet', async (name) => {
    const { page, faults } = await open(name);
    expect(await page.evaluate(overflowing, true)).toEqual([]);
    await page.setViewport({ width: 360, height: 700 });
    expect(await page.evaluate(overflowing, true)).toEqual([]);
    // The width of A4 within its margins.
    await page.setViewport({ width: 665, height: 900 });
    await page.emulateMediaType('print');
    expect(await page.evaluate(overflowing, false)).toEqual([]);
    expect(faults).toEqual([]);
  });

  it('keeps markup as text', async () => {
    const { page } = await open('hostile');
    expect(await page.$eval('h1', (heading) => heading.textContent)).toBe(HOSTILE);
    expect(await hover(page, '[data-key=azimuth-cut] .frame', 0.5, 0.5)).toContain(MARKUP.slice(0, 39));
    expect(await page.evaluate(() => [window.injected, document.querySelectorAll('[onerror]').length])).toEqual([
      null,
      0,
    ]);
  });

  it('shows values on hover, in a cut, a polar plot and a map', async () => {
    const { page, faults } = await open('plain');
    expect(await hover(page, '[data-key=elevation-cut] .frame', 0.75, 0.5)).toMatch(/^θ 90°\nReference: 1\.8 dBi\n/);
    expect(await hover(page, '[data-key=polar-cuts] .drawing', 0.7, 0.3)).toMatch(/^θ 45°\nReference: /);
    expect(await hover(page, '[data-key=polar-cuts] .plot:last-child .drawing', 0.2, 0.5)).toMatch(/^φ 90°\n/);
    expect(await hover(page, '[data-key=maps-free] .frame', 0.25, 1 / 6)).toBe('θ 30°, φ 90°\n≈ −4.5 dBi');
    expect(faults).toEqual([]);
  });

  it('switches a trace off by mouse and on by keyboard', async () => {
    const { page } = await open('plain');
    const figure = '[data-key=elevation-cut]';
    const shown = () =>
      page.$$eval(`${figure} .trace`, (all) => all.map((each) => getComputedStyle(each).display !== 'none'));
    await page.click(`${figure} [data-switch]`);
    expect(await shown()).toEqual([false, true, true, true]);
    expect(await hover(page, `${figure} .frame`, 0.75, 0.5)).not.toContain('Reference');
    await page.keyboard.press('Enter');
    expect(await shown()).toEqual([true, true, true, true]);
  });

  it('draws its plots without scripts', async () => {
    const { page } = await open('plain', { scripts: false });
    const box = await (await page.$('[data-key=azimuth-cut] .trace')).boundingBox();
    expect(box.width).toBeGreaterThan(600);
    expect(await page.$('.readout')).toBeNull();
  });
});

it('writes JUnit that a parser reads back, whatever the text', async () => {
  const [row] = hostileOutcome().results;
  const page = await browser.newPage();
  const read = await page.evaluate(
    (xml) => {
      const document = new DOMParser().parseFromString(xml, 'text/xml');
      return [document.querySelector('parsererror'), document.querySelector('testsuite').getAttribute('name')];
    },
    renderJunit([{ ...row, explanation: '\u0000\ud800]]>' }]),
  );
  expect(read).toEqual([null, HOSTILE]);
});

describe('the PDF', () => {
  const poppler = (tool, ...args) => execFileSync(tool, args, { encoding: 'utf8', maxBuffer: 1e8 });
  const pages = (name) =>
    poppler('pdftotext', '-layout', files[name].pdf, '-')
      .split('\f')
      .slice(0, -1)
      .map((page) => page.replace(/\s+/g, ' '));

  it('has the verdict on page one, its ID and number on every page, and a marked end', () => {
    const all = pages('plain');
    expect(poppler('pdfinfo', files.plain.pdf)).toContain('(A4)');
    expect(all[0]).toMatch(/Pass.*Margin.*What was tested/);
    for (const [i, page] of all.entries()) expect(page).toContain(`LAB-17 Page ${i + 1} of ${all.length}`);
    expect(all.at(-1)).toContain('End of report LAB-17');
  });

  it('keeps each figure on one page with its caption, as vectors and text', () => {
    const html = readFileSync(files.plain.html, 'utf8');
    const all = pages('plain');
    const figures = html.match(/<figure.*?<\/figure>/gs);
    expect(figures).toHaveLength(figureKeys(html).length);
    for (const [i, figure] of figures.entries()) {
      const page = all.find((text) => text.includes(`Figure ${i + 1}.`));
      for (const [words] of figure.matchAll(/<p class="heading">.*?<\/bdi>|<li>.*?<\/li>/gs))
        expect(page).toContain(textOf(words));
    }
    expect(poppler('pdfimages', '-list', '-l', '1', files.plain.pdf).trim().split('\n')).toHaveLength(2);
  });

  it('draws every script in fonts of its own, the footer too', async () => {
    const names = [
      'トヨタ自動車',
      '현대자동차',
      '比亚迪汽车',
      '裕隆汽車',
      'Škoda',
      'АвтоВАЗ',
      'Ελλάς',
      'รถยนต์',
      'टाटा',
      'سيارة',
      'רכב',
    ];
    const report = { title: `θ φ − ≤ ${names[0]}`, customer: names.join(' ') };
    files.scripts = await writeReport([outcomeOf({ step: 30, methods: ['eqc'], report })], join(folder, 'scripts'));
    expect(files.scripts.warnings).toEqual([]);
    const fonts = poppler('pdffonts', files.scripts.pdf).trim().split('\n').slice(2);
    // A font of variable weight is drawn out as Type 3.
    expect(fonts.filter((line) => !/^(\w+\+)?(Arimo|Cousine|NotoSans|\[none\] +Type 3)/.test(line))).toEqual([]);
    const all = pages('scripts').map((page) => page.normalize('NFKC'));
    for (const name of names.slice(0, 7)) expect(all[0].replaceAll(' ', '')).toContain(name);
    expect(all[1].replaceAll(' ', '')).toMatch(/θφ−≤トヨタ自動車.*Page2of/);
  });

  it('keeps any text as text and within the margins, on Letter', () => {
    expect(poppler('pdfinfo', files.hostile.pdf)).toContain('(letter)');
    expect(pages('hostile')[0]).toMatch(/<img src=x onerror=.*Привет.*Fail/);
    const rights = [...poppler('pdftotext', '-bbox', files.hostile.pdf, '-').matchAll(/xMax="([\d.]+)"/g)].map(
      ([, x]) => Number(x),
    );
    // Letter is 612 points wide, and the margin 48.
    expect(Math.max(...rights)).toBeLessThan(612 - 46);
  });
});
