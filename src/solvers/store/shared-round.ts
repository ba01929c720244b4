import { Unavailable } from "../../base/errors.js";

/** The outputs of a round's jobs. A job that found no worker has claimed no work, so the other threads did its part. */
export async function outputsOf<Output>(jobs: readonly Promise<Output>[]): Promise<Output[]> {
  const nothingIfUnstarted = (error: unknown): Output[] => {
    if (error instanceof Unavailable) return [];
    throw error;
  };
  const outputs = await Promise.all(jobs.map((job) => job.then((output) => [output], nothingIfUnstarted)));
  return outputs.flat();
}
