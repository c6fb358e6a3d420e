#!/usr/bin/env bash
# Times an 8-point nozzle scan on two cores against the same points one after another, and against
# two independent processes of four points each, which is the most that the machine can gain.
# Usage, from the repository's root on a quiet machine: scan_speed.sh [SAMPLE-TIME [REPEATS]]
set -euo pipefail
export LC_ALL=C
program=$(realpath "${NANOFLOW:-build/nanoflow}")
settings=(configs/nozzle.xml --set "settle=0 ps" --set "sample=${1:-50 ps}" --quiet --force)
repeats=${2:-3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

points() {
    local threads=$1 speed
    shift
    for speed in "$@"; do
        "$program" run "${settings[@]}" --set "speed=$speed m/s" --threads "$threads" \
            -o "$work/$speed"
    done
}

in_turn() { points 1 30 40 50 60 70 80 90 100; }
in_turn_threaded() { points 2 30 40 50 60 70 80 90 100; }
scan() { "$program" scan "${settings[@]}" --vary "speed=30:100:10 m/s" --jobs 2 -o "$work/scan"; }
two_processes() {
    points 1 30 50 70 90 &
    points 1 40 60 80 100
    wait $!
}

# The ways take turns, so that a change in the machine's load touches them all.
ways=(in_turn in_turn_threaded two_processes scan)
TIMEFORMAT=%R
for ((i = 0; i < repeats; i++)); do
    for way in "${ways[@]}"; do
        { time "$way" 2>"$work/log"; } 2>>"$work/$way.times"
    done
done
cmp "$work/100/profile.csv" "$work/scan/point-008/profile.csv"

median() { sort -n "$work/$1.times" | sed -n "$(((repeats + 1) / 2))p"; }
printf '%-18s %9s %15s %6s\n' way "median/s" range/s gain
for way in "${ways[@]}"; do
    sort -n "$work/$way.times" | awk -v way="$way" -v time="$(median "$way")" \
        -v base="$(median in_turn)" 'NR == 1 { low = $1 } END {
            printf "%-18s %9.2f %7.2f-%-7.2f %6.2f\n", way, time, low, $1, base / time }'
done
