import { brotliDecompressSync } from 'node:zlib';

/** Tables by their number in a WOFF 2 directory. The last stands for one whose name follows. */
const [CMAP, GLYF, LOCA, NAMED] = [0, 10, 11, 63];

function characterMap(woff2: Buffer): Buffer {
  let at = 48;
  const length = (): number => {
    let value = 0;
    do value = 128 * value + (woff2[at] & 127);
    while (woff2[at++] & 128);
    return value;
  };
  let [start, end] = [0, 0];
  for (let table = woff2.readUInt16BE(12); table > 0; table--) {
    const [tag, version] = [woff2[at] & 63, woff2[at] >> 6];
    at += tag === NAMED ? 5 : 1;
    const original = length();
    const isTransformed = (tag === GLYF || tag === LOCA) === (version === 0);
    if (tag === CMAP) start = end;
    end += isTransformed ? length() : original;
  }
  return brotliDecompressSync(woff2.subarray(at, at + woff2.readUInt32BE(20))).subarray(start);
}

/** Which characters a WOFF 2 font has, by its own table. A font's published ranges claim more. */
export function coverageOf(woff2: Buffer): (code: number) => boolean {
  const map = characterMap(woff2);
  const spans: [from: number, to: number][] = [];
  for (let i = 0; i < map.readUInt16BE(2); i++) {
    const table = map.subarray(map.readUInt32BE(8 + 8 * i));
    const format = table.readUInt16BE(0);
    const width = format === 4 ? table.readUInt16BE(6) : 0;
    for (let at = 0; at < width; at += 2)
      spans.push([table.readUInt16BE(16 + width + at), table.readUInt16BE(14 + at)]);
    const end = format === 12 ? 16 + 12 * table.readUInt32BE(12) : 0;
    for (let at = 16; at < end; at += 12) spans.push([table.readUInt32BE(at), table.readUInt32BE(at + 4)]);
  }
  return (code) => spans.some(([from, to]) => code >= from && code <= to);
}
