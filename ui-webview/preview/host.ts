import { signal } from '@preact/signals';
import * as v from 'valibot';
import { connects, sourceOfWidth } from '../../dsp-ts/connections.ts';
import { findLayout, type Layout, STEREO } from '../../dsp-ts/layouts.ts';
import { chosenSource } from '../../dsp-ts/routing.ts';
import { PARAMETERS, type ParameterId, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { applySetting } from '../../dsp-ts/settings/values.ts';
import { latencyFramesOf } from '../../stream/engine.ts';
import type { FromWorklet } from '../../stream/worklet.ts';
import { closeNode, sendValues, workletNode } from '../../stream/worklet-node.ts';
import { type Bridge, Request, type SentNotice } from '../bridge/protocol.ts';
import { soundOf } from '../state/scope.ts';
import type { Launch } from './launch.ts';
import { patched, patchFor, playsOn, usualLayout } from './patch.ts';
import { Player } from './player.ts';
import { PresetShelf } from './preset-shelf.ts';

/** Takes the place of a plugin: it holds the parameters, and runs the signal chain between a player and the device. */
export class PreviewHost implements Bridge {
  readonly input = signal(STEREO);
  readonly layout = signal(STEREO);
  readonly deviceChannels: number;
  readonly player: Player;

  private readonly values: Float64Array;
  private readonly presets: PresetShelf;
  private receive: (notice: unknown) => void = () => {};
  private node?: AudioWorkletNode;
  private changesHeard = 0;

  /** The worklet's module must have been added to the context. */
  constructor(
    private readonly context: AudioContext,
    readonly launch: Launch,
  ) {
    this.deviceChannels = Math.max(2, context.destination.maxChannelCount);
    this.player = new Player(context);
    this.values = Float64Array.from(launch.values);
    this.presets = new PresetShelf(launch, (notice) => this.tell(notice));
  }

  listen(receive: (notice: unknown) => void): void {
    this.receive = receive;
  }

  send(message: Request): void {
    const request = v.parse(Request, message);
    if (request.type === 'ready') {
      this.greet();
    } else if (request.type === 'change') {
      this.changesHeard++;
      this.values[parameterIndex(request.id as ParameterId)] = request.value;
      if (request.id === 'latency' || request.id === 'limiter') this.rebuild();
      else if (this.node) sendValues(this.node, this.played());
    } else if (request.type === 'listPresets' || 'name' in request) {
      this.presets.answer(request);
    }
  }

  /** On an error it throws, and keeps the file that it has. */
  async open(name: string, bytes: ArrayBuffer): Promise<void> {
    const buffer = await this.context.decodeAudioData(bytes).catch(() => {
      throw new Error('this browser can’t decode it');
    });
    // To a browser, four channels are quad.
    const channels = buffer.numberOfChannels;
    const input = sourceOfWidth(channels, channels === 4 ? findLayout('quad') : chosenSource(this.values));
    this.player.load(name, buffer);
    if (input === this.input.peek()) return;
    this.input.value = input;
    // `auto` would take a bed on a bus of its own width for stereo.
    applySetting(this.values, 'source-more', 'auto');
    applySetting(this.values, 'source', input.indices.length > 2 ? input.name : 'auto');
    const layout = this.layout.peek();
    this.chooseLayout(connects(input, layout) ? layout : usualLayout(input, this.deviceChannels));
  }

  /** A layout that the device can't play is simulated, unless the user wants another monitor. */
  chooseLayout(layout: Layout, keepMonitor = false): void {
    this.layout.value = layout;
    if (this.lacksSpeakers && !keepMonitor) applySetting(this.values, 'monitor', 'binaural');
    const values = Object.fromEntries(PARAMETERS.map(({ id }, index) => [id, this.values[index]]));
    this.tell({ type: 'values', values, heard: this.changesHeard });
    this.rebuild();
  }

  private get lacksSpeakers(): boolean {
    return this.values[parameterIndex('monitor')] === 0 && !playsOn(this.layout.peek(), this.deviceChannels);
  }

  /** Speakers that the device lacks are heard through the monitor's fold-down, which has the chosen levels. */
  private played(): Float64Array {
    const values = this.values.slice();
    if (this.lacksSpeakers) applySetting(values, 'monitor', 'fold-down');
    return values;
  }

  private greet(): void {
    const { preset, layout, monitorChosen } = this.launch;
    const sound = soundOf(Float64Array.from(preset.values));
    this.tell({ type: 'memo', memo: JSON.stringify({ preset: { name: preset.name, sound } }) });
    this.chooseLayout(layout ? findLayout(layout) : usualLayout(STEREO, this.deviceChannels), monitorChosen);
  }

  /** The buses and the latency are fixed for the life of a processor. */
  private rebuild(): void {
    const { context, player } = this;
    const [input, layout] = [this.input.peek(), this.layout.peek()];
    const patch = patchFor(layout, this.deviceChannels);
    const setup = { input: input.name, output: layout.name, values: this.played(), meters: true };
    if (this.node) closeNode(this.node);
    player.output.disconnect();
    const node = workletNode(context, setup, layout.indices.length);
    this.node = node;
    const describe = (latencyFrames: number, active: boolean): void => {
      const buses = { input: input.name, output: layout.name };
      this.tell({ type: 'setup', ...buses, sampleRateHz: context.sampleRate, latencyFrames, active, fault: '' });
    };
    node.port.onmessage = ({ data }: MessageEvent<FromWorklet>) => {
      if (node !== this.node) return;
      if (data === 'started') describe(latencyFramesOf(setup.values, context.sampleRate), true);
      else this.tell({ type: 'meters', frames: data.buffer });
    };
    node.onprocessorerror = ({ message }) => {
      describe(0, false);
      this.tell({ type: 'problem', text: `The sound has stopped, because the script failed: ${message}` });
    };
    context.destination.channelCount = Math.min(patch.channels, context.destination.maxChannelCount || 2);
    patched(player.output.connect(node), layout, patch).connect(context.destination);
    describe(0, false);
  }

  /** Answers are sent later, as a plugin's are, so that the editor never gets one from inside its own request. */
  private tell(notice: SentNotice): void {
    queueMicrotask(() => this.receive(notice));
  }
}
