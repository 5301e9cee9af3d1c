#!/usr/bin/env bash
# check-installs.sh [MAJOR...]: installs the committed project from a clone, a tarball and a git URL under each of
# these versions of Node, and uses it there. The npm package `node` supplies any version but the one in use.
set -euo pipefail
root=$(git rev-parse --show-toplevel)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export XDG_STATE_HOME="$work/state"
[ $# -gt 0 ] || set -- 20 22 24

tarball="$work/$(cd "$root" && npm pack --silent --pack-destination "$work" | tail -n 1)"

# A driver that does not suit the Node in use aborts only now and then, so these are repeated.
use_commands() {
  local rounds=$1
  shift
  "$@" hunt --policy lpt --stop-at 3/2 --time 30s --json > built-in.json
  "$@" init my-rule.ts
  "$@" hunt --policy ./my-rule.ts --stop-at 4/3 --time 30s --json > own.json
  "$@" verify built-in.json own.json --policy ./my-rule.ts
  rm -rf for-referee
  "$@" prove --policy ./my-rule.ts --max-jobs 4 --certificate for-referee > /dev/null
  (cd for-referee && node check.mjs)
  "$@" eval own.json --policy ./my-rule.ts > /dev/null
  for _ in $(seq "$rounds"); do
    for command in 'catalog --all' list report 'sweep --grid alpha=0.1,0.2 --candidates 20k'; do
      # shellcheck disable=SC2086
      "$@" $command > log 2>&1 || { cat log; exit 1; }
    done
  done
}

# The page ships built, and a view needs the threads' own entry point.
use_page() {
  node_modules/.bin/adversary explore --policy ./my-rule.ts --json > page.json &
  local server=$! status=0
  node --input-type=module <<'PROGRAM' || status=$?
import { ok } from 'node:assert';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const printed = () => readFileSync('page.json', 'utf8');
for (let tries = 0; tries < 300 && !printed().includes('}'); tries++) await sleep(100);
const { url } = JSON.parse(printed());
for (const [file, text] of [['', 'main.js'], ['main.js', 'Sharpen'], ['style.css', '#chart']])
  ok((await (await fetch(url + file)).text()).includes(text), `explore does not serve /${file}`);
const { draft } = await (await fetch(`${url}start`)).json();
const body = JSON.stringify({ draft, width: 300, isThorough: true });
const view = await (await fetch(`${url}view`, { method: 'POST', headers: { 'content-type': 'application/json' }, body })).json();
ok(Number.parseFloat(view.outcome?.ratio.decimal) > 1.33, JSON.stringify(view));
PROGRAM
  kill "$server"
  wait "$server" || true
  return "$status"
}

use_library() {
  cp node_modules/makespan-adversary/examples/sleepy-restart.ts .
  cat > use.ts <<'PROGRAM'
import { evaluate, type Finding, hunt } from 'makespan-adversary';

const { best }: { best: Finding } = await hunt({ policy: './my-rule.ts', stopAt: '4/3', seconds: 30 });
const again: string = (await evaluate(best.instance)).ratio.exact;
if (again !== best.ratio.exact || best.ratio.value < 1.33) throw new Error(`the library found ${again}`);
// @ts-expect-error: the types are real, so a wrong option does not compile
export const wrong: Parameters<typeof hunt>[0] = { machines: 'two' };
PROGRAM
  "$root/node_modules/.bin/tsc" --strict --target es2022 --module nodenext --outDir out use.ts my-rule.ts sleepy-restart.ts
  node out/use.js
}

for major in "$@"; do (
  if [[ $(node --version) != v$major.* ]]; then
    npm install --silent --prefix "$work/node-$major" "node@$major"
    export PATH="$work/node-$major/node_modules/.bin:$PATH"
  fi
  # From Node 22 on, installing must work without Python or a compiler. Given this Python, node-gyp seeks no other.
  [ "$major" -lt 22 ] || export CC=false CXX=false NODE_GYP_FORCE_PYTHON=false

  echo "Node $(node --version), from a clone"
  git clone --quiet "$root" "$work/clone-$major"
  cd "$work/clone-$major"
  npm ci --silent
  use_commands "$([ "$major" = 24 ] && echo 30 || echo 2)" node dist/src/cli/main.js

  for source in "$tarball" "git+file://$root"; do
    echo "Node $(node --version), from $source"
    cd "$(mktemp -d -p "$work")"
    echo '{ "private": true, "type": "module" }' > package.json
    npm install --silent "$source"
    use_commands 1 npx --no-install adversary
    use_page
    use_library
  done
) done
echo "Every install works."
