#!/bin/sh
# StarExec runs this as bin/starexec_run_default, with the problem as $1 and its limits in the environment.
set -eu
here=$(dirname "$0")
wall=${STAREXEC_WALLCLOCK_LIMIT:-0}
cpu=${STAREXEC_CPU_LIMIT:-0}
memory=${STAREXEC_MAX_MEM:-0}
wall=${wall%.*} cpu=${cpu%.*} memory=${memory%.*}

# CPU time sums all threads, so use only as many as the CPU limit can pay for until the wall clock runs out.
threads=$(nproc)
[ "$threads" -le 256 ] || threads=256
if [ "$cpu" -gt 0 ]; then
  [ "$wall" -gt 0 ] && [ "$wall" -le "$cpu" ] || wall=$cpu
  [ $((cpu / wall)) -ge "$threads" ] || threads=$((cpu / wall))
fi

set -- --threads "$threads" -- "$1"
# Stop a little early, so that the status line is printed before StarExec kills the process.
[ "$wall" -le 0 ] || set -- --timeout "$((wall - 1)).5" "$@"
[ "$memory" -le 1 ] || set -- --memory "$((memory * 9 / 10))" "$@"
exec "$here/node" "$here/../dist/gdprove.cjs" prove "$@"
