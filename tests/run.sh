#!/usr/bin/env bash
# Installs what the tests need where it can, and runs them. Arguments go to `dotnet test`.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1

install() {
  local root=()
  command -v apt-get >/dev/null || return 1
  if [ "$(id -u)" != 0 ]; then
    command -v sudo >/dev/null && { [ -t 0 ] || sudo -n true 2>/dev/null; } || return 1
    root=(sudo)
  fi
  echo "Installing $*"
  "${root[@]}" apt-get update -qq || true
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

if ! dotnet --list-sdks 2>/dev/null | grep -q '^10\.' && ! install dotnet-sdk-10.0; then
  echo "The .NET 10 SDK is needed: https://dotnet.microsoft.com/download" >&2
  exit 1
fi

missing=()
compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || missing+=(postgresql)
[ -x /usr/lib/rabbitmq/bin/rabbitmq-server ] || missing+=(rabbitmq-server)
[ -d /usr/lib/python3/dist-packages/pika ] || missing+=(python3-pika)
command -v curl >/dev/null || missing+=(curl)
command -v chromium >/dev/null || missing+=(chromium fonts-dejavu-core)
if [ ${#missing[@]} != 0 ] && ! install "${missing[@]}"; then
  echo "Could not install ${missing[*]}. The tests that need them are skipped."
fi

# The tests and their daemons run most code too briefly for profiling it to pay, and have no idle core to spin on.
export DOTNET_TieredPGO=0 DOTNET_ThreadPool_UnfairSemaphoreSpinLimit=0

results=$(mktemp -d)
trap 'rm -rf "$results"' EXIT
status=0
dotnet test tests/HydroDaemon.Tests -c Release --logger 'trx;LogFileName=tests.trx' --results-directory "$results" "$@" || status=$?
[ -f "$results/tests.trx" ] || { echo "0 passed, 1 failed"; exit 1; }

count() { grep -c "<UnitTestResult .*outcome=\"$1\"" "$results/tests.trx" || true; }
skipped=$(count NotExecuted)
failed=$(count Failed)
if [ "$skipped" != 0 ]; then
  echo "$skipped skipped:"
  grep -o 'needs [^<]*' "$results/tests.trx" | sort -u | sed 's/^/  /'
  [ -z "${HYDRODAEMON_NO_SKIPS:-}" ] || { failed=$((failed + skipped)); status=1; }
fi
[ "$status" = 0 ] || [ "$failed" != 0 ] || failed=1
echo "$(count Passed) passed, $failed failed"
exit "$status"
