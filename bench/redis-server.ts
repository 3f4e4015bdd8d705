// A redis-server of our own on loopback, for the queue's benchmark and its tests.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A loopback port that was ours a moment ago, and is closed now. */
export async function closedPort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export class RedisServer {
  readonly #folder = mkdtempSync(join(tmpdir(), 'roadfield-redis-'));
  #process?: ChildProcess;

  private constructor(
    readonly port: number,
    private readonly settings: readonly string[],
  ) {}

  /** Unless `settings` say otherwise it saves nothing, and so comes back empty. */
  static async start(...settings: string[]): Promise<RedisServer> {
    const server = new RedisServer(await closedPort(), settings);
    await server.launch().catch(async (error) => {
      await server.remove();
      throw error;
    });
    return server;
  }

  async launch(): Promise<void> {
    const place = ['--bind', '127.0.0.1', '--port', String(this.port), '--dir', this.#folder];
    const child = spawn('redis-server', [...place, '--save', '', ...this.settings]);
    this.#process = child;
    let log = '';
    await new Promise<void>((resolve, reject) => {
      child.stdout.on('data', (chunk) => {
        log += chunk;
        if (/ready to accept/i.test(log)) resolve();
      });
      child.on('error', reject).on('exit', () => reject(new Error(`redis-server ended:\n${log}`)));
    });
  }

  async kill(): Promise<void> {
    const child = this.#process;
    if (child?.pid && child.kill('SIGKILL')) await once(child, 'exit');
  }

  async remove(): Promise<void> {
    await this.kill();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
