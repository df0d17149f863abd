# SPDX-License-Identifier: GPL-2.0
# Makes CHIP_FIELDS and CHIP_STATUS, lists of names and bits, from each CHIP-regs.h.

FNR == 1 {
	chip = FILENAME
	sub(/.*\//, "", chip)
	print "#include <media/tvchips/" chip ">"
	sub(/-regs\.h$/, "", chip)
	chip = toupper(chip)
}

$1 == "#define" && $3 ~ /^TVCHIP_FIELD\(/ && $2 !~ /_FIXED_|_TEST_|\(/ {
	name = substr($2, length(chip) + 2)
	list = chip (sub(/^STATUS_/, "", name) ? "_STATUS" : "_FIELDS")
	lists[list] = lists[list] " \\\n\t{ \"" tolower(name) "\", " $2 " },"
}

END {
	for (list in lists)
		print "#define " list lists[list]
}
