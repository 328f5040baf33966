package hosts

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// spell writes a mention as its host, with ? if it is not certain, and in brackets if it is private.
func spell(mentions []Mention) string {
	var words []string
	for _, m := range mentions {
		word := m.Host
		if !m.Certain {
			word += "?"
		}
		if m.Private {
			word = "[" + word + "]"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func TestInValue(t *testing.T) {
	for _, test := range [][3]string{
		{"CART_ADDR", "cart:7070", "cart"},
		{"mongo", "user-db:27017", "user-db"},
		{"DB_HOST", "DB.Prod.svc.cluster.local.", "db.prod.svc.cluster.local"},
		{"PGHOST", "postgres", "postgres"},
		{"DB_HOST", "mongo", "mongo"},
		{"redisHost", "redis\n", "redis"},
		{"CACHE", "redis", "redis?"},
		{"BACKEND_SERVICE_NAME", "backend", "backend?"},
		{"ES_HOSTS", `["es-a", "es-b"]`, "es-a es-b"},
		{"X", "a:9092,b:9092", "a b"},
		{"X", "http://a:80/x?y=1,https://b", "a b"},
		{"X", "jdbc:postgresql://db:5432/orders?user=orders", "db"},
		{"X", "jdbc:sqlserver://sql;databaseName=orders", "sql"},
		{"X", "jdbc:oracle:thin:@ora:1521:XE", "ora"},
		{"X", "jdbc:oracle:thin:@//ora:1521/XE", "ora"},
		{"X", "mongodb://u:p@m-0.m:27017,m-1.m/db?replicaSet=rs", "m-0.m m-1.m"},
		{"X", "dns:///cart:50051", "cart"},
		{"X", "file:///etc/cart", ""},
		{"X", "root:pw@tcp(mysql:3306)/db", "mysql"},
		{"X", "Server=tcp:sql,1433;Database=orders;User Id=sa;Password=redis", "sql?"},
		{"X", "Data Source=sql;Initial Catalog=orders", "sql?"},
		{"X", "password=redis host=pg dbname=orders", "pg"},
		{"X", "redis:6379,password=x,ssl=False", "redis"},
		{"X", "0@kafka-0.kafka:9093,1@kafka-1.kafka:9093", "[kafka-0.kafka] kafka-1.kafka"},
		{"X", "postgres://u:a/b@db/x", "[u] [db]"},
		{"X", "cart:$(PORT)", "cart"},
		{"X", "http://$(POD).kafka:80", "kafka?"},
		{"JAVA_OPTS", "-Xmx1g -XX:MaxRAM=10 -Dcart.host=cart -Dapp.name=orders", "cart"},
		{"TOKEN_SERVICE_ADDR", "tokens:80", "tokens"},
		{"DB_SECRET", "postgres://u:p@db", "[db]"},
		{"POSTGRES_PASSWORD", "postgres", ""},
		{"POSTGRES_USER", "postgres", ""},
		{"POSTGRES_DB", "orders", ""},
		{"NO_PROXY", "cart,db.prod.svc", ""},
		{"CORS_ORIGINS", "http://web", ""},
		{"SIDECAR_IMAGE", "postgres:15", ""},
		{"GREETING", "your cart is empty", ""},
		{"HOST", "0.0.0.0", ""},
		{"API_URL", "http://localhost:80", ""},
		{"START", "12:30", ""},
	} {
		if got := spell(InValue(test[0], test[1])); got != test[2] {
			t.Errorf("%s=%s: got %q, want %q", test[0], test[1], got, test[2])
		}
	}
}

func TestInText(t *testing.T) {
	for _, test := range [][2]string{
		{"serve --cart-addr cart --mode orders --db=db:5432", "cart db"},
		{"until nc -z -w 2 db 5432; do echo waiting for orders; done", "db?"},
		{"until nslookup db; do sleep 2; done", "db?"},
		{"pg_isready -h db -U postgres", "db?"},
		{"echo > /dev/tcp/db/5432; curl cart/health", "db? cart?"},
		{"upstream app {\n  server cart;\n  server orders:80 weight=2;\n}\n# proxy_pass http://old;\nproxy_pass http://web/;", "cart? orders web"},
		{"db:\n  host: pg\n  name: orders\n  password: hunter2:1234\nhosts:\n  - a\n  - b\nlabels:\n  - cart", "pg [hunter2] a b"},
		{`{"db":{"host":"pg","user":"orders"},"targets":["a:80","b"]}`, "pg a b?"},
		{"<host>pg</host><name>orders</name>", "pg"},
		{"db.host = pg\nurl=${CART_URL:http://cart}\nhost: ${QUEUE_HOST:-mq}", "pg cart mq"},
		{"password: |\n  abc:1234\nimage: redis:70", "[abc]"},
		{"[OUTPUT]\n    Name  es\n    Host  elastic", "elastic"},
	} {
		if got := spell(InText("file", test[0])); got != test[1] {
			t.Errorf("%s: got %q, want %q", test[0], got, test[1])
		}
	}
}

func TestNoPartOfAPasswordMayBeShown(t *testing.T) {
	forms := []string{"postgres://zq:%@db:5432/x", "zq:%@tcp(db:3306)/x", "Host=db;Password=%", "--password=%", "password: %"}
	pieces := []string{"zq", "zq.zq", "1234", ":", "@", "/", "?", "#", ",", ";", "=", "(", "'", " ", "-"}
	rapid.Check(t, func(t *rapid.T) {
		password := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 8).Draw(t, "password"), "")
		value := strings.Replace(rapid.SampledFrom(forms).Draw(t, "form"), "%", password, 1)
		for _, m := range InValue("DATABASE_URL", value) {
			if m.Certain && !m.Private && strings.Contains(m.Host, "zq") {
				t.Fatalf("%s would show %s", value, m.Host)
			}
		}
	})
}
