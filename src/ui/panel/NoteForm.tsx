import type { RefObject } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { MAX_NATIVE_LENGTH, nativeLength } from '../../codec/labels';
import { findType } from '../../codec/types';
import { ask, type Input, type Restriction, type RestrictionKind, type View } from '../../messages';
import type { Settings } from '../../settings';
import { nowInSeconds } from '../format';
import { concerns, useFields, useLoaded } from '../hooks';
import { Button, Checkbox, DESTINATIONS, Select } from '../parts';
import { BanFields } from './BanFields';
import type { useDraft } from './draft';
import { NoteFields } from './NoteFields';
import type { Job } from './outcomes';

interface Props {
  account: string;
  subreddit: string;
  user: string;
  link: string | null;
  view?: View;
  /** The other subreddits that a note can go to. */
  others: string[];
  restrictions: Restriction[];
  settings: Settings;
  drafting: ReturnType<typeof useDraft>;
  box: RefObject<HTMLTextAreaElement | null>;
  /** Resolves to whether the request was accepted. */
  submit(request: Promise<View>): Promise<boolean>;
  /** With what else the press set going, if anything. */
  onSaved(jobs: Job[]): void;
}

/** What holds for one press only, and so is never in a draft. */
interface Extras {
  ticked: RestrictionKind[];
  days: Partial<Record<RestrictionKind, string>>;
  /** Undefined while the list is folded. */
  alsoIn?: string[];
}

const NO_EXTRAS: Extras = { ticked: [], days: {}, alsoIn: undefined };
const KINDS = ['ban', 'mute'] as const;

const toggled = <T,>(list: T[], item: T, isOn: boolean) =>
  isOn ? [...list, item] : list.filter((each) => each !== item);

function linkedThing(link: string) {
  if (!link.startsWith('l,')) return 'conversation';
  return link.split(',').length > 2 ? 'comment' : 'post';
}

export function NoteForm(props: Props) {
  const { account, subreddit, user, link, view, others, restrictions, settings, drafting, box } = props;
  const { draft, latest, update } = drafting;
  const [extras, setExtras, latestExtras] = useFields({ ...NO_EXTRAS, saveTo: settings.saveTo });
  const { ticked, alsoIn, saveTo } = extras;
  const terms = useLoaded(() => ask('banForm', { subreddit, user, link, ticked }), [ticked], concerns(subreddit)).value;
  const lastSave = useRef(Promise.resolve());
  const root = useRef<HTMLDivElement>(null);
  const types = view?.types ?? [];
  const rules = view?.rules;

  function read({ edit, ...own } = draft, { ticked, days } = extras) {
    const { text, type = types.find(({ key }) => key === settings.defaultType)?.key ?? null } = edit ?? own;
    const chosen = findType(types, type);
    const usualDays = { ban: `${chosen?.banDuration || ''}`, mute: '3' };
    const orders = KINDS.filter((kind) => !edit && ticked.includes(kind) && !terms?.refusals[kind]).map((kind) => ({
      kind,
      days: days[kind] ?? usualDays[kind],
    }));
    const macro = orders[0]?.kind === 'ban' ? terms : undefined;
    const isLinked = own.linked ?? (rules?.requireLink || settings.linkByDefault);
    return {
      text,
      type,
      chosen,
      orders,
      isLinked,
      message: own.message ?? macro?.message ?? '',
      macroNote: macro?.note ?? '',
    };
  }

  async function save() {
    const { edit } = latest.current;
    const { alsoIn = [], saveTo } = latestExtras.current;
    const { text, type, chosen, orders, isLinked, message, macroNote } = read(latest.current, latestExtras.current);
    const id = crypto.randomUUID();
    const note = { user, text, type, time: nowInSeconds(), moderator: account, link: isLinked ? link : null };
    const typed = { id, account, subreddit, note, saveTo, mayLink: !!link };
    const fields = root.current?.querySelectorAll<HTMLInputElement>('[type=number]');
    const bans = orders.map(
      ({ kind, days }, i): Input<'restrict'> => ({
        ...{ id, account, subreddit, user, link, kind },
        // A number field that holds no number reads as empty, which would mean for good.
        days: fields?.[i]?.validity.badInput ? 0 : days ? +days : null,
        message: i ? '' : message,
        note: `${macroNote} ${text}`,
        isChange: restrictions.some((each) => each.kind === kind),
      }),
    );
    if (!(await props.submit(ask('saveNote', { ...typed, replaces: edit?.note, bans })))) return;
    if (edit) {
      update({ edit: undefined });
      return props.onSaved([]);
    }
    // Whatever was typed while the change went to disk is the start of the next note.
    const next = latest.current.text;
    const rest = next.startsWith(text) ? next.slice(text.length) : next;
    update({ text: rest, type: undefined, linked: undefined, message: undefined });
    setExtras(NO_EXTRAS);
    const jobs: Job[] = [
      ...bans.map((ban) => ({ doing: `The ${ban.kind}`, run: (id: string) => ask('restrict', { ...ban, id }) })),
      ...alsoIn.map((subreddit) => ({
        doing: `The note in r/${subreddit}`,
        run: (id: string) => ask('copyNote', { ...typed, id, subreddit, label: chosen?.text ?? '' }),
      })),
    ];
    props.onSaved(
      jobs[0] ? [{ doing: 'The note', run: async () => ({ text: '', note: { subreddit, id } }) }, ...jobs] : [],
    );
    box.current?.focus();
  }

  /** A second Enter must find the first note gone from the box. */
  function saveInTurn() {
    lastSave.current = lastSave.current.then(save);
  }

  const { edit } = draft;
  const { text, type, orders, isLinked, message, macroNote } = read();
  const length = nativeLength(text.trim());
  const refusals = [...new Set(Object.values(terms?.refusals ?? {}))].join(' ');
  const required = [rules?.requireType && 'a type', rules?.requireLink && link && !edit && 'a link'].filter(Boolean);
  // The box that was just ticked has been disabled.
  useEffect(() => void (refusals && ticked[0] && box.current?.focus()), [refusals]);

  return (
    <div ref={root} class="form">
      {edit && <strong class="hint">Editing a note</strong>}
      <NoteFields
        {...{ text, type, types, box }}
        onChange={(fields) => update(edit ? { edit: { ...edit, ...latest.current.edit, ...fields } } : fields)}
        onEnter={saveInTurn}
      />
      {required[0] && <p class="hint">This team requires {required.join(' and ')}.</p>}
      {!edit && (
        <>
          <div class="row ticks">
            {link && (
              <Checkbox checked={isLinked} onChange={(linked) => update({ linked })}>
                Link to this {linkedThing(link)}
              </Checkbox>
            )}
            {KINDS.map((kind) => (
              <Checkbox
                key={kind}
                checked={orders.some((order) => order.kind === kind)}
                disabled={!!terms?.refusals[kind]}
                onChange={(isOn) => setExtras({ ticked: toggled(ticked, kind, isOn) })}
              >
                {kind === 'ban' ? 'Ban' : 'Mute'}
              </Checkbox>
            ))}
            {others[0] && (
              <Checkbox checked={!!alsoIn} onChange={(isOn) => setExtras({ alsoIn: isOn ? [] : undefined })}>
                Also in…
              </Checkbox>
            )}
          </div>
          {refusals && (
            <p class="hint" role={ticked[0] && 'alert'}>
              {refusals}
            </p>
          )}
          {alsoIn && (
            <div class="row ticks notice">
              {others.map((name) => (
                <Checkbox
                  key={name}
                  checked={alsoIn.includes(name)}
                  onChange={(isOn) => setExtras({ alsoIn: toggled(alsoIn, name, isOn) })}
                >
                  r/{name}
                </Checkbox>
              ))}
              {orders[0] && <span class="hint">Only the note goes there.</span>}
            </div>
          )}
          {orders[0] && (
            <BanFields
              {...{ user, orders, message, macroNote }}
              onDays={(kind, days) => setExtras({ days: { ...extras.days, [kind]: days } })}
              onMessage={(message) => update({ message })}
            />
          )}
        </>
      )}
      <div class="row">
        {edit ? (
          <Button
            onClick={() => {
              update({ edit: undefined });
              box.current?.focus();
            }}
          >
            Cancel
          </Button>
        ) : (
          <Select label="Keep in" value={saveTo} options={DESTINATIONS} onChange={(saveTo) => setExtras({ saveTo })} />
        )}
        {!edit && saveTo !== 'wiki' && (
          <span class={length > MAX_NATIVE_LENGTH ? 'tag warning' : 'hint'}>
            {length}/{MAX_NATIVE_LENGTH}
          </span>
        )}
        <span class="actions">
          <Button kind="primary" onClick={saveInTurn}>
            {['Save', ...orders.map(({ kind }) => kind)].join(' and ')}
          </Button>
        </span>
      </div>
    </div>
  );
}
