import type { Codec, CodecName } from "./codec.js";

export async function loadCodec(name: CodecName): Promise<Codec> {
  return name === "json" ? (await import("./json-lines.js")).jsonLines : (await import("./msgpack.js")).msgpack;
}
