/** What a file says about its channels. */
export interface ChannelFormat {
  readonly channels: number;
  /** 0 if the file names no speakers. */
  readonly channelMask: number;
  /** A name for each channel, in anyone's words. */
  readonly labels?: readonly string[];
  /** What the channels are, if they aren't speakers. */
  readonly otherKind?: 'Ambisonics' | 'ADM with objects';
}
