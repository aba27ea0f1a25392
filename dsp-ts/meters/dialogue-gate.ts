// One second of loud music that passes for speech outweighs a minute of talk. So a gating block counts only if the
// model hears speech in it, and in the blocks around it that are about as loud. Music is then judged by the music
// beside it, and a voice by itself, however loud the music is that it follows.

import { Histogram, RELATIVE_GATE_LU } from './histogram.ts';

/** So many blocks on each side have a say: two seconds. */
const REACH = 20;

/** The presence that a block needs, and that its neighbours need on average. */
const OWN_PRESENCE = 0.3;
const SHARED_PRESENCE = 0.7;

/** They must pass that by this much in sum, so that one loud hit with few neighbours is no word. */
const LEAST_SURPLUS = 0.75;

/** A pause of up to so many blocks belongs to the talk's time. */
const PAUSE_BLOCKS = 10;

export interface Block {
  /** K-weighted. */
  readonly power: number;
  /** From 0 to 1: how sure the speech model is that someone speaks. */
  readonly presence: number;
}

const SILENCE: Block = { power: 0, presence: 0 };

function isDialogue({ power, presence }: Block, neighbours: readonly Block[]): boolean {
  if (!(presence > OWN_PRESENCE && power > 0)) return false;
  let surplus = 0;
  for (const other of neighbours) {
    const ratio = other.power / power;
    surplus += Math.min(ratio, ratio ** -0.5) * (other.presence - SHARED_PRESENCE);
  }
  return surplus > LEAST_SURPLUS;
}

/** The loudness of a programme while someone speaks, from its gating blocks. Not for the audio thread. */
export class DialogueGate {
  /** The one in the middle is judged. */
  private readonly recent: Block[] = new Array(2 * REACH + 1).fill(SILENCE);
  private readonly spoken = new Histogram();
  private blocks = 0;
  private talkBlocks = 0;
  private sinceTalk = Infinity;

  add(block: Block): void {
    this.blocks++;
    this.judge(block);
  }

  /** Judges the last blocks, as if silence followed. */
  finish(): void {
    for (let i = 0; i < REACH; i++) this.judge(SILENCE);
  }

  /** Of the time, from 0 to 1. */
  get share(): number {
    return this.blocks && this.talkBlocks / this.blocks;
  }

  /** In LUFS, had the audio been this much louder; −∞ without dialogue. The gates of BS.1770 apply within it. */
  lufsAfter(gainDb: number, relativeGate = true): number {
    return this.spoken.loudnessFrom(this.spoken.gateAt(relativeGate ? RELATIVE_GATE_LU : -Infinity, gainDb)) + gainDb;
  }

  private judge(newest: Block): void {
    const { recent } = this;
    recent.shift();
    recent.push(newest);
    this.sinceTalk++;
    if (!isDialogue(recent[REACH], recent)) return;
    this.spoken.add(recent[REACH].power);
    this.talkBlocks += this.sinceTalk <= PAUSE_BLOCKS + 1 ? this.sinceTalk : 1;
    this.sinceTalk = 0;
  }
}
