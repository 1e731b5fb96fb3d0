/** Returns a function that takes anything with a `stop`, and stops it after the test. */
export function stopAfterEach() {
  const started: Array<{ stop(): unknown }> = [];
  afterEach(async () => {
    for (const resource of started.splice(0)) await resource.stop();
  });
  return <T extends { stop(): unknown }>(resource: T) => {
    started.unshift(resource);
    return resource;
  };
}
