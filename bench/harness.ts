import Benchmark from "benchmark";

export interface Settings {
  /** About how long to keep sampling, in seconds. */
  seconds?: number;
  /** The work in one call, to print a rate: `{ amount: 12.5, unit: "MB" }`. */
  work?: { amount: number; unit: string };
}

export interface Measurement {
  name: string;
  /** The mean time of one call. */
  seconds: number;
  /** The 95 % margin of error, in per cent of the mean. */
  margin: number;
}

export function heading(title: string): void {
  console.log(`\n${title}`);
}

/** Times a synchronous function with benchmark.js, and prints one line. */
export function measure(name: string, run: () => unknown, settings: Settings = {}): Measurement {
  const benchmark = new Benchmark(name, () => run(), optionsFor(settings)).run();
  // benchmark.js records an exception instead of throwing it.
  if (benchmark.error) throw benchmark.error;
  return report(name, benchmark, settings);
}

/** The same for a function that returns a promise. */
export function measureAsync(name: string, run: () => Promise<unknown>, settings: Settings = {}): Promise<Measurement> {
  return new Promise((resolve, reject) => {
    const benchmark = new Benchmark(name, {
      ...optionsFor(settings),
      defer: true,
      fn: (deferred: Benchmark.Deferred) => void run().then(() => deferred.resolve(), reject),
      onComplete: () => (benchmark.error ? reject(benchmark.error) : resolve(report(name, benchmark, settings))),
    });
    benchmark.run();
  });
}

export function printSpeedup(faster: Measurement, baseline: Measurement): void {
  console.log(`  ${faster.name}: ${(baseline.seconds / faster.seconds).toFixed(2)} times as fast as ${baseline.name}`);
}

/** Prints rows in aligned columns: the first to the left, the others to the right. */
export function printTable(rows: (string | number)[][]): void {
  const texts = rows.map((row) => row.map(String));
  const widths = texts[0].map((_, column) => Math.max(...texts.map((row) => row[column]?.length ?? 0)));
  for (const row of texts) {
    console.log(`  ${row.map((text, i) => (i === 0 ? text.padEnd(widths[i]) : text.padStart(widths[i]))).join("  ")}`);
  }
}

export function showSeconds(seconds: number): string {
  const [scale, unit] = seconds >= 1 ? [1, "s"] : seconds >= 1e-3 ? [1e3, "ms"] : [1e6, "µs"];
  return `${Number((seconds * scale).toPrecision(3))} ${unit}`;
}

function optionsFor({ seconds = 1 }: Settings): Benchmark.Options {
  return { maxTime: seconds, minSamples: 3 };
}

function report(name: string, { stats }: Benchmark, { work }: Settings): Measurement {
  const rate = work ? `  ${Number((work.amount / stats.mean).toPrecision(3)).toLocaleString("en")} ${work.unit}/s` : "";
  console.log(`  ${name.padEnd(48)} ${showSeconds(stats.mean).padStart(9)} ±${stats.rme.toFixed(1)}%${rate}`);
  return { name, seconds: stats.mean, margin: stats.rme };
}
