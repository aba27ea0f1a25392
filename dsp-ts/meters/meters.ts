import { type Channels, framesOf } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import { untaped } from '../blocks/sequencer.ts';
import type { Repair } from '../chain/1-source/repair/repair.ts';
import type { CorrelationHold } from '../chain/2-mono-to-stereo/correlation-hold.ts';
import type { Ceiling } from '../chain/9-limiter/ceiling.ts';
import { assign } from '../formulas/arithmetic.ts';
import { SPEAKER, SPEAKERS, STEREO, sourceSpeakerCount } from '../layouts.ts';
import { parameterIndex } from '../settings/parameters.ts';
import { FaultMeter } from './fault-meter.ts';
import { FoldDownCheck } from './fold-down-check.ts';
import { FRAME } from './frame.ts';
import { Image } from './image.ts';
import { InputMeter } from './input-meter.ts';
import { LimitedView } from './limited-view.ts';
import { Loudness } from './loudness.ts';
import { OutputMeter } from './output-meter.ts';
import { Tally } from './tally.ts';
import { VoiceActivity } from './voice-activity.ts';

const BYPASS = parameterIndex('bypass');

/** A frame is the nearest whole number of blocks. */
const FRAME_MS = 20;

/** Listens at five points of the chain, and sums up what it hears in frames for the editor. It changes no sample. */
export class Meters extends Part {
  /** Complete after a pass that leaves its `seconds` above 0. */
  readonly frame = new Float32Array(FRAME.length);

  private readonly tally = new Tally(this.context);
  private readonly inputBus = new InputMeter(this.context);
  private readonly image = new Image(this.context);
  private readonly foldDown = new FoldDownCheck(this.context);
  private readonly faults = new FaultMeter(this.context);
  private readonly input = new Loudness(this.context, sourceSpeakerCount(this.context.routing.input));
  private readonly output = new Loudness(this.context, SPEAKERS.length);
  private readonly group = this.tally.readings.subarray(FRAME.detectedGroup, FRAME.detectedGroup + 1);
  private readonly truePeaks = new OutputMeter(this.context);
  private readonly limited = new LimitedView(this.context);
  private readonly voiceActivity = new VoiceActivity(this.context);
  private readonly listen = untaped(this.context, () => this.voiceActivity.listen());
  private readonly blocksPerFrame = Math.max(
    1,
    Math.round(framesOf(this.context, FRAME_MS) / this.context.blockFrames),
  );
  private readonly endPass = untaped(this.context, () => this.countBlock());
  /** The blocks in this meter frame so far. It starts at −1, because the first block only fills the delays. */
  private readonly count = this.context.memory.keep({ blocks: -1 });

  /** Every channel of the input bus, and the channel group that `source-detect` has found. */
  takeInput(inputs: Channels, group: number): void {
    this.inputBus.take(inputs, this.tally.readings);
    assign.run(this.context.kernels, this.group, group);
  }

  /** The source as it arrives, once repaired. */
  takeSource(source: Channels, repair: Repair, ceiling: Ceiling): void {
    const { kernels, routing } = this.context;
    const { limited, voiceActivity, tally } = this;
    this.faults.take(source, repair, tally.readings);
    this.foldDown.takeSource(limited.follow(ceiling.gain !== undefined) ? limited.delayedSource(source) : source);
    this.input.addEnergy(tally.cells[FRAME.inputLoudness], source, routing.pairedSource);
    voiceActivity.take(source, routing.pairedSource);
    this.listen();
    kernels.copy(tally.readings, FRAME.speechPresence, voiceActivity.presence, 0, 1);
  }

  /** The source as the upmix gets it. */
  takeImage(source: Channels, hold: CorrelationHold): void {
    const { kernels } = this.context;
    const { readings } = this.tally;
    this.image.take(source[SPEAKER.L], source[SPEAKER.R], this.tally);
    kernels.copy(readings, FRAME.heldLambda, hold.strengths.lambda, 0, 1);
    kernels.copy(readings, FRAME.heldRho, hold.strengths.rho, 0, 1);
    kernels.copy(readings, FRAME.heldCorrelation, hold.steering.correlation, 0, 1);
  }

  /** Before the monitor. */
  takeSpeakers(speakers: Channels, speechShare: Float32Array): void {
    this.context.kernels.copy(this.tally.readings, FRAME.speechShare, speechShare, 0, 1);
    if (this.limited.state.on) this.limited.takeSpeakers(speakers);
    else if (!this.bypassed) this.measure(speakers);
  }

  /** At the end of the chain. In bypass, these are the speakers to show. */
  takeOutput(speakers: Channels, ceiling: Ceiling): void {
    const { kernels, routing } = this.context;
    const { layout, bus } = routing;
    const { gain } = ceiling;
    if (this.bypassed) {
      for (let i = 0; i < layout.indices.length; i++) {
        if (!bus.has[layout.indices[i]]) assign.run(kernels, speakers[layout.indices[i]], 0);
      }
      this.measure(speakers);
    } else if (gain) {
      this.measure(this.limited.speakersAfter(gain));
    }
    this.truePeaks.takeBus(speakers, gain, this.tally);
    this.tally.raisePeaks(FRAME.monitorPeaks, speakers, STEREO.indices);
    this.endPass();
  }

  private countBlock(): void {
    const { clock, blockFrames } = this.context;
    const { tally } = this;
    this.frame[FRAME.seconds] = 0;
    if (clock.span[1] < blockFrames) return;
    if (++this.count.blocks === this.blocksPerFrame) {
      tally.complete(this.frame, this.count.blocks * blockFrames);
      this.count.blocks = 0;
    }
    if (this.count.blocks === 0) tally.clear();
  }

  private get bypassed(): boolean {
    return this.context.controls.values[BYPASS] === 1;
  }

  private measure(speakers: Channels): void {
    const { tally } = this;
    const { layout } = this.context.routing;
    for (let i = 0; i < layout.indices.length; i++) {
      const speakerIndex = layout.indices[i];
      tally.addProduct(FRAME.powers + speakerIndex, speakers[speakerIndex], speakers[speakerIndex]);
    }
    tally.raisePeaks(FRAME.peaks, speakers, layout.indices);
    this.truePeaks.takeSpeakers(speakers, tally);
    this.output.addEnergy(tally.cells[FRAME.outputLoudness], speakers, layout);
    this.foldDown.takeSpeakers(speakers, tally);
  }
}
