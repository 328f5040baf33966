package hosts

import "strings"

// token is a word or a URL of a line.
type token struct {
	text  string
	end   int  // where the next token may start
	next  byte // what follows, past any closing quote
	isKey bool // it is a flag or an XML tag, or stands before = or :
}

const (
	quotes     = "\"'`"
	separators = " \t,;=&|()[]{}<>" + quotes
)

func isSeparator(c byte) bool { return strings.IndexByte(separators, c) >= 0 }

// nextToken returns the first token at or after start. At the end of the line its text is empty.
func nextToken(line string, start int) token {
	for start < len(line) && (isSeparator(line[start]) || line[start] == ':') {
		start++
	}
	end := wordEnd(line, start)
	if scheme := strings.Index(line[start:end], "://"); scheme >= 0 {
		end = urlEnd(line, start+scheme+len("://"))
	}
	t := token{text: line[start:end], end: end}
	rest := strings.TrimLeft(line[end:], quotes)
	if rest != "" {
		t.next = rest[0]
	}
	if inner, ok := strings.CutPrefix(t.text, "${"); ok && strings.Contains(inner, ":") && strings.HasSuffix(inner, "}") {
		t.text, t.isKey = strings.TrimSuffix(inner, "}"), true
		return t
	}
	name, colon := strings.CutSuffix(t.text, ":")
	assigned := strings.HasPrefix(strings.TrimLeft(rest, " \t"), "=") || t.next == ':'
	isTag := start > 0 && line[start-1] == '<' && t.next == '>'
	if (colon || assigned || isTag || strings.HasPrefix(name, "-")) && !strings.Contains(name, ":") {
		t.text, t.isKey = name, true
	}
	return t
}

// wordEnd takes ${NAME} and $(NAME) as part of a word.
func wordEnd(line string, end int) int {
	const longestReference = 256
	for ; end < len(line) && !isSeparator(line[end]); end++ {
		if rest := line[end:min(len(line), end+longestReference)]; strings.HasPrefix(rest, "${") || strings.HasPrefix(rest, "$(") {
			if closing := strings.IndexAny(rest, ")} "); closing > 0 && rest[closing] != ' ' {
				end += closing
			}
		}
	}
	return end
}

// urlEnd ends a URL at a space or a quote, or where the next URL of a list starts.
func urlEnd(line string, from int) int {
	lastSeparator := -1
	for end := from; end < len(line); end++ {
		switch c := line[end]; {
		case strings.IndexByte(" \t<>"+quotes, c) >= 0:
			return end
		case isSeparator(c):
			lastSeparator = end
		case lastSeparator >= 0 && strings.HasPrefix(line[end:], "://"):
			return lastSeparator
		}
	}
	return len(line)
}
