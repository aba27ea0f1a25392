import { batch } from '@preact/signals';
import * as v from 'valibot';
import { type Bridge, Notice } from '../bridge/protocol.ts';
import { forgetHistory } from './history.ts';
import { linkTo, send } from './link.ts';
import { takeMemo } from './notes.ts';
import { stopReading, takeSaved, takeUserPreset, userPresets } from './presets.ts';
import { complain } from './problem.ts';
import { takeFrames } from './readings.ts';
import { setup } from './setup.ts';
import { takeValues } from './values.ts';

function take(notice: Notice): void {
  switch (notice.type) {
    case 'setup':
      setup.value = notice;
      break;
    case 'values':
      takeValues(notice.values, notice.heard);
      break;
    case 'meters':
      takeFrames(notice.frames);
      break;
    case 'memo':
      takeMemo(notice.memo);
      forgetHistory();
      break;
    case 'presets':
      userPresets.value = notice;
      break;
    case 'preset':
      takeUserPreset(notice.name, notice.bytes);
      break;
    case 'saved':
      takeSaved(notice.name);
      break;
    case 'problem':
      complain(notice.text);
      stopReading();
      break;
  }
}

export function connect(bridge: Bridge): void {
  linkTo(bridge);
  bridge.listen((message) => {
    const { success, output, issues } = v.safeParse(Notice, message);
    if (success) batch(() => take(output));
    else complain(`The editor ignored a message from its host: ${issues[0].message}`);
  });
  send({ type: 'ready' });
  send({ type: 'listPresets' });
}
