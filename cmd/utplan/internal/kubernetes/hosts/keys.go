package hosts

import (
	"slices"
	"strings"
	"unicode"
)

// role is what a key says of its value.
type role int

const (
	neutral    role = iota // says nothing
	address                // the value is a host
	peer                   // the value may be a host
	label                  // a bare value is the name of something else: a database, a queue
	credential             // nothing in the value may be shown
	ignored                // the hosts in the value are not called
)

// Words are separated by spaces, and a list starts and ends with one.
const (
	addressWords = " addr addrs address addresses brokers dsn endpoint endpoints fqdn host hostname hostnames hosts uri uris url urls "
	peerWords    = " backend backends bootstrap broker cluster connect connection datasource gateway join leader master masters members node" +
		" nodes peer peers primary proxy quorum seed seeds server servers service services source svc target targets upstream upstreams "
	labelWords = " adapter app application bucket channel class client collection component container database db dbname dialect dir" +
		" driver engine env environment exchange exporter format group id index instance job keyspace kind label level mode name" +
		" namespace path prefix profile profiles protocol provider queue realm release role scheme schema table tag topic type "
	credentialWords = " apikey auth credential credentials creds key keys pass passphrase passwd password pw pwd salt secret secrets token tokens "
	ignoredWords    = " advertise advertised allowed allowlist bind cors image issuer listen listeners noproxy origin origins whitelist xmlns "
	// commandWords take a host as their first plain argument.
	commandWords = " curl dig fastcgi_pass grpc_pass mongo mongosh nc ncat netcat nslookup ping proxy_pass reverse_proxy telnet uwsgi_pass" +
		" wait-for wait-for-it wait-for-it.sh wait-for.sh wget "
)

func among(list, word string) bool { return word != "" && strings.Contains(list, " "+word+" ") }

// IsCredential reports whether a variable's name says that its value is a secret.
func IsCredential(key string) bool { return roleOf(key) == credential }

// IsAddress reports whether a variable's name says that its value is a host.
func IsAddress(key string) bool { return roleOf(key) == address }

func roleOf(key string) role {
	if key == "-h" {
		return peer
	}
	words := splitKey(key)
	if len(words) == 0 {
		return neutral
	}
	last, joined := words[len(words)-1], strings.Join(words, "")
	has := func(list string) bool {
		return slices.ContainsFunc(words, func(w string) bool { return among(list, w) })
	}
	ends := func(suffixes ...string) bool {
		return slices.ContainsFunc(suffixes, func(s string) bool { return strings.HasSuffix(joined, s) })
	}
	switch {
	case has(ignoredWords), ends("noproxy", "servername", "virtualhost"):
		return ignored
	case among(addressWords, last), ends("hostname", "pghost", "dbhost", "bootstrapservers"):
		return address
	case among(peerWords, last), ends("servicename", "proxypass"):
		return peer
	case has(credentialWords), strings.Contains(joined, "password"), strings.Contains(joined, "secret"), ends("token", "user", "username"):
		return credential
	case among(labelWords, last), ends("database"):
		return label
	}
	return neutral
}

// splitKey returns the words of DB_HOST_2, --db-host, db.host or dbHost, in lower case.
func splitKey(key string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range key {
		if !unicode.IsLetter(r) || unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		if unicode.IsLetter(r) {
			spaced.WriteRune(unicode.ToLower(r))
		}
		previous = r
	}
	return strings.Fields(spaced.String())
}
