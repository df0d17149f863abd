# SPDX-License-Identifier: GPL-2.0
# Makes a C initialiser, the name and the text, of each NAME.conf.

FNR == 1 {
	name = FILENAME
	gsub(/.*\/|\.conf$/, "", name)
	print (NR > 1 ? "}, " : "") "{ \"" name "\","
}

{
	sub(/#.*/, "")
	gsub(/["\\]/, "\\\\&")
	print "\t\"" $0 "\\n\""
}

END {
	if (NR)
		print "},"
}
