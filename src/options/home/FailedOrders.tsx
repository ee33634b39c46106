import { useState } from 'preact/hooks';
import { ask } from '../../messages';
import { OrderLine } from '../../ui/OrderLine';
import { useLoaded } from '../../ui/useLoaded';

/** The bans, mutes and removals that did not go, or may not have, in all the account's subreddits. */
export function FailedOrders() {
  const { value = [] } = useLoaded(() => ask('orders', {}), [], { staleOn: () => true });
  // One that is sent again stays in its place, to show its outcome.
  const [pressed, setPressed] = useState<string[]>([]);
  const lines = value.filter(({ id, state }) => state === 'failed' || state === 'unknown' || pressed.includes(id));
  if (!lines.length) return null;
  return (
    <section class="card stack" aria-label="Bans and removals that did not go">
      <h2>Bans and removals that did not go</h2>
      {lines.map((line) => (
        <div key={line.id} class={line.state === 'done' ? 'notice' : 'alert'} role="alert">
          <b>r/{line.subreddit}</b>
          <OrderLine line={line} onPress={() => setPressed([...pressed, line.id])} />
        </div>
      ))}
    </section>
  );
}
