#!/bin/sh
# Stores a result folder of channel.xml, which every later release must open and resume.
# Run it from the repository's root when a stored format gets a new version, and keep the older
# folders:  tests/stored/store.sh version-2
set -eu

folder="tests/stored/${1:?give the name of the new folder, such as version-2}"
build/nanoflow run tests/stored/channel.xml --output "$folder" --threads 1 --quiet
rm "$folder/checkpoint.previous" "$folder/final.xyz" "$folder/geometry.csv"
