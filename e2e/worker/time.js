// A clock that jumps to the next timer, so that hours of back-off and time-outs pass in moments.
import { setImmediate } from 'node:timers/promises';
import { install } from '@sinonjs/fake-timers';
import { seeded } from '../reddit/notes.js';

const LONGEST_WAIT_MS = 24 * 3600_000;
const [realTimeout, realRandom] = [AbortSignal.timeout, Math.random];
const realStreams = { CompressionStream, DecompressionStream };
const TIMED_OUT = new DOMException('The operation timed out.', 'TimeoutError');
let clock;

function seededIds() {
  const random = seeded(2);
  return () => 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, () => Math.floor(random() * 16).toString(16));
}

export function startClock() {
  // The pause after a conflict is random, and so is the order of stored ids. Either would make races unrepeatable.
  Math.random = seeded(1);
  crypto.randomUUID = seededIds();
  clock = install({ now: Date.UTC(2026, 11, 1), toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  // These work on another thread, for which this clock would not wait. Without them the worker uses pako.
  Object.assign(globalThis, { CompressionStream: undefined, DecompressionStream: undefined });
  AbortSignal.timeout = (ms) => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(TIMED_OUT), ms);
    return controller.signal;
  };
}

export function stopClock() {
  clock.uninstall();
  AbortSignal.timeout = realTimeout;
  Math.random = realRandom;
  delete crypto.randomUUID;
  Object.assign(globalThis, realStreams);
}

export const skipAhead = (ms) => clock.setSystemTime(Date.now() + ms);

/** Lets time pass until `isDone` returns true. */
export async function until(isDone) {
  const deadline = Date.now() + LONGEST_WAIT_MS;
  for (await setImmediate(); !isDone(); await setImmediate()) {
    if (!clock.countTimers() || Date.now() > deadline) throw new Error('What was waited for never happened.');
    clock.next();
  }
}

/** Lets time pass until `promise` settles. */
export async function outcome(promise) {
  let isSettled = false;
  const settle = () => {
    isSettled = true;
  };
  promise.then(settle, settle);
  await until(() => isSettled);
  return promise;
}

export const delay = (ms) => new Promise((resume) => setTimeout(resume, ms));
export const pass = (ms) => outcome(delay(ms));
