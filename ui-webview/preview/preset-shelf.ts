import type { Request, SentNotice } from '../bridge/protocol.ts';
import type { Launch } from './launch.ts';

/** The user's presets in the preview. A page can't write to their folder, so what is saved goes to the downloads. */
export class PresetShelf {
  private readonly files: Map<string, string | ArrayBuffer>;

  constructor(
    private readonly launch: Launch,
    private readonly tell: (notice: SentNotice) => void,
  ) {
    this.files = new Map(launch.presetFiles);
  }

  answer(request: Extract<Request, { type: `${string}Preset${string}` }>): void {
    const folder = this.launch.presetFolder;
    if (request.type === 'loadPreset') {
      this.tell({ type: 'preset', name: request.name, bytes: this.files.get(request.name) ?? '' });
    } else if (request.type === 'savePreset') {
      this.save(request.name, request.text);
    } else if (request.type === 'deletePreset') {
      if (typeof this.files.get(request.name) !== 'string') this.files.delete(request.name);
      else this.tell({ type: 'problem', text: `The preview can’t delete files. This one is in ${folder}.` });
    }
    this.tell({
      type: 'presets',
      folder: `Saves a download. To keep it, move it to ${folder}`,
      names: [...this.files.keys()],
    });
  }

  private save(name: string, text: string): void {
    const bytes = new TextEncoder().encode(text).buffer;
    this.files.set(name, bytes);
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([bytes], { type: 'application/json' }));
    link.download = `${name}.json`;
    link.click();
    this.tell({ type: 'saved', name });
  }
}
