/**
 * All that the library needs from the place where it runs, beyond what both Node and browsers offer.
 * `import { host } from "#host"` gives node/index.ts or browser/index.ts, as the conditions in package.json choose.
 */
export interface Host {
  /** Milliseconds on a clock that all threads share, and that setting the date does not move. */
  now(): number;
  /** Settles once the event loop has had a turn, and without a timer's delay. */
  pause(): Promise<void>;
  /** Zeroed memory that worker threads see without a copy. Where there are no threads, it is a plain buffer. */
  sharedBuffer(bytes: number): ArrayBufferLike;
  /** The content of gzip data, a piece at a time. `next` rejects if the data is damaged, and `return` frees the rest. */
  gunzip(packed: Uint8Array): AsyncIterator<Uint8Array>;
  /** Starts a WebAssembly module of dist/ with a memory of its own. Undefined if it cannot run here. */
  instantiate<Exports>(file: string, maxPages: number, link?: Linker): WasmInstance<Exports> | undefined;
  readonly text: TextCodec;
  readonly memory: MemoryGauge;
  /** Undefined where no file can be read. */
  readonly files: FileSystem | undefined;
  /** Undefined where everything runs on the calling thread. */
  readonly threads: Threads | undefined;
}

/** Given the text of a module's custom section `notes`, returns the functions that it imports from `script`. */
export type Linker = (notes: string) => object;

export interface WasmInstance<Exports> {
  exports: Exports;
  /** Its `buffer` has the size of the moment. A view of it stays valid when the memory grows. */
  memory: { readonly buffer: ArrayBufferLike; grow(pages: number): void };
}

/** Conversions between strings and bytes. A range `from` … `to` may reach past the end of the bytes. */
export interface TextCodec {
  /** The same bytes, in the class of array that `encode` returns, so that the readers' loops meet only one class. */
  adopt(bytes: Uint8Array): Uint8Array;
  /** To UTF-8. A lone surrogate becomes U+FFFD. */
  encode(text: string): Uint8Array;
  /** The length of `encode(text)`. */
  byteLength(text: string): number;
  /** From UTF-8. A broken sequence becomes U+FFFD, and a byte-order mark is kept. */
  decode(bytes: Uint8Array, from?: number, to?: number): string;
  /** Byte B becomes the character U+00B, so that a position in the string is an offset in the bytes. */
  decodeLatin1(bytes: Uint8Array, from?: number, to?: number): string;
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  /** The first offset at or after `from` where the UTF-8 of a non-empty text stands, or −1. */
  indexOf(bytes: Uint8Array, text: string, from?: number): number;
}

/** All figures are bytes. */
export interface MemoryGauge {
  /** What the machine or the container has. */
  total(): number;
  /** The calling thread's use. Undefined if the host does not tell. */
  heap(): HeapUse | undefined;
  /** What the whole process holds. */
  resident(): number;
  /** What the process can still reserve: Infinity, unless its address space is limited. */
  reservable(): number;
}

export interface HeapUse {
  used: number;
  /** The JavaScript engine aborts when `used` gets here. */
  limit: number;
  /** Array buffers, as far as `used` leaves them out. */
  buffers: number;
}

export interface FileSystem {
  /** The value of `$TPTP`, which names the folder of the TPTP library. */
  tptpFolder(): string | undefined;
  isAbsolute(path: string): boolean;
  join(folder: string, path: string): string;
  folderOf(path: string): string;
  /** The way from a folder to a file, with `/` between its parts. */
  relative(folder: string, path: string): string;
  /** The last part of a path. */
  nameOf(path: string): string;
  /** The absolute path without links, or undefined if nothing is there. */
  realPath(path: string): string | undefined;
  /** Whether a real path lies in this real folder, or further below it. */
  isUnder(realPath: string, realFolder: string): boolean;
  /** Undefined for what is no regular file, such as a folder or a pipe. May throw. */
  sizeOf(path: string): number | undefined;
  /** May throw. */
  read(path: string): Uint8Array;
  /** Plain words for what `sizeOf` or `read` has thrown. */
  causeOf(error: unknown): string;
}

/** A `file` here is the name of a module in dist/. What crosses between threads is copied, except shared buffers. */
export interface Threads {
  cores(): number;
  /** How many more threads fit in the address space, if this many bytes are to stay free. */
  room(spareBytes: number): number;
  /**
   * Threads that start as they are needed, and call the file's default export for each job.
   * `onError` hears of a thread that failed while it had no job. May throw.
   */
  startPool(file: string, onError: (error: unknown) => void): ThreadPool;
  /** Whether a pool's job was rejected because its thread's heap was full. */
  isOutOfMemory(error: unknown): boolean;
  /** One thread that can be ended at any moment. Its file calls `parent`. May throw. */
  start<Message>(file: string, input: unknown, onMessage: (message: Message) => void): StoppableThread;
  /** For a thread that `start` has made: what it was given, and how it answers. */
  parent(): { input: unknown; post(message: unknown): void };
}

export interface ThreadPool {
  /** The threads that exist now, busy or idle. */
  size(): number;
  run(job: unknown): Promise<unknown>;
}

export interface StoppableThread {
  /** Rejects if the thread fails, and resolves if it finishes or is stopped. */
  ended: Promise<void>;
  stop(): void;
}
