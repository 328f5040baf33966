package library

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
)

// groupReference ends a number at its last digit. Go's own would read `$1_` as a name, and put nothing for it.
var groupReference = regexp.MustCompile(`\$(\$|\d+|\{\w+\})`)

// piece is a part of a replacement: a text, and then a group unless that is negative.
type piece struct {
	text  string
	group int
}

func parseReplacement(regex *regexp.Regexp, replacement string) ([]piece, error) {
	if !strings.Contains(replacement, "$") {
		return []piece{{replacement, -1}}, nil
	}
	var pieces []piece
	done := 0
	for _, at := range groupReference.FindAllStringIndex(replacement, -1) {
		before, name := replacement[done:at[0]], strings.Trim(replacement[at[0]+1:at[1]], "{}")
		group, err := strconv.Atoi(name)
		if err != nil {
			group = regex.SubexpIndex(name)
		}
		if name == "$" {
			before += name
		} else if group < 0 || group > regex.NumSubexp() {
			return nil, fmt.Errorf("the regular expression has no group %s; a dollar sign is written $$", name)
		}
		pieces, done = append(pieces, piece{before, group}), at[1]
	}
	return append(pieces, piece{replacement[done:], -1}), nil
}

func replaceAll(m *machine.Machine, c *Call) store.Value {
	text := c.text(m, 0)
	regex, ok := compiled(m, c, c.text(m, 1), regexp.Compile)
	if !ok {
		return store.Value{}
	}
	pieces, err := parseReplacement(regex, c.text(m, 2))
	m.Check(c.Pos, err)
	found := regex.FindAllStringSubmatchIndex(text, machine.MaxListLength+1)
	if !m.Fits(c.Pos, int64(len(found))) {
		return store.Value{}
	}
	var b strings.Builder
	write := func(part string) {
		if m.FitsText(c.Pos, int64(b.Len()+len(part))) {
			b.WriteString(part)
		}
	}
	done := 0
	for _, at := range found {
		write(text[done:at[0]])
		for i := 0; i < len(pieces) && m.Running(); i++ {
			write(pieces[i].text)
			if g := 2 * pieces[i].group; g >= 0 && at[g] >= 0 {
				write(text[at[g]:at[g+1]])
			}
		}
		done = at[1]
	}
	write(text[done:])
	return store.String(b.String())
}
