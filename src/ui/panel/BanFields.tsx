import { withBanLength } from '../../codec/ban-length';
import { type BanLength, lengthInWords, MAX_BAN_DAYS, MAX_MESSAGE_LENGTH } from '../../codec/bans';
import { otherLengthIn, unfilledIn } from '../../codec/macros';
import type { FormSetup, RestrictionKind } from '../../messages';
import { historyTime, plural } from '../format';
import { Button, Checkbox, NumberField, Select } from '../parts';
import type { Terms } from './form';
import { fieldsFor, lengthOf, listNoteOf, messageOf, type Setting } from './press';

interface Props {
  kind: RestrictionKind;
  terms: Terms;
  setting: Setting;
  onChange(change: Partial<Terms>): void;
}

/** `isSecond` is a mute that goes with a ban, whose fields have the plain names. */
export function LengthFields({ kind, terms, setting, onChange, isSecond }: Props & { isSecond: boolean }) {
  const inForce = setting.restrictions.find((each) => each.kind === kind);
  const label = isSecond ? 'Muted for' : 'Days';
  const lengths = kind === 'ban' ? (setting.team?.rules.banPresets ?? []) : [];
  return (
    <>
      <div class="row">
        <span class="field">
          {label}
          <NumberField
            label={label}
            min={1}
            max={MAX_BAN_DAYS}
            value={terms.isPermanent ? '' : terms.days}
            onChange={(days) => onChange({ days, isPermanent: false })}
          />
        </span>
        <Checkbox checked={terms.isPermanent} onChange={(isPermanent) => onChange({ isPermanent })}>
          {isSecond ? 'For good' : 'Permanent'}
        </Checkbox>
        {lengths.map((days) => (
          <Button key={days} onClick={() => onChange(fieldsFor(days))}>
            {plural(days, 'day')}
          </Button>
        ))}
      </div>
      {inForce && (
        <p class="warning">
          This replaces the {inForce.term} {kind} that is in force.
        </p>
      )}
    </>
  );
}

/** The user's last ban, the next step on the team's ladder, and its named macros. */
export function BanOffers({ setting, setup, onChange }: Props & { setup?: FormSetup }) {
  const { lastBan, nextLength, isRecordUnread } = setup ?? {};
  const macros = setting.team?.rules.namedMacros ?? [];
  function applyMacro(id: string) {
    const macro = macros.find((each) => each.id === id);
    if (!macro) return;
    const { message, note, length } = macro;
    onChange({ message, note, hasNote: note !== '', isEdited: false, ...(length && fieldsFor(length)) });
  }
  const step = (length: BanLength) => (
    <Button onClick={() => onChange(fieldsFor(length))}>
      Next: {length === 'permanent' ? length : plural(length, 'day')}
    </Button>
  );
  return (
    <div class="row offers">
      {macros[0] && (
        <Select
          label="Macro"
          value=""
          options={[['', 'Choose…'], ...macros.map(({ id, title }) => [id, title] as const)]}
          onChange={applyMacro}
        />
      )}
      {lastBan ? (
        <span>
          Last banned {lengthInWords(lastBan.length)}, {historyTime(lastBan.time)}
        </span>
      ) : (
        <span class="hint">{isRecordUnread || !setup ? 'Earlier bans are not known.' : 'No earlier ban.'}</span>
      )}
      {nextLength && step(nextLength)}
    </div>
  );
}

export function MessageFields({ kind, terms, setting, onChange }: Props) {
  const length = lengthOf(terms);
  const message = messageOf(terms, setting);
  const note = listNoteOf(terms, setting);
  const unfilled = unfilledIn(`${message} ${note}`);
  const otherLength = otherLengthIn(message, length);
  return (
    <>
      <textarea
        aria-label="Message to the user"
        placeholder="Message to the user"
        rows={3}
        dir="auto"
        value={message}
        onInput={(event) => onChange({ message: event.currentTarget.value, isEdited: true })}
      />
      {terms.hasNote && (
        <label class="field">
          For the ban list
          <input dir="auto" value={note} onInput={(event) => onChange({ note: event.currentTarget.value })} />
        </label>
      )}
      {unfilled && <p class="warning">Fill in or remove {unfilled}.</p>}
      {otherLength && <p class="warning">The message says “{otherLength}”.</p>}
      {message.length > MAX_MESSAGE_LENGTH && <p class="warning">The message is too long.</p>}
      <p class="hint">
        <b>u/{setting.user} sees</b> this message{kind === 'mute' && ', unless Reddit uses its own'}.{' '}
        <b>Only moderators see</b> your note{kind === 'ban' && length && `, ending “${withBanLength('', length)}”`}.
      </p>
    </>
  );
}
