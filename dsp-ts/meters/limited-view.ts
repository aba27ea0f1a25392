import { type Channels, type Context, createChannels } from '../blocks/context.ts';
import { Switch } from '../blocks/fade.ts';
import { LookAhead } from '../chain/9-limiter/limiter.ts';
import { times } from '../formulas/arithmetic.ts';
import { type Layout, SPEAKERS, sourceSpeakerCount } from '../layouts.ts';

function delay(lookAhead: LookAhead, channels: Channels, layout: Layout): void {
  const { lines } = lookAhead;
  for (let i = 0; i < layout.indices.length; i++) lines[layout.indices[i]].write(channels[layout.indices[i]]);
}

/**
 * The meters show the speakers before the monitor, and the limiter comes after it. While it is on, this gives them the
 * speakers with its delay and its gain, and the source with its delay. All channels are by speaker index.
 */
export class LimitedView extends Switch<Context> {
  private readonly source = new LookAhead(this.inside, sourceSpeakerCount(this.context.routing.input));
  private readonly speakers = new LookAhead(this.inside, SPEAKERS.length);
  private readonly limited = createChannels(SPEAKERS.length, this.context.blockFrames);

  delayedSource(source: Channels): Channels {
    delay(this.source, source, this.context.routing.pairedSource);
    return this.source.late;
  }

  takeSpeakers(speakers: Channels): void {
    delay(this.speakers, speakers, this.context.routing.layout);
  }

  speakersAfter(gain: Float32Array): Channels {
    const { kernels, routing } = this.context;
    const { indices } = routing.layout;
    for (let i = 0; i < indices.length; i++)
      times.run(kernels, this.limited[indices[i]], this.speakers.late[indices[i]], gain);
    return this.limited;
  }
}
