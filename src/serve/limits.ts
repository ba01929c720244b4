/** What `info` reports and docs/guide/daemon.md lists. */
export const LIMITS = {
  /** One message; a JSON-RPC batch is one message. */
  maxMessageBytes: 64 * 2 ** 20,
  /** The numbers, strings, arrays and maps in one message. */
  maxMessageValues: 1_000_000,
  maxNesting: 32,
  maxBatchRequests: 10_000,
  maxIdLength: 1000,
  /** Hard requests that wait for a worker, and the length of all their texts. */
  maxWaitingRequests: 10_000,
  maxWaitingBytes: 512 * 2 ** 20,
  maxTheories: 1000,
  /** Each of these has a thread. */
  maxLargeTheories: 64,
  largeTheoryBytes: 16 * 2 ** 10,
} as const;
