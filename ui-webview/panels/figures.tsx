import type { JSX } from 'preact';
import { dbFromGain, powerDb } from '../../dsp-ts/blocks/units.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import type { Programme } from '../../dsp-ts/meters/programme.ts';
import { IconButton } from '../controls/icon.tsx';
import { tip } from '../controls/tooltip.tsx';
import { figured, readings, restartLoudness, SILENT_POWER } from '../state/readings.ts';
import { monitored } from '../state/setup.ts';
import { figureText } from '../text.ts';

const SILENT_LUFS = -70;

/** The promise of `exact-downmix`, and what 32-bit samples can't get below. */
const EXACT_DB = -120;
const FLOOR_DB = -150;

interface RowProps {
  readonly name: string;
  readonly hint?: string;
  read(programme: Programme): number;
}

function LoudnessRow({ name, hint, read }: RowProps): JSX.Element {
  void figured.value;
  const [input, output] = [readings.input, readings.output].map(read).map((l) => (l > SILENT_LUFS ? l : Number.NaN));
  return (
    <tr>
      <th scope="row" {...(hint && tip(hint))}>
        {name}
      </th>
      <td>{figureText(input)}</td>
      <td>{figureText(output)}</td>
      <td>{figureText(output - input, '+')}</td>
    </tr>
  );
}

function PeakRow({ name, hint, peak, cut }: { name: string; hint: string; peak: number; cut: number }): JSX.Element {
  return (
    <tr>
      <th scope="row" {...tip(hint)}>
        {name}
      </th>
      <td />
      <td>{figureText(peak ** 2 > SILENT_POWER ? dbFromGain(peak) : Number.NaN, '+')}</td>
      <td>{cut > 0 && figureText(dbFromGain(1 - cut))}</td>
    </tr>
  );
}

/** The limiter comes last, so under a monitor it holds that one's peak, and its figure stands there. */
function TruePeakRows(): JSX.Element {
  void figured.value;
  const { truePeak, monitorTruePeak, limiterCut } = readings;
  const limited = ', and the most that the limiter took off';
  return (
    <>
      <PeakRow
        name="True peak dBTP"
        hint={`The highest of any speaker since the restart${monitored.value ? ', before the monitor' : limited}.`}
        peak={truePeak}
        cut={monitored.value ? 0 : limiterCut}
      />
      {monitored.value && (
        <PeakRow
          name="Monitor dBTP"
          hint={`The highest true peak of the monitor, Lt/Rt or Ambisonics since the restart${limited}.`}
          peak={monitorTruePeak}
          cut={limiterCut}
        />
      )}
    </>
  );
}

function FoldDown(): JSX.Element {
  void figured.value;
  const [source, error] = [FRAME.sourcePower, FRAME.foldDownError].map((place) => readings.quick[place]);
  const levelDb = source > SILENT_POWER ? Math.max(powerDb(error / source), FLOOR_DB) : Number.NaN;
  const text = levelDb === FLOOR_DB ? `< −${-FLOOR_DB}` : figureText(levelDb, '+');
  return (
    <div
      class="fold-down"
      {...tip('What the fold-down of the speakers differs from the source by, against the source.')}
    >
      <span class="label">Fold-down difference</span>
      {levelDb <= EXACT_DB && <span class="badge">Exact</span>}
      <output aria-label="Fold-down difference" aria-live="off">
        {text} dB
      </output>
    </div>
  );
}

export function Figures(): JSX.Element {
  return (
    <section class="panel figures" aria-label="Loudness and fold-down">
      <table aria-label="Loudness">
        <thead>
          <tr>
            <td>
              <h2 {...tip('To ITU-R BS.1770, in LUFS: of the source, and of the speakers before the monitor.')}>
                Loudness
              </h2>
              <IconButton icon="restart" name="Restart the integrated loudness" onClick={restartLoudness} />
            </td>
            <th scope="col">In</th>
            <th scope="col">Out</th>
            <th scope="col">Change</th>
          </tr>
        </thead>
        <tbody>
          <LoudnessRow name="Short-term LUFS" read={({ shortTerm }) => shortTerm} />
          <LoudnessRow name="Integrated LUFS" read={({ integrated }) => integrated} />
          <LoudnessRow
            name="Dialogue LUFS"
            hint="While someone speaks in the source. The gate is Upstage's speech model, not Dolby's."
            read={({ dialogue }) => dialogue.lufsAfter(0)}
          />
          <TruePeakRows />
        </tbody>
      </table>
      <FoldDown />
    </section>
  );
}
