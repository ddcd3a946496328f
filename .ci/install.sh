#!/usr/bin/env bash
# Installs the Debian packages that the checks need beyond the .NET SDK and Node, unless they are there.
set -euo pipefail

missing=()
for package in postgresql pgbouncer faketime iproute2 chromium-headless-shell firefox-esr prometheus gmsh docker-compose systemd \
  shellcheck python3-flake8 python3-mypy python3-scipy python3-pandas python3-requests python3-vtk9 \
  meshio-tools texlive-latex-recommended; do
  dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
echo "== installing ${missing[*]}"
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
