/** A 32-bit integer. In code that is also compiled to WebAssembly, a plain `number` is a 64-bit float. */
export type Int = number;
