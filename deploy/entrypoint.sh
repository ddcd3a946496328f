#!/bin/sh
# A container's address is not known until it starts, and its host name resolves to it.
export MOROZOV_ADVERTISED_ADDRESS="${MOROZOV_ADVERTISED_ADDRESS:-$(hostname)}"
exec morozov "$@"
