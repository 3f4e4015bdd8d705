// What must not outlive the process: temporary files and child processes.
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import { BroadcastChannel, isMainThread, receiveMessageOnPort } from 'node:worker_threads';

const require = createRequire(import.meta.url);

/** A temporary file or folder, or a process with all that it started. Except on Windows it must lead its own group. */
export type Leftover = { readonly path: string } | { readonly pid: number };

function remove(leftover: Leftover): void {
  try {
    if ('path' in leftover) rmSync(leftover.path, { recursive: true, force: true, maxRetries: 5, retryDelay: 30 });
    else if (process.platform === 'win32') require('tree-kill')(leftover.pid, 'SIGKILL', () => {});
    else process.kill(-leftover.pid, 'SIGKILL');
  } catch {
    // It has ended already, or is not ours to remove.
  }
}

/** Newest last. They are run in reverse, so that a process ends before its folder goes. */
const pending = new Set<() => void>();
let unlisten: (() => void) | undefined;

/**
 * Runs `job` if the process exits, or a signal ends it, before the function returned is called. The signal still ends
 * the process. Signals are listened for only meanwhile, since a listener has to wait for any computation in hand.
 */
export function onExit(job: () => void): () => Promise<void> {
  const signals: typeof import('signal-exit') = require('signal-exit');
  const entry = (): void => job();
  pending.add(entry);
  unlisten ??= signals.onExit(() => {
    for (const each of [...pending].reverse()) each();
  });
  return async () => {
    pending.delete(entry);
    // A signal that has arrived is delivered in the next turn of the event loop, and would be lost with its listener.
    await setImmediate();
    await setImmediate();
    if (pending.size > 0) return;
    unlisten?.();
    unlisten = undefined;
  };
}

/** Removes a leftover when the function returned is called, or else when the process or its thread is ended. */
export function guard(leftover: Leftover): (how?: { readonly remove: boolean }) => Promise<void> {
  const name = isMainThread ? undefined : process.env.ROADFIELD_LEFTOVERS;
  const owner = name === undefined ? undefined : new BroadcastChannel(name);
  owner?.unref();
  owner?.postMessage({ leftover, held: true });
  const forget = onExit(() => remove(leftover));
  let done: Promise<void> | undefined;
  return (how) => {
    if (done) return done;
    if (how?.remove !== false) remove(leftover);
    owner?.postMessage({ leftover, held: false });
    owner?.close();
    done = forget();
    return done;
  };
}

/**
 * A thread hears no signal, and runs nothing when it is ended, so its owner keeps its leftovers. The thread gets `env`
 * as its environment, and `close` is called once it has ended.
 */
export function guardThread(): { readonly env: NodeJS.ProcessEnv; close(): Promise<void> } {
  const name = `roadfield-${Math.random()}`;
  const channel = new BroadcastChannel(name);
  const held = new Map<string, Leftover>();
  const note = (message: { leftover: Leftover; held: boolean }): void => {
    if (message.held) held.set(JSON.stringify(message.leftover), message.leftover);
    else held.delete(JSON.stringify(message.leftover));
  };
  channel.onmessage = (event) => note(event.data);
  channel.unref();
  const removeAll = (): void => {
    const next = (): ReturnType<typeof receiveMessageOnPort> => receiveMessageOnPort(channel as never);
    for (let queued = next(); queued; queued = next()) note(queued.message);
    for (const leftover of [...held.values()].reverse()) remove(leftover);
  };
  const forget = onExit(removeAll);
  return {
    env: { ...process.env, ROADFIELD_LEFTOVERS: name },
    close() {
      removeAll();
      channel.close();
      return forget();
    },
  };
}
