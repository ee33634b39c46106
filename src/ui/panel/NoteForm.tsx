import type { Ref } from 'preact';
import { withBanLifted } from '../../codec/ban-length';
import { MAX_NATIVE_LENGTH, nativeLength } from '../../codec/labels';
import { ask } from '../../messages';
import { shorten } from '../format';
import { Button, DESTINATIONS, Quiet, Select } from '../parts';
import { isComposing } from '../presses';
import { useLoaded } from '../useLoaded';
import type { FormEvent } from './form';
import { isEnter, NoteFields } from './NoteFields';
import { copyRemark } from './NoteItem';
import { type FormProps, Ticks } from './Ticks';

interface Props extends FormProps {
  box: Ref<HTMLTextAreaElement>;
  onSave(): void;
}

function Destination({ press: { text, request }, setting: { refusals }, dispatch }: FormProps) {
  const { saveTo } = request;
  const length = nativeLength(text.trim());
  const refusal = refusals.reddit ?? refusals.copy;
  const isOffered = (place: string) => place === 'wiki' || !(place === 'both' ? refusal : refusals.reddit);
  return (
    <>
      <Select
        label="Keep in"
        value={saveTo}
        options={DESTINATIONS.filter(([place]) => isOffered(place))}
        onChange={(saveTo) => dispatch({ did: 'choose place', saveTo })}
      />
      {refusal && <span class="hint grows">{refusal}</span>}
      {saveTo !== 'wiki' && (
        <span class={length > MAX_NATIVE_LENGTH ? 'tag warning' : 'hint'}>
          {length}/{MAX_NATIVE_LENGTH}
        </span>
      )}
    </>
  );
}

/** What the form is about to do, where that is more than a new note, and the edits that were left unfinished. */
function Lead({ form: { mode, draft, ticks }, setting, dispatch, focusBox }: FormProps) {
  const here = setting.subreddit.toLowerCase();
  function act(event: FormEvent) {
    dispatch(event);
    focusBox();
  }
  if (mode.name === 'editing') return <strong class="hint">Editing a note. {copyRemark(mode.edit.note)}</strong>;
  return (
    <>
      {draft.edits.map(({ note, text, subreddit = here }) => (
        <p key={note} class="hint">
          Unfinished edit{subreddit !== here && ` in r/${subreddit}`}: “<bdi>{shorten(text, 30)}</bdi>”{' '}
          {subreddit === here && <Quiet onClick={() => act({ did: 'begin edit', note, subreddit })}>Continue</Quiet>}
          <Quiet onClick={() => act({ did: 'drop edit', note })}>Drop it</Quiet>
        </p>
      ))}
      {ticks.lifts && (
        <strong class="notice">
          Lift the {ticks.lifts} of u/{setting.user}? Your note is saved with it
          {ticks.lifts === 'ban' && `, ending “${withBanLifted('')}”`}.
        </strong>
      )}
    </>
  );
}

function requirements({ setting: { team }, press, setup }: FormProps) {
  if (!team) return setup && 'This team’s types and rules have not been read yet.';
  const { requireType, requireLink } = team.rules;
  const required = [requireType && 'a type', requireLink && press.link && 'a link'].filter(Boolean);
  return required[0] && `This team requires ${required.join(' and ')}.`;
}

export function NoteForm(props: Props) {
  const { form, dispatch, press, setting, box, focusBox, onSave } = props;
  const { subreddit, team } = setting;
  const { value: usual } = useLoaded(() => ask('usualNotes', { subreddit }), [subreddit, team === null]);
  const edit = form.mode.name === 'editing' ? form.mode.edit : undefined;
  const required = requirements(props);

  let cancelling: FormEvent | undefined;
  if (edit) cancelling = { did: 'drop edit', note: edit.note };
  else if (form.ticks.lifts) cancelling = { did: 'tick', ticks: { lifts: undefined } };

  function cancel() {
    if (cancelling) dispatch(cancelling);
    focusBox();
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.defaultPrevented || isComposing(event)) return;
    if (event.key === 'Escape' && cancelling) cancel();
    else if (isEnter(event) && event.target instanceof HTMLInputElement) onSave();
    else return;
    event.preventDefault();
  }

  return (
    <div class="form" role="none" onKeyDown={onKeyDown}>
      <Lead {...props} />
      <NoteFields
        box={box}
        text={press.text}
        type={press.request.note.type}
        types={team?.types ?? []}
        usual={edit ? [] : usual}
        keepsType={form.draft.type !== undefined}
        onChange={(fields) => dispatch({ did: 'write', fields, link: press.link })}
        onEnter={onSave}
      />
      {required && <p class="hint">{required}</p>}
      {!edit && <Ticks {...props} />}
      <div class="row">
        {!edit && <Destination {...props} />}
        <span class="actions">
          {cancelling && <Button onClick={cancel}>Cancel</Button>}
          <Button kind="primary" onClick={onSave}>
            {press.label}
          </Button>
        </span>
      </div>
    </div>
  );
}
