import { MAX_BAN_DAYS, MAX_MESSAGE_LENGTH, unfilledIn } from '../../codec/bans';
import type { RestrictionKind } from '../../messages';

interface Props {
  user: string;
  /** A ban comes first, and has the message. */
  orders: { kind: RestrictionKind; days: string }[];
  message: string;
  /** The team's own note for its ban list. */
  macroNote: string;
  onDays(kind: RestrictionKind, days: string): void;
  onMessage(message: string): void;
}

export function BanFields({ user, orders, message, macroNote, onDays, onMessage }: Props) {
  const unfilled = unfilledIn(message);
  return (
    <div class="notice form">
      <div class="row">
        {orders.map(({ kind, days }, i) => (
          <label key={kind} class="field">
            {i ? 'Muted for' : 'Days'}
            <input
              type="number"
              min={1}
              max={MAX_BAN_DAYS}
              placeholder="permanent"
              value={days}
              onInput={(event) => onDays(kind, event.currentTarget.value)}
            />
          </label>
        ))}
      </div>
      <label>
        Message to the user
        <textarea
          rows={3}
          dir="auto"
          maxLength={MAX_MESSAGE_LENGTH}
          value={message}
          onInput={(event) => onMessage(event.currentTarget.value)}
        />
      </label>
      {unfilled && <p class="warning">Fill in or remove {unfilled}.</p>}
      <p class="hint">
        <b>u/{user} sees</b> this message and the days
        {orders[0]?.kind === 'mute' && ', unless Reddit uses its own for a mute'}. <b>Only moderators see</b> your note
        {macroNote && ` and “${macroNote}”`}.
      </p>
    </div>
  );
}
