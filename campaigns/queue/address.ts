import { InputError } from '../../core/errors.ts';

/** Where a Redis server is, and how to log in. */
export interface RedisAddress {
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly tls: boolean;
  readonly username?: string;
  readonly password?: string;
  /** The URL without user and password: the only form that is ever printed. */
  readonly shown: string;
}

const FORM = 'redis://[[user]:password@]host[:port][/db], or rediss:// for TLS';
const PLACE = /^(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?(?:\/(\d{0,9}))?$/i;

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text) || undefined;
  } catch {
    // A percent sign that starts no escape is itself.
    return text;
  }
}

/**
 * Reads a Redis URL; with no password in it, ROADFIELD_REDIS_PASSWORD gives one. The login runs to the last `@`, so a
 * password needs no escapes but for `%`. `URL` would cut it at a `/` or `#`, and take its first half for the host.
 */
export function parseRedisUrl(url: string): RedisAddress {
  const [, scheme, login = '', place = ''] = /^(rediss?):\/\/(?:(.*)@)?(.*)$/is.exec(url.trim()) ?? [];
  const [, host, portText = '6379', db] = PLACE.exec(place) ?? [];
  const port = Number(portText);
  if (!host || port < 1 || port > 65_535) {
    throw new InputError(`the Redis URL, not repeated here in case it holds a password, must have the form ${FORM}`);
  }
  // As in redis-cli, a login of one word is the password.
  const colon = login.indexOf(':');
  return {
    host: host.replace(/^\[|\]$/g, ''),
    port,
    db: Number(db ?? 0),
    tls: scheme.toLowerCase() === 'rediss',
    username: decoded(login.slice(0, Math.max(colon, 0))),
    password: decoded(login.slice(colon + 1)) ?? (process.env.ROADFIELD_REDIS_PASSWORD || undefined),
    shown: `${scheme.toLowerCase()}://${host}:${port}${db ? `/${db}` : ''}`,
  };
}

/** What an error says, without the password: a server may quote the command that it refused. */
export function causeOf(error: unknown, { password }: RedisAddress): string {
  const { message, code } = error as NodeJS.ErrnoException;
  const cause = (message || code || String(error)).replace(/,? with args beginning with:.*/s, '');
  return password ? cause.replaceAll(password, '***') : cause;
}

/** For text that may quote a mistyped command line. */
export function hideLogins(text: string): string {
  return text.replace(/(rediss?:\/+).*@/gi, '$1***@').replace(/(password=)[^\s'"]*/gi, '$1***');
}
