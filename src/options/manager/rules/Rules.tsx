import { ask } from '../../../messages';
import { Alert, Button, Checkbox } from '../../../ui/parts';
import { useLoaded } from '../../../ui/useLoaded';
import { go } from '../../route';
import { useKept } from '../../useKept';
import { planFor } from '../plan';
import type { TabProps } from '../tab';
import {
  changeIn,
  type Fields,
  fieldsOf,
  inWords,
  mistakeIn,
  NEEDS,
  NO_EDITS,
  wantedIn,
  warningsOn,
  withEdit,
} from './fields';
import { LengthFields, MacroText, NamedMacros } from './Macros';

interface SectionProps {
  fields: Fields;
  /** Returns the function that changes that field. */
  edit<Name extends keyof Fields>(name: Name): (value: Fields[Name]) => void;
}

const NoteRules = ({ fields, edit }: SectionProps) => (
  <fieldset class="stack">
    <legend>Notes</legend>
    {NEEDS.map(([rule, what]) => (
      <Checkbox key={rule} checked={fields[rule]} onChange={edit(rule)}>
        Require {what}
      </Checkbox>
    ))}
    <p class="hint">
      Where text is not required, a type alone can be a note. A link is asked for only where there is something to link
      to.
    </p>
    <Checkbox checked={fields.hasPhones} onChange={edit('hasPhones')}>
      We have moderators on phones
    </Checkbox>
    <p class="hint">
      Reddit’s app shows only Reddit’s own mod notes. With this, new notes go there too, and badges count them. Each
      copy costs a request, so it waits when those are short.
    </p>
  </fieldset>
);

const BanRules = ({ fields, edit }: SectionProps) => (
  <fieldset class="stack">
    <legend>Bans</legend>
    <MacroText isMessage label="Message to a banned user" value={fields.banMessage} onChange={edit('banMessage')} />
    <MacroText label="Note on the ban, for moderators only" value={fields.banNote} onChange={edit('banNote')} />
    <p class="hint">
      These fill in the ban form. They can hold{' '}
      {'{author}, {subreddit}, {mod}, {days}, {kind}, {title}, {body}, {url}, {rules}'} and Toolbox’s other tokens.
    </p>
    <LengthFields label="Default length" value={fields.defaultBanLength} onChange={edit('defaultBanLength')} />
    <label class="above">
      <span>Preset lengths, in days</span>
      <input value={fields.banPresets} onInput={(event) => edit('banPresets')(event.currentTarget.value)} />
    </label>
    <p class="hint">A repeat offender’s form offers the next of these after their last ban, and then permanent.</p>
  </fieldset>
);

const Trainees = ({ fields, edit, isTrainee }: SectionProps & { isTrainee: boolean }) => (
  <fieldset class="stack">
    <legend>Training</legend>
    <label class="above">
      <span>Trainees, who may not ban</span>
      <input
        placeholder="Usernames, with commas between"
        spellcheck={false}
        readOnly={isTrainee}
        value={fields.trainees}
        onInput={(event) => edit('trainees')(event.currentTarget.value)}
      />
    </label>
    {isTrainee && <p class="hint">You are a trainee here, so only a teammate can change this list.</p>}
    {fields.traineesMayBan && (
      <p class="notice">
        They can ban all the same: this team’s settings in Toolbox-NXG leave bans out of the guarded actions. Change
        that in Toolbox-NXG.
      </p>
    )}
  </fieldset>
);

/** Why the form has only the defaults, if so. */
function NotTheirOwn({ collection: { subreddit, isConfigDamaged, hasSettings } }: Pick<TabProps, 'collection'>) {
  if (!isConfigDamaged)
    return (
      <Alert>{!hasSettings && 'The team’s rules have not been read from Reddit yet, and cannot be changed.'}</Alert>
    );
  return (
    <Alert>
      The wiki page with the team’s settings is damaged, so these are the default rules, and cannot be saved.{' '}
      <Button onClick={() => go(`notes/${subreddit}/history`)}>Restore it from History…</Button>
    </Alert>
  );
}

export function Rules({ collection, propose }: TabProps) {
  const { account, subreddit, rules: saved, hasSettings, isConfigDamaged } = collection;
  const [edits, setEdits] = useKept(`rules/${account}/${subreddit}`, NO_EDITS);
  const fields = fieldsOf(saved, edits);
  const edit: SectionProps['edit'] = (name) => (value) => setEdits(withEdit(edits, saved, name, value));
  const reset = () => setEdits(NO_EDITS);

  // Reddit is asked only once there is a name to check.
  const hasTypedNames = edits.typed.trainees !== undefined;
  const moderators = useLoaded(
    async () => (hasTypedNames ? ask('moderators', { subreddit }) : undefined),
    [subreddit, hasTypedNames],
  );
  const mistake = mistakeIn(edits.typed);
  const warning = warningsOn(wantedIn(edits.typed), moderators.value).join(' ');
  const change = mistake ? undefined : changeIn(edits);
  const isChecking = hasTypedNames && !moderators.value && !moderators.problem;
  const isTheirOwn = hasSettings && !isConfigDamaged;

  function save() {
    if (!change) return;
    propose({ ...planFor(subreddit, 'Change the rules', [change], inWords(change.after)), warning, onConfirm: reset });
  }

  return (
    <section class="card stack">
      <h2>The team’s rules</h2>
      <p class="hint">
        They bind everybody here who uses Sidenote, and Toolbox-NXG where the team has it. Each{' '}
        <a href={`#/notes/${subreddit}/types`}>type</a> can have its own ban length, and a time after which its notes
        are archived.
      </p>
      <NotTheirOwn collection={collection} />
      <fieldset class="stack bare" disabled={!isTheirOwn}>
        <NoteRules {...{ fields, edit }} />
        <BanRules {...{ fields, edit }} />
        <NamedMacros macros={fields.namedMacros} onChange={edit('namedMacros')} />
        <Trainees {...{ fields, edit }} isTrainee={saved.trainees.includes(account.toLowerCase())} />
        <div class="actions">
          <Button disabled={edits === NO_EDITS} onClick={reset}>
            Reset
          </Button>
          <Button kind="primary" disabled={!change || isChecking} onClick={save}>
            Save rules…
          </Button>
        </div>
      </fieldset>
      <Alert>{mistake ?? warning}</Alert>
    </section>
  );
}
