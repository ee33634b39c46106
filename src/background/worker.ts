// Puts the worker together, apart from the browser, so that tests run the very same code.
import * as v from 'valibot';
import type { Reply } from '../messages';
import { fail } from '../problems';
import type { Session } from '../reddit/session';
import { FOR_OUR_PAGES, FOR_TABS } from '../requests';
import { Account } from './account';
import { ChangesFeed } from './changes-feed';
import { explain } from './failure';
import { createHandlers } from './handlers';
import { createContext, type Sender, type SignedIn } from './handlers/context';
import { checkReceipts } from './receipts/check';
import { type Entry, isBlocked } from './saving/entry';
import { Outbox } from './saving/outbox';
import { Saver } from './saving/saver';
import { loadUnsent } from './saving/upgrade';
import { optional, type Store } from './storage';

/** What the worker needs of the browser. */
export interface Host {
  disk: Store;
  jars(): Promise<string[]>;
  /** Rejects when nobody is signed in to that cookie store. */
  signedIn(jar: string): Promise<{ name: string; session: Session; cache: Store }>;
  /** Without a subreddit: the list of them changed. */
  onChange(subreddit?: string): void;
  onUnsent(entries: Entry[]): void;
}

/** For the tab to show a change, before saving it takes the processor. */
const HEAD_START_MS = 40;

export async function startWorker(host: Host) {
  const { disk } = host;
  const outbox: Outbox = new Outbox(disk, await loadUnsent(disk), ({ subreddit }) =>
    setTimeout(() => {
      host.onChange(subreddit);
      host.onUnsent(outbox.entries);
      saver.wake();
    }, HEAD_START_MS),
  );
  const saver = new Saver(
    outbox,
    async (entry) => (await ownerOf(entry)).subreddit(entry.subreddit),
    (subreddit) => checkReceipts(subreddit, outbox),
  );
  const accounts = new Map<string, SignedIn>();
  const handlers = createHandlers(createContext(outbox, signedIn));

  async function signedIn(jar: string) {
    const { name, session, cache } = await host.signedIn(jar);
    const account =
      accounts.get(name)?.account ?? new Account(name, session, jar, disk, optional(cache), host.onChange);
    const known = accounts.get(name) ?? { account, feed: new ChangesFeed(account, outbox) };
    accounts.set(name, known);
    Object.assign(account, { session, jar });
    return known;
  }

  /** The account that made the entry, in whichever jar it is signed in. */
  async function ownerOf(entry: Entry): Promise<Account> {
    let failure: unknown;
    for (const jar of new Set([entry.jar, ...(await host.jars())])) {
      try {
        const { account } = await signedIn(jar);
        if (account.name === entry.account) return account;
      } catch (error) {
        if (jar === entry.jar || explain(error).kind !== 'signed-out') failure = error;
      }
    }
    throw failure ?? fail('other-account', `u/${entry.account}`);
  }

  /** Makes due what the problems that `test` picks had held up, and sends it. */
  function resume(test: Parameters<Outbox['hurry']>[0] = () => false) {
    outbox.hurry(test);
    return saver.wake();
  }

  async function answer(message: unknown, sender: Sender): Promise<Reply> {
    try {
      const { request = '', input } = (message ?? {}) as { request?: string; input?: unknown };
      const schemas: Record<string, v.GenericSchema> = sender.isOurPage ? FOR_OUR_PAGES : FOR_TABS;
      if (!Object.hasOwn(schemas, request)) fail('invalid', 'the sender may not ask for that');
      const parsed = v.safeParse(schemas[request] as v.GenericSchema, input, {
        abortEarly: true,
        message: 'a malformed request',
      });
      if (!parsed.success) fail('invalid', parsed.issues[0].message);
      return { value: (await handlers[request as keyof typeof handlers](parsed.output as never, sender)) ?? null };
    } catch (error) {
      return { problem: explain(error) };
    }
  }

  host.onUnsent(outbox.entries);
  resume((problem) => !isBlocked(problem));
  return { answer, resume, outbox, signedIn };
}
