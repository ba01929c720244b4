import { Unavailable } from "../../base/errors.js";

/**
 * Waits for jobs that take their work from one shared counter, and returns their outputs. A job for which no worker
 * could be started is left out: it took no work, so the other threads have done it all.
 */
export async function outputsOf<Output>(jobs: readonly Promise<Output>[]): Promise<Output[]> {
  const nothingIfUnstarted = (error: unknown): Output[] => {
    if (error instanceof Unavailable) return [];
    throw error;
  };
  const outputs = await Promise.all(jobs.map((job) => job.then((output) => [output], nothingIfUnstarted)));
  return outputs.flat();
}
