#!/usr/bin/env bash
# Installs what the tests need where it can, runs them, and ends with the line "N passed, N failed".
#
#   tests/run.sh          the quick tests, which need nothing beside the checkout
#   tests/run.sh --rest   the others: the long tests, and those on the data in HYDRODAEMON_SHARED
#   tests/run.sh --all    both
#
# Further arguments go to `dotnet test`. A --filter among them chooses from all tests.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1

# The two filters are each other's complement, so every test belongs to exactly one of them.
quick_filter='Duration!=Long&Needs!=SharedData'
rest_filter='Duration=Long|Needs=SharedData'

suite=quick
if [ "${1:-}" = --all ] || [ "${1:-}" = --rest ]; then
  suite=${1#--}
  shift
fi
if [[ " $*" == *" --filter"* ]]; then
  suite=all
fi

case $suite in
  quick) filter=(--filter "$quick_filter") ;;
  rest) filter=(--filter "$rest_filter") ;;
  all) filter=() ;;
esac

# Fails where there is no apt-get, or no way to become root.
install_packages() {
  local as_root=()
  command -v apt-get >/dev/null || return 1
  if [ "$(id -u)" != 0 ]; then
    command -v sudo >/dev/null || return 1
    # Without a terminal, sudo cannot ask for a password.
    [ -t 0 ] || sudo -n true 2>/dev/null || return 1
    as_root=(sudo)
  fi
  echo "Installing $*"
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Installs a package into a folder of its own. Fails where there is no micromamba.
install_from_conda_forge() {
  command -v micromamba >/dev/null || return 1
  echo "Installing $1"
  micromamba create --yes --quiet --prefix "$2" --override-channels --channel conda-forge "$1" >/dev/null
}

if ! dotnet --list-sdks 2>/dev/null | grep -q '^10\.' && ! install_packages dotnet-sdk-10.0; then
  echo "The .NET 10 SDK is needed: https://dotnet.microsoft.com/download" >&2
  echo "0 passed, 1 failed"
  exit 1
fi

missing=()
compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || missing+=(postgresql)
[ -x /usr/lib/rabbitmq/bin/rabbitmq-server ] || missing+=(rabbitmq-server)
command -v chromium >/dev/null || missing+=(chromium fonts-dejavu-core)
if [ "$suite" != quick ]; then
  [ -d /usr/lib/python3/dist-packages/pika ] || missing+=(python3-pika)
  command -v curl >/dev/null || missing+=(curl)
  compgen -G '/usr/lib/*/faketime/libfaketimeMT.so.1' >/dev/null || missing+=(libfaketime)
  [ -x /usr/sbin/nginx ] || missing+=(nginx)
  [ -x /usr/sbin/pgbouncer ] || missing+=(pgbouncer)
fi
if [ ${#missing[@]} != 0 ] && ! install_packages "${missing[@]}"; then
  echo "Could not install ${missing[*]}. The tests that need them are skipped."
fi

# Debian has no package of the validator. It goes into an ignored folder of the checkout, last on the PATH.
if [ "$suite" != quick ]; then
  validator=$PWD/tests/obj/openapi-spec-validator
  PATH=$PATH:$validator/bin
  if ! command -v openapi-spec-validator >/dev/null && ! install_from_conda_forge openapi-spec-validator "$validator"; then
    echo "Could not install openapi-spec-validator with micromamba. The test that needs it is skipped."
  fi
fi

# The compiler, the tests and their daemons run most code too briefly for profiling it to pay,
# and have no idle core to spin on.
export DOTNET_TieredPGO=0 DOTNET_ThreadPool_UnfairSemaphoreSpinLimit=0

results=$(mktemp -d)
trap 'rm -rf "$results"' EXIT
report=$results/tests.trx

# The analyzers would take much of the build's time, so they are left to `dotnet build` and to CI.
status=0
dotnet test tests/HydroDaemon.Tests -c Release --disable-build-servers -p:RunAnalyzers=false \
  --logger "trx;LogFileName=$report" --results-directory "$results" "${filter[@]}" "$@" || status=$?

# A build that fails writes no report.
touch "$report"
count() {
  grep -c "<UnitTestResult .*outcome=\"$1\"" "$report" || true
}
passed=$(count Passed)
failed=$(count Failed)
skipped=$(count NotExecuted)

# A broken build, a crashed test host and a run without any test each count as one failure.
if [ $((passed + failed + skipped)) = 0 ]; then
  status=1
fi
if [ "$status" != 0 ] && [ "$failed" = 0 ]; then
  failed=1
fi

if [ "$skipped" != 0 ]; then
  echo "$skipped skipped:"
  grep -o '<Message>needs [^<]*' "$report" | sort -u | sed 's/<Message>/  /' || true
fi
echo "$passed passed, $failed failed"
exit "$status"
