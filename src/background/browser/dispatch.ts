import * as v from 'valibot';
import browser from 'webextension-polyfill';
import type { Reply } from '../../messages';
import { fail } from '../../problems';
import { explain } from '../failure';
import { type Context, type Handler, handlers, type Worker } from '../handlers';
import { jarOf } from './jars';

const envelope = v.object({
  request: v.picklist(Object.keys(handlers) as (keyof typeof handlers)[]),
  input: v.unknown(),
});

function senderKind({ id, url = '', tab, frameId }: browser.Runtime.MessageSender) {
  if (id !== browser.runtime.id) return null;
  if (url.startsWith(browser.runtime.getURL(''))) return 'page';
  return tab && frameId === 0 && /^https:\/\/([\w-]+\.)*reddit\.com\//.test(url) ? 'tab' : null;
}

function parse<Schema extends v.GenericSchema>(schema: Schema, value: unknown): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true, message: 'a malformed request' });
  return result.success ? result.output : fail('invalid', result.issues[0].message);
}

export async function dispatch(
  message: unknown,
  sender: browser.Runtime.MessageSender,
  started: Promise<Worker>,
): Promise<Reply> {
  try {
    const { request, input } = parse(envelope, message);
    const handler = handlers[request] as Handler<v.GenericSchema, unknown>;
    const kind = senderKind(sender);
    if (!kind || (kind === 'tab' && handler.from !== 'anywhere')) fail('invalid', 'the sender may not ask for that');
    // The toolbar's look-up has no tab of its own, and acts as the one under it.
    const tab = sender.tab ?? (await browser.tabs.query({ active: true, lastFocusedWindow: true }))[0];
    const worker = await started;
    const jar = jarOf(tab);
    const account = () => worker.accounts.inJar(jar);
    const context: Context = { ...worker, tab, jar, account, open: async (name) => (await account()).subreddit(name) };
    return { value: (await handler.run(parse(handler.input, input), context)) ?? null };
  } catch (error) {
    return { problem: explain(error) };
  }
}
