import { type Channels, type Context, createChannels, type FilterContext } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import { routine } from '../blocks/sequencer.ts';
import { Stft } from '../blocks/stft.ts';
import { Grid } from '../filters/grid.ts';
import { foldDownGain } from '../fold-levels.ts';
import { assign, plusScaled } from '../formulas/arithmetic.ts';
import { type Layout, SPEAKERS } from '../layouts.ts';
import { defaultValues } from '../settings/parameters.ts';
import { SpeechModel } from '../speech/model.ts';
import { timingOf } from '../timing.ts';

const USUAL = defaultValues();

/** For L and for R, by speaker index. */
const GAINS = [0, 1].map((side) => SPEAKERS.map((_, speakerIndex) => foldDownGain(USUAL, speakerIndex, side)));

/** The speech model, listening to the usual fold-down of any layout. It tells when someone speaks. */
export class VoiceActivity extends Part<FilterContext & Partial<Pick<Context, 'tapes'>>> {
  private readonly hopFrames = timingOf('studio', this.context.sampleRateHz).blockFrames;
  private readonly listening = {
    ...this.context,
    latencyFrames: 0,
    wholeBlocks: false,
    grid: new Grid(this.context.kernels, this.context.sampleRateHz, 2 * this.hopFrames),
  };
  private readonly model = new SpeechModel(this.listening, 1);
  private readonly stft = new Stft(this.listening, 1, true);
  private readonly pair = createChannels(2, this.context.blockFrames);
  private readonly count = this.context.memory.keep({ frames: 0 });
  private readonly askModel = routine(this.context, () => {
    this.stft.analyse();
    this.model.follow(this.stft.frames);
  });
  /** Cells, from 0 to 1: that someone speaks, and that a song is under way. */
  readonly presence = this.model.findings.presence;
  readonly song = this.model.kind.value.song;

  /** `channels` are by speaker index. */
  take(channels: Channels, layout: Layout): void {
    const { kernels } = this.context;
    const { pair } = this;
    for (let side = 0; side < 2; side++) {
      assign.run(kernels, pair[side], 0);
      for (let i = 0; i < layout.indices.length; i++) {
        const gain = GAINS[side][layout.indices[i]];
        if (gain > 0) plusScaled.run(kernels, pair[side], pair[side], channels[layout.indices[i]], gain);
      }
    }
    this.stft.write(pair);
  }

  /** Call it in each pass, after `take`. It skips blocks, so it must be untaped. */
  listen(): void {
    const { clock, blockFrames } = this.context;
    const { count } = this;
    if (!clock.ends) return;
    count.frames = (count.frames + blockFrames) % this.hopFrames;
    if (count.frames === 0) this.askModel();
  }
}
