/** Outside a test: lends `use` a stand-in for `onTestFinished`, and then cleans up, the newest first. */
export async function withCleanUp(use) {
  const cleanUps = [];
  try {
    return await use((cleanUp) => cleanUps.unshift(cleanUp));
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}
