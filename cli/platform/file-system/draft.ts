import { randomUUID } from 'node:crypto';
import { closeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { about, aboutAsync } from '../../errors.ts';
import { BlockFile } from './block-file.ts';
import type { Blocks } from './blocks.ts';
import { open, remove, rename } from './calls.ts';
import type { OutputFile } from './output-file.ts';

export const hiddenNameIn = (folder: string): string => join(folder, `.upstage-${randomUUID()}.part`);

/** An output under a hidden name, until it is whole. It is open only from its first bytes to its end. */
export class Draft implements OutputFile {
  readonly name: string;
  private readonly subject: string;
  private file?: BlockFile;

  /** `destination` throws if the output may not be written. Another job may take its name at any time. */
  constructor(
    readonly path: string,
    readonly destination: () => string,
    private readonly blocks: Blocks,
  ) {
    this.name = hiddenNameIn(dirname(destination()));
    this.subject = `cannot write ${path}`;
    about(this.subject, () => closeSync(open(this.name, 'wx')));
  }

  write(size: number, fill: (bytes: Uint8Array) => void): Promise<void> {
    return aboutAsync(this.subject, async () => {
      this.file ??= new BlockFile(this.name, 'r+', this.blocks);
      await this.file.append(size, fill);
    });
  }

  end(): Promise<void> {
    return aboutAsync(this.subject, async () => {
      await this.file?.flush();
      await this.closeFile();
    });
  }

  publish(destination: string): void {
    about(this.subject, () => rename(this.name, destination));
  }

  /** Removes it, unless it was published. */
  async close(): Promise<void> {
    remove(this.name);
    await this.closeFile();
  }

  private async closeFile(): Promise<void> {
    const { file } = this;
    this.file = undefined;
    await file?.close();
  }
}
