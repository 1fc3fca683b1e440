// Waits for something that another process does.

export async function until(condition: () => unknown) {
  for (const start = Date.now(); !condition();) {
    if (Date.now() - start > 60_000) throw new Error(`gave up waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
