import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { causeOf, parseRedisUrl } from '../../../campaigns/queue/address.ts';
import { InputError } from '../../../core/errors.ts';

test.each([
  ['redis://queue.example', { host: 'queue.example', port: 6379, db: 0, tls: false, password: undefined }],
  [
    'rediss://lab:p%40ss@[::1]:7000/3',
    { host: '::1', port: 7000, db: 3, tls: true, username: 'lab', password: 'p@ss' },
  ],
  ['redis://word@queue.example/', { username: undefined, password: 'word' }],
  ['redis://lab:12/3#a@b?100%@queue.example', { password: '12/3#a@b?100%', shown: 'redis://queue.example:6379' }],
])('%s', (url, expected) => {
  expect(parseRedisUrl(url)).toMatchObject(expected);
});

test('no password changes what is shown', () => {
  fc.assert(
    fc.property(fc.string({ minLength: 1 }), (password) => {
      expect(parseRedisUrl(`redis://u:${password}@h:1/2`).shown).toBe('redis://h:1/2');
      expect(parseRedisUrl(`redis://u:${encodeURIComponent(password)}@h`).password).toBe(password);
    }),
  );
});

test.each(['', 'http://:hush@h', ':hush@h', 'redis://:hush', 'redis://:hush@h:99999', 'redis://h?password=hush'])(
  '%j is refused and not repeated',
  (url) => {
    expect(() => parseRedisUrl(url)).toThrow(InputError);
    expect(() => parseRedisUrl(url)).not.toThrow(/hush/);
  },
);

test('the environment gives a password that the URL lacks', () => {
  vi.stubEnv('ROADFIELD_REDIS_PASSWORD', 'kept');
  expect(['redis://h', 'redis://:own@h'].map((url) => parseRedisUrl(url).password)).toEqual(['kept', 'own']);
  vi.unstubAllEnvs();
});

test('a server that quotes the password, whole or cut short, is not quoted', () => {
  const address = parseRedisUrl('redis://:hush@h');
  expect(causeOf(new Error("ERR unknown command 'auth', with args beginning with: 'hus'"), address)).not.toMatch(/hus/);
  expect(causeOf(new Error('hush is wrong'), address)).toBe('*** is wrong');
});
