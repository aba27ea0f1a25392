// The entry point of the preview's audio thread.

import { Stream, type StreamSetup } from './stream.ts';

/** The page sends new values, or null to end the worklet. It gets the latency, and then meter frames. */
export type ToWorklet = Float64Array | null;
export type FromWorklet = number | Float32Array<ArrayBuffer>;

// The worklet's globals, which the DOM's types lack.
declare const sampleRate: number;
declare function registerProcessor(name: string, processor: unknown): void;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

class Upmixer extends AudioWorkletProcessor {
  private readonly stream: Stream;
  private wanted = true;

  constructor({ processorOptions }: { processorOptions: StreamSetup }) {
    super();
    this.stream = new Stream(sampleRate, processorOptions, (frame) => this.port.postMessage(frame));
    this.port.postMessage(this.stream.latencyFrames);
    this.port.onmessage = ({ data }: MessageEvent<ToWorklet>) => {
      if (data) this.stream.setValues(data);
      else this.wanted = false;
    };
  }

  process([inputs]: Float32Array[][], [outputs]: Float32Array[][]): boolean {
    for (const output of outputs) output.fill(0);
    if (this.wanted) this.stream.process(inputs, outputs);
    return this.wanted;
  }
}

registerProcessor('upstage', Upmixer);
