#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: embed-boards.sh PREPROCESSOR FILE.dts...
# Compiles the boards, and prints them as the C arrays that shipped.c includes.
set -eu
preprocessor=$1
shift

if ! command -v dtc >/dev/null; then
	echo "The boards cannot be built without dtc: install device-tree-compiler." >&2
	exit 1
fi
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

echo "/* Generated from the boards' .dts files. */"
number=0 names='' rows=''
for source; do
	name=$(basename "$source" .dts)
	$preprocessor -nostdinc -undef -D__DTS__ -x assembler-with-cpp -o "$scratch/dts" "$source"
	dtc -q -I dts -O dtb -i "$(dirname "$source")" -o "$scratch/dtb" "$scratch/dts"
	echo "static const u8 board${number}[] = {"
	od -An -v -tx1 "$scratch/dtb" | sed 's/ \(..\)/0x\1,/g'
	echo "};"
	names="$names $name"
	rows="$rows { \"$name\", board$number, sizeof(board$number) },"
	number=$((number + 1))
done
echo "#define SHIPPED_NAMES \"$names\""
echo "static const struct shipped_board shipped_boards[] = {$rows };"
