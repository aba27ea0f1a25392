import { signal } from '@preact/signals';
import * as v from 'valibot';
import { gainFromDb } from '../../dsp-ts/blocks/units.ts';
import { connects } from '../../dsp-ts/connections.ts';
import { findLayout, holds, type Layout, STEREO } from '../../dsp-ts/layouts.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { chosenSimulation, chosenSource } from '../../dsp-ts/routing.ts';
import { PARAMETERS, type ParameterId, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { applySetting } from '../../dsp-ts/settings/values.ts';
import { latencyFramesOf } from '../../stream/engine.ts';
import type { FromWorklet } from '../../stream/worklet.ts';
import { closeNode, sendValues, workletNode } from '../../stream/worklet-node.ts';
import { type Bridge, Request, type SentNotice } from '../bridge/protocol.ts';
import { soundOf } from '../state/scope.ts';
import type { Launch } from './launch.ts';
import { layoutsFor, patched, patchFor, playsOn, usualLayout } from './patch.ts';
import { Player } from './player.ts';
import { askAboutPresets, type Sound } from './server.ts';

const [MONITOR, MONITOR_LAYOUT, MORE_MONITOR_LAYOUT] = (
  ['monitor', 'monitor-layout', 'monitor-layout-more'] as const
).map(parameterIndex);

/**
 * A simulation plays this much lower. It peaks about 2 dB over an ordinary master, and 7 dB over a clipped one, and a
 * device clips where a host's bus wouldn't.
 */
export const HEADROOM_DB = 9;

/** The readings that are of what the device gets. */
const MONITOR_READINGS = [FRAME.monitorPeaks, FRAME.monitorPeaks + 1, FRAME.monitorTruePeak];

const HEADROOM_GLIDE_SECONDS = 0.005;

/** Takes the place of a plugin: it holds the parameters, and runs the signal chain between a player and the device. */
export class PreviewHost implements Bridge {
  readonly input = signal(STEREO);
  readonly layout = signal(STEREO);
  /** The user's choice. It gives way only while a file plays that it has no room for. */
  readonly wantedLayout = signal<Layout | undefined>(undefined);
  readonly deviceChannels: number;
  readonly player: Player;

  private readonly values: Float64Array;
  /** Which of the settings that the preview fits to the file and the device are the user's, and so stay as they are. */
  private readonly chosen: { source: boolean; monitor: boolean; monitorLayout: boolean };
  private readonly headroom: GainNode;
  private receive: (notice: unknown) => void = () => {};
  private node?: AudioWorkletNode;
  private patch?: AudioNode;
  private changesHeard = 0;
  private presetAnswers = Promise.resolve();

  /** The worklet's module must have been added to the context. */
  constructor(
    private readonly context: AudioContext,
    readonly launch: Launch,
  ) {
    this.deviceChannels = Math.max(2, context.destination.maxChannelCount);
    this.player = new Player(context);
    this.values = Float64Array.from(launch.values);
    this.wantedLayout.value = launch.layout ? findLayout(launch.layout) : undefined;
    this.chosen = {
      source: chosenSource(this.values) !== undefined,
      monitor: launch.monitorChosen,
      monitorLayout: this.values[MONITOR_LAYOUT] > 0 || this.values[MORE_MONITOR_LAYOUT] > 0,
    };
    this.headroom = new GainNode(context);
    this.headroom.connect(context.destination);
  }

  listen(receive: (notice: unknown) => void): void {
    this.receive = receive;
  }

  send(message: Request): void {
    const request = v.parse(Request, message);
    if (request.type === 'ready') {
      this.greet();
    } else if (request.type === 'change') {
      this.change(request.id as ParameterId, request.value);
    } else if (request.type === 'listPresets' || 'name' in request) {
      // One at a time, so that the answers come in order.
      this.presetAnswers = this.presetAnswers.then(async () => {
        for (const notice of await askAboutPresets(request)) this.tell(notice);
      });
    }
  }

  /** A file is a new programme, so it gets a processor that has heard nothing. */
  load(name: string, { buffer, layout: input }: Sound): void {
    const source = this.chosen.source ? chosenSource(this.values) : undefined;
    this.player.load(name, buffer);
    this.input.value = input;
    if (!source || (source.indices.length > 2 && !holds(input, source))) {
      this.chosen.source = false;
      // `auto` would take a bed on a bus of its own width for stereo.
      applySetting(this.values, 'source-more', 'auto');
      applySetting(this.values, 'source', input.indices.length > 2 ? input.name : 'auto');
    }
    this.fitOutput();
  }

  chooseLayout(layout: Layout): void {
    this.wantedLayout.value = layout;
    this.fitOutput();
  }

  private change(id: ParameterId, value: number): void {
    const { chosen } = this;
    this.changesHeard++;
    this.values[parameterIndex(id)] = value;
    chosen.source ||= id === 'source' || id === 'source-more';
    chosen.monitor ||= id === 'monitor';
    chosen.monitorLayout ||= id === 'monitor-layout' || id === 'monitor-layout-more';
    if (id === 'latency' || id === 'limiter') this.rebuild();
    else if (this.node) sendValues(this.node, this.played());
    if (id === 'monitor') this.followHeadroom();
  }

  /** A layout that the device can't play is simulated, unless the user has chosen the monitor. */
  private fitOutput(): void {
    const { values, chosen, deviceChannels } = this;
    const [input, wanted] = [this.input.peek(), this.wantedLayout.peek()];
    const layout = wanted && layoutsFor(input).includes(wanted) ? wanted : usualLayout(input, deviceChannels);
    this.layout.value = layout;
    if (!chosen.monitor) applySetting(values, 'monitor', playsOn(layout, deviceChannels) ? 'speakers' : 'binaural');
    // On a stereo bus, `auto` would simulate 7.1.4.
    if (!chosen.monitorLayout) applySetting(values, 'monitor-layout', this.bus === STEREO ? 'stereo' : 'auto');
    const byId = Object.fromEntries(PARAMETERS.map(({ id }, index) => [id, values[index]]));
    this.tell({ type: 'values', values: byId, heard: this.changesHeard });
    this.followHeadroom();
    this.rebuild();
  }

  /** A bed goes to stereo through its own speakers and the fold-down, as in a bounce. */
  private get bus(): Layout {
    const [input, layout] = [this.input.peek(), this.layout.peek()];
    return connects(input, layout) ? layout : input;
  }

  private get outputChannels(): number {
    return this.layout.peek() === STEREO ? 2 : this.deviceChannels;
  }

  /** Speakers that the device lacks are heard through the monitor's fold-down, which has the chosen levels. */
  private played(): Float64Array {
    const values = this.values.slice();
    if (values[MONITOR] === 0 && !playsOn(this.bus, this.outputChannels)) applySetting(values, 'monitor', 'fold-down');
    return values;
  }

  private get deviceGain(): number {
    return chosenSimulation(this.values) ? gainFromDb(-HEADROOM_DB) : 1;
  }

  private followHeadroom(): void {
    this.headroom.gain.setTargetAtTime(this.deviceGain, this.context.currentTime, HEADROOM_GLIDE_SECONDS);
  }

  private greet(): void {
    const { preset } = this.launch;
    const sound = soundOf(Float64Array.from(preset.values));
    this.tell({ type: 'memo', memo: JSON.stringify({ preset: { name: preset.name, own: preset.own, sound } }) });
    this.fitOutput();
  }

  /** The buses and the latency are fixed for the life of a processor. */
  private rebuild(): void {
    const { context, player } = this;
    const [input, layout] = [this.input.peek(), this.bus];
    const patch = patchFor(layout, this.outputChannels);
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
      else this.tellMeters(data);
    };
    node.onprocessorerror = ({ message }) => {
      describe(0, false);
      this.tell({ type: 'problem', text: `The sound has stopped, because the script failed: ${message}` });
    };
    context.destination.channelCount = Math.min(patch.channels, context.destination.maxChannelCount || 2);
    this.patch?.disconnect();
    this.patch = patched(player.output.connect(node), layout, patch);
    this.patch.connect(this.headroom);
    describe(0, false);
  }

  private tellMeters(frame: Float32Array<ArrayBuffer>): void {
    for (const place of MONITOR_READINGS) frame[place] *= this.deviceGain;
    this.tell({ type: 'meters', frames: frame.buffer });
  }

  /** Answers are sent later, as a plugin's are, so that the editor never gets one from inside its own request. */
  private tell(notice: SentNotice): void {
    queueMicrotask(() => this.receive(notice));
  }
}
