// One second of loud music that passes for speech outweighs a minute of talk. So a gating block counts only if the
// model hears speech in it, and in the blocks around it that are about as loud. Music is then judged by the music
// beside it, and a voice by itself, however loud the music is that it follows. A short line has no such neighbours, so
// it counts if the model is very sure of it.

import { Histogram, RELATIVE_GATE_LU } from './histogram.ts';

/** So many blocks on each side have a say: two seconds. */
const REACH = 20;

/** The presence that a block needs, and that its neighbours need on average. */
const OWN_PRESENCE = 0.3;
const SHARED_PRESENCE = 0.55;

/** They must pass that by this much in sum, so that one loud hit with few neighbours is no word. */
const LEAST_SURPLUS = 0.75;

/** A block with less presence is only the edge of a line, and mostly background. */
const LINE_PRESENCE = 0.55;

/** The blocks of a short line must pass the first presence by the second in sum. */
const SURE_PRESENCE = 0.7;
const LEAST_CERTAINTY = 0.3;

/** Where most of the dialogue is running talk, short lines may raise its loudness by this much: one may be a loud hit. */
const MOST_LINE_LIFT_LU = 0.2;
const RUNNING_SHARE = 2 / 3;

/** A pause of up to so many blocks belongs to the talk's time. */
const PAUSE_BLOCKS = 10;

export interface Block {
  /** K-weighted. */
  readonly power: number;
  /** From 0 to 1: how sure the speech model is that someone speaks. */
  readonly presence: number;
}

const SILENCE: Block = { power: 0, presence: 0 };

const isVoiced = ({ power, presence }: Block): boolean => presence > OWN_PRESENCE && power > 0;

/** Of the block in the middle. */
function isInRunningTalk(blocks: readonly Block[]): boolean {
  let surplus = 0;
  for (const other of blocks) {
    const ratio = other.power / blocks[REACH].power;
    surplus += Math.min(ratio, ratio ** -0.5) * (other.presence - SHARED_PRESENCE);
  }
  return surplus > LEAST_SURPLUS;
}

function isInLine(blocks: readonly Block[]): boolean {
  if (blocks[REACH].presence < LINE_PRESENCE) return false;
  let first = REACH;
  while (first > 0 && isVoiced(blocks[first - 1])) first--;
  let certainty = 0;
  for (let i = first; i < blocks.length && isVoiced(blocks[i]); i++) {
    certainty += Math.max(blocks[i].presence - SURE_PRESENCE, 0);
  }
  return certainty > LEAST_CERTAINTY;
}

/** The loudness of a programme while someone speaks, from its gating blocks. Not for the audio thread. */
export class DialogueGate {
  /** The one in the middle is judged. */
  private readonly recent: Block[] = new Array(2 * REACH + 1).fill(SILENCE);
  private readonly spoken = new Histogram();
  private readonly running = new Histogram();
  private blocks = 0;
  private spokenBlocks = 0;
  private runningBlocks = 0;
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
    const [spoken, running] = [this.spoken, this.running].map(
      (blocks) => blocks.loudnessFrom(blocks.gateAt(relativeGate ? RELATIVE_GATE_LU : -Infinity, gainDb)) + gainDb,
    );
    const mostlyRuns = running > -Infinity && this.runningBlocks > RUNNING_SHARE * this.spokenBlocks;
    return mostlyRuns ? Math.min(spoken, running + MOST_LINE_LIFT_LU) : spoken;
  }

  private judge(newest: Block): void {
    const { recent } = this;
    recent.shift();
    recent.push(newest);
    this.sinceTalk++;
    const block = recent[REACH];
    if (!isVoiced(block)) return;
    if (isInRunningTalk(recent)) {
      this.running.add(block.power);
      this.runningBlocks++;
    } else if (!isInLine(recent)) return;
    this.spoken.add(block.power);
    this.spokenBlocks++;
    this.talkBlocks += this.sinceTalk <= PAUSE_BLOCKS + 1 ? this.sinceTalk : 1;
    this.sinceTalk = 0;
  }
}
