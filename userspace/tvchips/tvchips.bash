# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Completion for tvchips. Commands, options, boards, controls and fields come from the tool itself.

_tvchips_boards()
{
	"$1" boards 2>/dev/null | sed -n 's/^Shipped boards: //p; s/^\([^ ]*\): \(\/dev\|waiting\).*/\1/p'
}

_tvchips()
{
	local tool=${COMP_WORDS[0]} command=${COMP_WORDS[1]}
	local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
	local chips="tc90a80 tc90a11 ta8880 tc9083 tc90a67" choices=

	case $COMP_CWORD:$command:$before:$word in
	1:-*) choices="--help --version" ;;
	1:*) choices=$("$tool" --help | sed -n 's/^  \([a-z-]*\) .*/\1/p') ;;
	*:generate:--raw:*) choices="u8 u16 s16" ;;
	*:--raw:* | *:--sub-raw:*) choices="u8 s8 u16 s16" ;;
	*:--levels:*) choices="auto sync burst sidecar picture" ;;
	*:--format:*) choices="y4m png tbc u16" ;;
	*:--engine:*) choices="auto kernel embedded" ;;
	*:--depth:*) choices="8 10 16" ;;
	*:--preset:*) choices="auto off light strong worn" ;;
	*:--bus:* | *:--scl:* | *:--sda:*) compopt +o default 2>/dev/null ;;
	*:--addresses:*) choices="7 8" ;;
	*:--pip:*) choices="tc9083 tc90a67" ;;
	*:--board:* | *:-b:*) choices="$(_tvchips_boards "$tool") $(compgen -f -X '!*.dt[sb]' -- "$word")" ;;
	*:check:--include:* | *:check:-I:*) choices=$(compgen -d -- "$word") ;;
	*:check:*) choices=$(compgen -f -X '!*.dt[sb]*' -- "$word") ;;
	*:load:* | *:unload:*) choices="$(_tvchips_boards "$tool") $(compgen -f -X '!*.dt[sb]' -- "$word")" ;;
	*:--set:*) choices=$("$tool" save 2>/dev/null | sed -n '/^version=/!s/^\([a-z0-9_]*=\).*/\1/p') ;;
	2:scan:* | 2:status:* | 2:fields:*) choices=$(compgen -G '/dev/i2c-*' | sed 's/.*-//') ;;
	3:status:* | 3:fields:*) choices=$chips ;;
	*:fields:*) choices=$("$tool" fields "${COMP_WORDS[3]}" 2>/dev/null | sed 's/ .*/=/') ;;
	esac
	if [[ $word == -* && $COMP_CWORD -gt 1 ]]; then
		choices=$("$tool" "$command" --help 2>/dev/null | sed -n 's/^ *\(-., \)\?\(--[a-z-]*\).*/\2/p')
	fi

	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
	if [[ ${COMPREPLY[0]} == *= ]]; then
		compopt -o nospace 2>/dev/null
	fi
	return 0
}

complete -o default -F _tvchips tvchips
