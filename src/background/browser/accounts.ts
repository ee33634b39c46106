import browser from 'webextension-polyfill';
import { fail } from '../../problems';
import { Session, type SessionState } from '../../reddit/session';
import { Account, type Services } from '../account';
import { createSharing } from '../async';
import { explain } from '../failure';
import type { Entry } from '../saving/outbox';
import { memoryStore } from '../store';
import { allJars, isPrivate, loginIn } from './jars';

interface SignedIn {
  /** Of the login; see `loginIn`. */
  id: string;
  name: string;
  session: Session;
}

/** Knows who is signed in to each cookie jar. */
export class Accounts {
  private readonly byJar = new Map<string, SignedIn>();
  private readonly byName = new Map<string, Account>();
  private readonly shared = createSharing<SignedIn>();
  private readonly privateCache = memoryStore();

  constructor(private readonly services: Services) {}

  async inJar(jar: string): Promise<Account> {
    const login = (await loginIn(jar)) ?? fail('signed-out');
    const cache = isPrivate(jar) ? this.privateCache : this.services.cache;
    let signedIn = this.byJar.get(jar);
    if (signedIn?.id !== login.id) {
      signedIn = await this.shared(login.id, async () => {
        // `storage.session` lives in memory, outlasts the worker, and is closed to content scripts.
        const key = `login/${jar}`;
        const [stored, known] = await Promise.all([
          browser.storage.session.get(key),
          cache.get<{ id: string; name: string }>(key),
        ]);
        const kept = stored[key] as { id: string; state: SessionState } | undefined;
        const session = new Session(login, {
          state: kept?.id === login.id ? kept.state : undefined,
          account: known?.id === login.id ? known.name : undefined,
          keep: (state) => void browser.storage.session.set({ [key]: { id: login.id, state } }),
        });
        const name = await session.accountName();
        if (known?.id !== login.id) await cache.set(key, { id: login.id, name });
        return { id: login.id, name, session };
      });
      this.byJar.set(jar, signedIn);
    }
    const account =
      this.byName.get(signedIn.name) ?? new Account(signedIn.name, signedIn.session, { ...this.services, cache });
    account.session = signedIn.session;
    this.byName.set(account.name, account);
    return account;
  }

  /** The account that made the entry, in whichever jar it is signed in. */
  async ownerOf(entry: Entry): Promise<Account> {
    let failure: unknown;
    for (const jar of new Set([entry.jar, ...(await allJars())])) {
      try {
        const account = await this.inJar(jar);
        if (account.name === entry.account) return account;
      } catch (error) {
        if (jar === entry.jar || explain(error).kind !== 'signed-out') failure = error;
      }
    }
    if (failure) throw failure;
    return fail('other-account', `u/${entry.account}`);
  }
}
