// Preloaded into a measured process: prints its peak resident memory, in kB, as the last line of stderr.
process.on("exit", () => {
  const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
  // On Linux, maxRSS starts from the size of the parent that forked us.
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  console.error(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS));
});
