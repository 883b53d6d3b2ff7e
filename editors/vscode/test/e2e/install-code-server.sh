#!/usr/bin/env bash
# Installs code-server, which is VS Code served to a browser, into the folder given.
# Needs g++, make, python3 and Node's headers.
set -euo pipefail

version=4.100.3
folder=$1
[ -f "$folder/installed-$version" ] && exit 0

rm -rf "$folder/node_modules"
mkdir -p "$folder"
cd "$folder"
echo '{ "private": true }' > package.json
npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")')
export npm_config_nodedir
npm install --ignore-scripts "code-server@$version"
npm rebuild argon2
(
  cd node_modules/code-server/lib/vscode
  npm install --omit=dev --ignore-scripts
  npm rebuild @vscode/spdlog # Output channels are log files.
  ln -s node_modules node_modules.asar
)
touch "installed-$version"
