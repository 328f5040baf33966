// Package hosts finds the host names in a setting, a command line or a configuration file of any format: in URLs,
// connection strings and host:port pairs, and bare where the key beside them speaks of a host.
package hosts

import (
	"net/netip"
	"strings"
)

// Mention is a word that may be a host.
type Mention struct {
	// Host is in lower case, without port or final dot.
	Host string
	// Certain is true if the word is spelt as an address or stands where one must.
	Certain bool
	// Private is true if the word might be part of a credential. It may be compared, but never shown.
	Private bool
}

// InValue returns the mentions in the value of a variable.
func InValue(key, value string) []Mention {
	s := scanner{role: roleOf(key)}
	if s.role == ignored {
		return nil
	}
	s.private = s.role == credential
	// CACHE=redis names a host, but the same word in a sentence doesn't.
	if s.role == neutral && !strings.ContainsAny(strings.TrimSpace(value), " \n=") {
		s.role = peer
	}
	s.expecting = true
	return s.scan(value)
}

// InText returns the mentions in a file or a command line.
func InText(name, text string) []Mention {
	s := scanner{private: IsCredential(name)}
	return s.scan(text)
}

// scanner reads words and remembers the last key.
type scanner struct {
	role      role // of the last key
	expecting bool // the next word is a value of that key
	command   bool // a command such as nc is still to be given its host
	private   bool // the whole text is a secret
	inSecret  bool // the line has had a credential's key, and no address's key since
	found     []Mention
}

func (s *scanner) scan(text string) []Mention {
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "<!--") {
			continue
		}
		if item, ok := strings.CutPrefix(line, "- "); ok {
			line, s.expecting = item, true
		}
		s.command, s.inSecret = false, false
		s.scanLine(line)
	}
	return s.found
}

func (s *scanner) scanLine(line string) {
	// Whatever precedes an @ may be a user or a password, however oddly that is spelt.
	lastAt := strings.LastIndexByte(line, '@')
	line, _, _ = strings.Cut(line, " # ")
	for t, first := nextToken(line, 0), true; t.text != ""; t, first = nextToken(line, t.end), false {
		_, rest, isURL := strings.Cut(t.text, "://")
		switch {
		case isURL:
			s.takeURL(rest, lastAt >= t.end)
		case t.isKey:
			s.takeKey(t, lastAt >= t.end)
			continue
		case among(commandWords, t.text[strings.LastIndexByte(t.text, '/')+1:]) && (!s.expecting || s.role == neutral):
			s.role, s.command = neutral, true
		case first && !s.expecting && t.next == ' ' && isDirective(t.text):
			s.setKey(t.text)
			continue
		case t.next == '(': // the tcp of user@tcp(db:3306)
		default:
			s.takeWord(t.text, lastAt >= t.end)
		}
		s.expecting = s.expecting && t.next == ','
	}
}

// isDirective knows the keys that a space alone sets off from their value, as in nginx's "server cart;".
func isDirective(word string) bool {
	return !strings.Contains(word, ":") && roleOf(word) != neutral && word != "upstream" && word != "backend"
}

func (s *scanner) takeKey(t token, private bool) {
	// In ${DB_HOST:-db} and its like, the value is a default.
	if name, fallback, ok := strings.Cut(t.text, ":"); ok {
		s.setKey(name)
		s.takeWord(strings.TrimPrefix(fallback, "-"), private)
		s.expecting = false
		return
	}
	s.setKey(t.text)
}

func (s *scanner) setKey(key string) {
	s.role, s.expecting = roleOf(key), true
	s.inSecret = s.role == credential || s.inSecret && s.role != address && s.role != peer
}

// takeURL reads what follows the scheme.
func (s *scanner) takeURL(rest string, private bool) {
	s.command = false
	if strings.HasPrefix(rest, "/") {
		// gRPC's dns:///host:port, or a file.
		if rest = rest[1:]; !strings.Contains(rest, ":") || strings.Contains(rest, "/") {
			return
		}
	}
	end := indexOrEnd(rest, "/?#")
	// An @ after the authority is in the path, or else ends a password that holds a slash. Both readings are tried.
	if at := strings.LastIndexByte(rest, '@'); at > end {
		s.takeAuthority(rest[:end], true)
		rest, private = rest[at+1:], true
		end = indexOrEnd(rest, "/?#")
	}
	s.takeAuthority(rest[:end], private)
}

func (s *scanner) takeAuthority(authority string, private bool) {
	authority = authority[strings.LastIndexByte(authority, '@')+1:]
	authority = authority[:indexOrEnd(authority, ";\\")]
	for hostPort := range strings.SplitSeq(authority, ",") {
		host, _, _ := strings.Cut(strings.TrimRight(hostPort, ")]}"), ":")
		s.add(host, true, private)
	}
}

func (s *scanner) takeWord(word string, private bool) {
	if socket, ok := strings.CutPrefix(word, "/dev/tcp/"); ok {
		word, s.command = socket, true
	}
	afterUser := strings.Contains(word, "@")
	word = word[strings.LastIndexByte(word, '@')+1:]
	word = strings.TrimPrefix(strings.TrimPrefix(word, "tcp:"), "//")
	word = word[:indexOrEnd(word, "/?\\")]
	host, port, hasPort := strings.Cut(word, ":")
	port, _, _ = strings.Cut(port, ":")
	isNumber := strings.Trim(host, "0123456789") == ""
	switch {
	case isNumber:
	case hasPort && isPort(port), strings.Contains(host, ".svc."), strings.HasSuffix(host, ".svc"):
		s.add(host, true, private)
		s.command = false
	case s.command:
		s.add(host, false, private)
		s.command = false
	case s.expecting && s.role == address:
		s.add(host, !isPlaceholder(host), private)
	case s.expecting && s.role == peer, strings.Contains(host, ".") && s.role != label && s.role != credential, afterUser && hasPort:
		s.add(host, false, private)
	}
}

func (s *scanner) add(host string, certain, private bool) {
	// In kafka-$i.kafka the pod is unknown, but not its Service.
	if first, rest, ok := strings.Cut(host, "."); ok && strings.Contains(first, "$") {
		host, certain = rest, false
	}
	host = strings.ToLower(strings.TrimSuffix(host, "."))
	if s.role != ignored && isRemoteHost(host) {
		s.found = append(s.found, Mention{host, certain, private || s.private || s.inSecret || s.role == credential})
	}
}

func isRemoteHost(host string) bool {
	const longestName = 253
	if ip, err := netip.ParseAddr(host); err == nil {
		return !ip.IsLoopback() && !ip.IsUnspecified()
	}
	return host != "localhost" && len(host) <= longestName && strings.ContainsAny(host, "abcdefghijklmnopqrstuvwxyz") &&
		strings.Trim(host, "abcdefghijklmnopqrstuvwxyz0123456789-._") == "" && host[0] != '-' && host[0] != '.'
}

// isPort refuses one digit, as in the image redis:7.
func isPort(text string) bool {
	return strings.HasPrefix(text, "$") || len(text) >= 2 && len(text) <= 5 && strings.Trim(text, "0123456789") == ""
}

func isPlaceholder(word string) bool {
	return among(" auto default disabled false no none null off on true yes ", strings.ToLower(word))
}

func indexOrEnd(text, chars string) int {
	if i := strings.IndexAny(text, chars); i >= 0 {
		return i
	}
	return len(text)
}
