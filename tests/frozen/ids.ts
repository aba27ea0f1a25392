/** The numbers that hosts store, by the names that they show. */
export async function idsOf(plugin) {
  const byName = async (action) => Object.fromEntries((await plugin.ask(action)).map(({ name, id }) => [name, id]));
  const portConfigs = plugin.format === 'clap' && { portConfigs: await byName('configs') };
  return { plugins: await byName('list'), parameters: plugin.ids, ...portConfigs };
}
