import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dropIdlePlans, PlanCache, planBytes } from '../../core/plan-cache.ts';

/** A cache, a way to ask it for a plan of some size, and the keys that it had to build. */
function watched(maxBytes) {
  const cache = new PlanCache(maxBytes);
  const built = [];
  const build = (key, bytes) => () => {
    built.push(key);
    return { bytes };
  };
  return { cache, built, get: (key, bytes = 10) => cache.get(key, build(key, bytes), (plan) => plan.bytes) };
}

describe('the plan cache', () => {
  it('builds a plan once', () => {
    const { get, built } = watched(100);
    expect(get('a')).toBe(get('a'));
    expect(built).toEqual(['a']);
  });

  it('drops the least recently used first', () => {
    const { get, built } = watched(30);
    for (const key of 'abcadacdb') get(key);
    expect(built.join('')).toBe('abcdb');
  });

  it('stays within its bound, but for a single plan that is larger', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 130 }), { size: 'medium' }), (sizes) => {
        const { cache, get } = watched(100);
        for (const bytes of sizes) {
          expect(get(String(bytes), bytes)).toBe(get(String(bytes), bytes));
          expect(cache.bytes).toBeGreaterThanOrEqual(bytes);
          expect(cache.bytes).toBeLessThanOrEqual(Math.max(100, bytes));
        }
      }),
    );
  });

  it('keeps what it had when a build fails', () => {
    const { cache, get, built } = watched(10);
    get('a');
    expect(() =>
      cache.get(
        'b',
        () => JSON.parse('{'),
        () => 10,
      ),
    ).toThrow(SyntaxError);
    get('a');
    expect([built, cache.bytes]).toEqual([['a'], 10]);
  });

  it('drops, in every cache, the plans not used since the previous sweep', () => {
    const [one, two] = [watched(100), watched(100)];
    for (const key of 'ab') one.get(key);
    two.get('c');
    dropIdlePlans();
    expect([one.cache.bytes, two.cache.bytes]).toEqual([20, 10]);
    one.get('a');
    dropIdlePlans();
    expect([one.cache.bytes, two.cache.bytes, planBytes()]).toEqual([10, 0, 10]);
    for (const key of 'ab') one.get(key);
    expect(one.built.join('')).toBe('abb');
  });
});

it('spares the latest large plan for small ones, but not for another large one', () => {
  const cache = new PlanCache(10, 5);
  const built = [];
  const ask = (key, bytes) =>
    cache.get(
      key,
      () => built.push(key),
      () => bytes,
    );
  for (const [key, bytes] of Object.entries({ large: 50, a: 4, b: 4, c: 4 })) ask(key, bytes);
  ask('large', 50);
  expect([built, cache.bytes]).toEqual([['large', 'a', 'b', 'c'], 58]);
  ask('other', 60);
  expect(cache.bytes).toBe(60);
});
