#!/usr/bin/env bash
# Packs the tool and the messages, installs the tool elsewhere, and runs its demo there.
set -euo pipefail
cd "$(dirname "$0")/.."
place=$(mktemp -d)
trap 'rm -rf "$place"' EXIT

dotnet pack src/HydroDaemon -o "$place/packages" -v quiet
dotnet pack src/HydroDaemon.Contracts -o "$place/packages" -v quiet
cd "$place"
ls packages/HydroDaemon.Contracts.*.nupkg >/dev/null

# A cache of its own, so that no earlier package of this version stands in.
NUGET_PACKAGES="$place/cache" dotnet tool install --tool-path tool --source packages HydroDaemon
tool/hydrodaemon --version
tool/hydrodaemon demo >demo.txt
grep -q 'lake' demo.txt
echo "The installed tool ran its demo."
