#!/bin/sh
# Installs those of the named Debian packages that are missing, and says so.
# PACKAGE:COMMAND counts as present if the command is, whichever package it came from.
set -eu

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu; make sure that you have the likes of: $*" >&2
    exit 0
fi

missing=
for entry in "$@"; do
    package=${entry%%:*}
    if [ "$package" != "$entry" ] && command -v "${entry#*:}" >/dev/null; then
        continue
    fi
    # shellcheck disable=SC2016 # the braces are dpkg-query's own
    if ! dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed; then
        missing="$missing $package"
    fi
done
[ -n "$missing" ] || exit 0

sudo=
if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "Packages are missing, and there is no sudo. As root, run: apt-get install$missing" >&2
        exit 1
    fi
    sudo=sudo
fi
echo "Installing missing packages with ${sudo:+sudo }apt-get:$missing"
# One unreachable source fails the update, though the others may have all that is needed.
$sudo apt-get update -qq || echo "apt-get update failed; trying the lists at hand" >&2
# shellcheck disable=SC2086 # one word for each package
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
