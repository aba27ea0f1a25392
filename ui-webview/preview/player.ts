import { signal } from '@preact/signals';

const POSITION_MS = 100;

/** Plays one decoded file, in a loop. */
export class Player {
  readonly name = signal('');
  readonly seconds = signal(0);
  readonly position = signal(0);
  readonly playing = signal(false);
  /** It has the file's channels. */
  readonly output: GainNode;

  buffer?: AudioBuffer;
  private source?: AudioBufferSourceNode;
  /** The context's time at the file's start. */
  private origin = 0;
  private timer = 0;

  constructor(private readonly context: AudioContext) {
    this.output = new GainNode(context);
  }

  load(name: string, buffer: AudioBuffer): void {
    this.buffer = buffer;
    this.name.value = name;
    this.seconds.value = buffer.duration;
    this.seek(0);
  }

  play(): void {
    const { buffer, context } = this;
    if (!buffer || this.source) return;
    void context.resume();
    this.source = new AudioBufferSourceNode(context, { buffer, loop: true });
    this.source.connect(this.output);
    this.source.start(0, this.position.peek());
    this.origin = context.currentTime - this.position.peek();
    this.timer = setInterval(() => this.notePosition(), POSITION_MS);
    this.playing.value = true;
  }

  pause(): void {
    if (!this.source) return;
    this.notePosition();
    clearInterval(this.timer);
    this.source.stop();
    this.source = undefined;
    this.playing.value = false;
  }

  toggle(): void {
    if (this.source) this.pause();
    else this.play();
  }

  seek(seconds: number): void {
    const wasPlaying = this.playing.peek();
    this.pause();
    this.position.value = seconds;
    if (wasPlaying) this.play();
  }

  private notePosition(): void {
    this.position.value = (this.context.currentTime - this.origin) % this.seconds.peek();
  }
}
