// A plugin in the test host, outside a test.

import { writeSettings } from '../../dsp-ts/settings/state.ts';
import { openPlugin } from '../support/host.ts';
import { RATE } from '../support/signals.ts';

/** Lends an active Upstage 7.1.4 to `use`. */
export async function withPlugin({ format = 'clap', settings = {}, rate = RATE }, use) {
  const cleanUps = [];
  const plugin = await openPlugin(format, 'Upstage 7.1.4', { whenDone: (cleanUp) => cleanUps.push(cleanUp) });
  try {
    await plugin.load(writeSettings(settings));
    await plugin.activate(rate);
    return await use(plugin);
  } finally {
    for (const cleanUp of cleanUps.toReversed()) await cleanUp();
  }
}

/** The time inside the plugin's process calls. */
export async function pluginCost(setup, input, options) {
  return withPlugin(setup, async (plugin) => {
    await plugin.play(input, options);
    return plugin.cost;
  });
}
