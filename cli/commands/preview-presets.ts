// Answers the editor about the user's presets, as plugin-host/editor/session.cpp does in a plugin.

import { writeFileSync } from 'node:fs';
import * as v from 'valibot';
import { Request, type SentNotice } from '../../ui-webview/bridge/protocol.ts';
import { exists, makeFolder, remove, rename } from '../platform/file-system/calls.ts';
import { hiddenNameIn } from '../platform/file-system/draft.ts';
import { system } from '../platform/system/index.ts';
import { presetFolder, readPresetFile, userPresetNames, userPresetPath } from '../presets/preset-folder.ts';
import { settingsInFile } from '../presets/settings.ts';

function pathOf(name: string): string {
  if (/^$|^\.|[/\p{Cc}]/u.test(name)) throw new Error("a name can't be empty, start with a dot or hold a slash");
  if (system.reservedNames?.test(name)) throw new Error(`this system doesn't allow a file named ${name}`);
  return userPresetPath(name);
}

/** Renaming replaces a link, where writing would follow it out of the folder. */
function save(path: string, text: string, replace: boolean): void {
  settingsInFile(Buffer.from(text));
  if (!replace && exists(path)) throw new Error('there is a preset of that name already');
  makeFolder(presetFolder());
  const draft = hiddenNameIn(presetFolder());
  try {
    writeFileSync(draft, text);
    rename(draft, path);
  } finally {
    remove(draft);
  }
}

export function answerAboutPresets(message: unknown): SentNotice[] {
  const request = v.parse(Request, message);
  if (request.type === 'loadPreset') {
    const bytes = readPresetFile(pathOf(request.name));
    if (!bytes) throw new Error('there is no such file');
    return [{ type: 'preset', name: request.name, bytes: bytes.toString('base64') }];
  }
  if (request.type === 'savePreset') save(pathOf(request.name), request.text, request.replace);
  if (request.type === 'deletePreset') remove(pathOf(request.name));
  const list: SentNotice = { type: 'presets', folder: presetFolder(), names: userPresetNames() };
  return request.type === 'savePreset' ? [{ type: 'saved', name: request.name }, list] : [list];
}
