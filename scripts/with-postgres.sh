#!/usr/bin/env bash
# Runs a command with POSTGRES_URL naming a scratch PostgreSQL 15 server, which is stopped and removed after.
# Installs Debian's postgresql-15 if it is missing.
set -euo pipefail

bin=${POSTGRES_BIN:-/usr/lib/postgresql/15/bin}
if [ ! -x "$bin/initdb" ]; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq postgresql-15
fi

folder=$(mktemp -d)
as_owner=()
if [ "$(id -u)" = 0 ]; then # PostgreSQL refuses to run as root.
  chown postgres "$folder"
  as_owner=(runuser -u postgres --)
fi
postgres_tool() { (cd "$folder" && "${as_owner[@]}" "$bin/$1" "${@:2}" >/dev/null); }

port=$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(String(s.address().port)); s.close(); })')
trap 'postgres_tool pg_ctl -D "$folder" -m immediate stop || true; rm -rf "$folder"' EXIT
postgres_tool initdb -D "$folder" -U postgres --locale=C -E UTF8 -A trust
postgres_tool pg_ctl -D "$folder" -l "$folder/log" -w start \
  -o "-p $port -k $folder -c listen_addresses=127.0.0.1 -c timezone=UTC"

PATH="$bin:$PATH" POSTGRES_URL="postgres://postgres@127.0.0.1:$port/postgres" "$@"
