export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Asks `probe` until it has an answer, at first often. Gives undefined when the time runs out. */
export async function poll<T>(
  probe: () => Promise<T | undefined>,
  timeoutMs: number,
): Promise<T | undefined> {
  const deadline = Date.now() + timeoutMs;
  for (let pause = 5; ; pause = Math.min(pause * 2, 100)) {
    const answer = await probe();
    if (answer !== undefined || Date.now() >= deadline) return answer;
    await sleep(pause);
  }
}
