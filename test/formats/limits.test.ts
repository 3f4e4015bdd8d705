import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parseDocument, readDocument } from '../../formats/document.ts';
import { FILE_LIMITS } from '../../formats/limits.ts';
import { readFields } from '../../formats/read.ts';
import { readText } from '../../formats/text.ts';
import { scratchFolder } from '../cli/run.ts';
import * as make from './fixtures.ts';
import { filesIn, missOf, range } from './support.ts';

const { read, save, path } = filesIn(scratchFolder());

describe('field files', () => {
  test('too large, on disk or unpacked', async () => {
    const sparse = save(make.table());
    truncateSync(sparse, FILE_LIMITS.fileBytes + 1);
    await expect(readFields(sparse)).rejects.toThrow(/larger than the limit of 2 GiB/);
    const rows = gzipSync(Buffer.alloc(12 * 2 ** 19, '0,0,0,0,0,0\n'));
    const members = Buffer.concat([gzipSync(make.table({ thetas: [] })), ...new Array(9).fill(rows)]);
    await expect(read(gzipSync(Buffer.alloc(2 ** 26, 10)))).rejects.toThrow(/limit of 200 times its size/);
    await expect(read(members)).rejects.toThrow(/limit of 200 times its size/);
    const packed = gzipSync(Buffer.alloc(2 ** 22, 10), { level: 0 });
    packed.writeUInt32LE(3 * 2 ** 30, packed.length - 4);
    await expect(read(packed)).rejects.toThrow(/unpacked, the file is larger than the limit/);
  });

  test.each([
    make.ffd().replace('180 13', '180 1300000000'),
    make.cut().replace(' 7 ', ' 2000000000 '),
    make.ffs().replace('13 7', '100000 100000'),
    make.ffe().replace('Samples: 13', 'Samples: 13000000'),
    make.farTrx().replace('\t25 ', '\t25000000 '),
  ])('a count past the limit is refused at its line, %#', async (text) => {
    await expect(read(text)).rejects.toThrow(/line \d+: .*limit of 30,000,000/);
  });

  test('an endless line, scattered points and too fine a step', async () => {
    await expect(read(make.table() + '1'.repeat(2 ** 21))).rejects.toThrow(
      /line 88: the line is longer than the limit/,
    );
    const scattered = range(1, 5000, 1).map((i) => `${i / 30},${i / 15},1,0,0,0\n`);
    await expect(read(make.table({ thetas: [] }) + scattered.join(''))).rejects.toThrow(/line 4: .*lie on no grid/);
    await expect(read(make.sph([1, 0]), { stepDeg: 0.001 })).rejects.toThrow(/limit of 30,000,000/);
  });

  test('rows that straddle the chunks of a long file', async () => {
    const text = make.table({ thetas: range(0, 180, 2), phis: range(0, 357, 3) });
    for (const content of [text, gzipSync(text), Buffer.from(`\ufeff${text}`, 'utf16le')]) {
      expect(missOf((await read(content)).field)).toBeLessThan(1e-14);
    }
  });

  test('a missing file or a folder', async () => {
    await expect(readFields(path('none.csv'))).rejects.toThrow(/none.csv: cannot be read: there is no such file/);
    await expect(readFields(path(''))).rejects.toThrow(/it is a folder/);
  });
});

describe('text and documents', () => {
  const yaml = 'title: 5 €, 2° – ok\r\nsources:\r\n  - &a { at: [1, 2] }\r\n  - <<: *a\r\n    b: no\r\n';

  test.each([
    `\ufeff${yaml}`,
    Buffer.from(`\ufeff${yaml}`, 'utf16le'),
    gzipSync(yaml),
    Buffer.from(yaml.replace('€', '\x80').replace('–', '\x96'), 'latin1'),
    `---\n${yaml.replaceAll('\n  ', '\n\u00a0\u00a0')}---\n`.slice(4),
  ])('however it was saved, %#', (content) => {
    const { data, lineOf } = readDocument(save(content));
    expect(data).toEqual({ title: '5 €, 2° – ok', sources: [{ at: [1, 2] }, { at: [1, 2], b: 'no' }] });
    expect([lineOf(['sources', 1, 'b']), lineOf(['sources', 5])]).toEqual([5, undefined]);
  });

  test('text pasted from a web page', () => {
    expect(parseDocument('```yaml\na:\u00a0[1,\u00a02]\n```\n', 'a').data).toEqual({ a: [1, 2] });
    expect(parseDocument('// note\n{\n  // more\n  "a": "http://x"\n}', 'a').data).toEqual({ a: 'http://x' });
  });

  test('JSON with tabs, and a key that is special to JavaScript', () => {
    const { data } = parseDocument('{\n\t"a": 6e8,\n\t"__proto__": {"b": 1}\n}', 'a.json');
    expect([data.a, data.b, Object.keys(data)]).toEqual([6e8, undefined, ['a', '__proto__']]);
  });

  const laughs = range(1, 12, 1).map((i) => `k${i}: &k${i} [${new Array(9).fill(`*k${i - 1}`)}]`);

  test.each([
    ['['.repeat(20_000), /line 1: the nesting is deeper than the limit of 64/],
    [`${'- '.repeat(20_000)}a\nb`, /nesting is deeper than the limit of 64/],
    ['a: &a [*a]', /line 1: the nesting is deeper/],
    [['k0: &k0 x', ...laughs].join('\n'), /line \d+: aliases expand past the limit/],
    ['a: 1\nb: 2\na: 3', /line 3: the key "a" is given twice/],
    ['a:\n\tb: 1', /line 2: .*indent with spaces/],
    ['a: 1\n---\nb: 1', /line 2: a second document/],
    ['a: *b', /line 1: .*has no anchor/],
    ['# nothing', /is empty/],
  ])('refusal %#', (text, message) => {
    expect(() => parseDocument(text, 'car.yaml')).toThrow(message);
  });

  test('too large once unpacked', () => {
    expect(() => readText(save(gzipSync(' '.repeat(2 ** 21))), 2 ** 20)).toThrow(/unpacked, .* limit of 1 MiB/);
  });
});
