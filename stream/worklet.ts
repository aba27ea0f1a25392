// The entry point of a browser's audio thread.

import type { EngineSetup } from './engine.ts';
import { TypescriptEngine } from './typescript-engine.ts';

export interface WorkletSetup extends EngineSetup {
  readonly meters?: boolean;
}

/** The page sends new values, or null to end the worklet. It gets word of the start, and then any meter frames. */
export type ToWorklet = Float64Array | null;
export type FromWorklet = 'started' | Float32Array<ArrayBuffer>;

// The worklet's globals, which the DOM's types lack.
declare const sampleRate: number;
declare function registerProcessor(name: string, processor: unknown): void;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

class UpmixProcessor extends AudioWorkletProcessor {
  private engine: TypescriptEngine | undefined;

  constructor({ processorOptions: setup }: { processorOptions: WorkletSetup }) {
    super();
    const { port } = this;
    this.engine = new TypescriptEngine(
      sampleRate,
      setup,
      setup.meters ? (frame) => port.postMessage(frame) : undefined,
    );
    port.postMessage('started' satisfies FromWorklet);
    port.onmessage = ({ data }: MessageEvent<ToWorklet>) => {
      if (data) this.engine?.setValues(data);
      else this.engine = undefined;
    };
  }

  process([inputs]: Float32Array[][], [outputs]: Float32Array[][]): boolean {
    this.engine?.process(inputs, outputs);
    return this.engine !== undefined;
  }
}

registerProcessor('upstage', UpmixProcessor);
