import { isIP } from 'node:net';
import type { Redis } from 'ioredis';
import { causeOf, type RedisAddress } from './address.ts';

/** Long enough for a server that was started at the same moment. */
const FIRST_CONTACT_MS = 4000;
const RETRY_MS = 250;

/** Rejects with `late()` unless `job` settles in time, and with the signal's reason once that is aborted. */
export async function inTime<T>(job: Promise<T>, ms: number, late: () => Error, signal?: AbortSignal): Promise<T> {
  let [timer, abort]: [NodeJS.Timeout?, (() => void)?] = [];
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(late()), Math.min(ms, 2 ** 31 - 1));
    abort = () => reject(signal?.reason);
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
  });
  try {
    return await Promise.race([job, deadline]);
  } finally {
    clearTimeout(timer);
    if (abort) signal?.removeEventListener('abort', abort);
  }
}

const PLAIN_WORDS: readonly (readonly [RegExp, string])[] = [
  [/ECONNREFUSED/, 'the connection was refused; is the server running, and on this port?'],
  [/ENOTFOUND|EAI_AGAIN/, 'no host of that name was found'],
  [/WRONGPASS|invalid password/, 'it refused the user or the password'],
  [
    /self.signed certificate|unable to (?:verify the first|get local issuer) certificate/,
    "its certificate is not trusted; name the file of its issuer's in NODE_EXTRA_CA_CERTS",
  ],
  [/NOAUTH/, 'it wants a password, in the URL or in ROADFIELD_REDIS_PASSWORD'],
];

/**
 * Connects, or says within seconds why it cannot. Once connected, the client reconnects until `signal` is aborted and
 * holds commands back meanwhile; `say` hears of each loss and return.
 */
export async function connect(
  address: RedisAddress,
  say: (message: string) => void,
  signal?: AbortSignal,
): Promise<Redis> {
  const { host, port, db, username, password, tls, shown } = address;
  const ioredis = await import('ioredis');
  const redis = new ioredis.Redis({
    ...{ host, port, db, username, password },
    ...(tls && { tls: isIP(host) ? {} : { servername: host } }),
    protocol: 2,
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => (signal?.aborted ? null : Math.min(attempt * RETRY_MS, 1000)),
    disconnectTimeout: 200,
    keepAlive: 10_000,
  });
  // BullMQ makes a second client from this one, and stops listening to it on closing: ioredis would print its errors.
  const duplicate = redis.duplicate.bind(redis);
  redis.duplicate = ((options) => duplicate(options).on('error', () => {})) as typeof duplicate;
  let cause = `it did not answer within ${FIRST_CONTACT_MS / 1000} s`;
  const unreachable = (): Error => {
    const words = PLAIN_WORDS.find(([pattern]) => pattern.test(cause))?.[1] ?? cause;
    return new Error(`cannot connect to Redis at ${shown}: ${words}`);
  };
  const ready = new Promise<void>((resolve, reject) => {
    redis.once('ready', resolve);
    redis.on('error', (error) => {
      cause = causeOf(error, address);
      // The server has answered, and would answer the same again.
      if (error.name === 'ReplyError') reject(unreachable());
    });
  });
  try {
    await inTime(ready, FIRST_CONTACT_MS, unreachable, signal);
  } catch (error) {
    redis.disconnect();
    throw error;
  }
  let lost = false;
  redis.on('reconnecting', () => {
    if (!lost) say(`lost Redis at ${shown}; trying again`);
    lost = true;
  });
  redis.on('ready', () => {
    if (lost) say(`Redis at ${shown} is back`);
    lost = false;
  });
  return redis;
}
