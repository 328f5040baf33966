package kubernetes

import (
	"fmt"
	"testing"
)

func TestEveryDNSSpellingResolves(t *testing.T) {
	world := []string{
		served("shop/cart"), served("other/cart"),
		workloadOf("StatefulSet", "data/db", "", "", ""), object("Service", "data/pg", "spec: {clusterIP: None, selector: {app: db}}"),
		object("Service", "data/primary", "spec: {clusterIP: 10.96.0.9, selector: {statefulset.kubernetes.io/pod-name: db-1}}"),
		object("Service", "shop/alias", "spec: {type: ExternalName, externalName: pg.data.svc.cluster.local.}"),
		object("Service", "shop/bank", "spec: {type: ExternalName, externalName: bank.example.com}"),
		object("Service", "shop/loop", "spec: {type: ExternalName, externalName: loop.shop.svc}"),
	}
	for host, callee := range map[string]string{
		"cart": "shop/cart", "CART.shop": "shop/cart", "cart.other": "other/cart", "cart.other.svc": "other/cart",
		"cart.other.svc.cluster.local.": "other/cart", "cart.shop.svc.corp.example": "shop/cart",
		"db-0.pg.data": "db", "db-2.pg.data.svc.cluster.local": "db", "_sql._tcp.pg.data.svc": "db",
		"primary.data": "db", "10.96.0.9": "db", "alias": "db", "$(CART_SERVICE_HOST)": "shop/cart",
	} {
		t.Run(host, func(t *testing.T) {
			importOf(t, append(world, deployment("shop/web", env("X_HOST="+host)))...).wantCalls("web>" + callee)
		})
	}
	for host, notice := range map[string]string{
		"pg":               "names pg, which is not deployed; did you mean pg.data?",
		"carts":            "names carts, which is not deployed; did you mean cart?",
		"www.pg.data":      "names www.pg.data, which is not deployed",
		"loop":             "names loop.shop.svc, which is not deployed",
		"cart.example.com": "outside the cluster get no calls: cart.example.com",
		"bank":             "outside the cluster get no calls: bank.example.com",
	} {
		t.Run(host, func(t *testing.T) {
			got := importOf(t, append(world, deployment("shop/web", env("X_HOST="+host)))...)
			got.wantCalls("")
			got.wantNotices(notice)
		})
	}
}

func TestManifestsMeantForAnotherNamespaceGetAHint(t *testing.T) {
	documents := []string{served("shop/cart"), served("db"), deployment("web", env("A=cart:80", "B=db.shop.svc"))}
	importOf(t, documents...).wantNotices("names cart, which is not deployed; if the manifests are applied in shop, pass --namespace shop",
		"names db.shop.svc, which is not deployed; if the manifests are applied in shop")
	options := fromStdin(documents...)
	options.Namespace = "shop"
	importWith(t, options).wantCalls("web>cart web>db")
}

func TestCallsSayWhereTheyWereFound(t *testing.T) {
	got := importOf(t, served("a"), served("b"), served("c"), served("d"), served("e"), served("f"), served("g"), served("h"), served("old"),
		object("ConfigMap", "vars", "data: {HOST: a, OLD_HOST: old}"),
		object("ConfigMap", "keys", "data: {one: 'b:80', unused: 'old:80'}"),
		object("ConfigMap", "files", `data: {app.ini: "host = e\nport = 1", hidden.ini: "host = old"}`),
		object("ConfigMap", "more", `data: {url: "http://f"}`),
		object("ConfigMap", "unmounted", "data: {host: old}"),
		annotated(workloadOf("Deployment", "web", "", `
			initContainers: [{name: wait, command: [sh, -c, "until nslookup g; do sleep 1; done"]}],
			volumes: [{name: v, configMap: {name: files, items: [{key: app.ini, path: a}]}},
				{name: p, projected: {sources: [{configMap: {name: more}}]}}, {name: u, configMap: {name: unmounted}}]`, `
			envFrom: [{prefix: A_, configMapRef: {name: vars}}, {configMapRef: {name: lost}}, {configMapRef: {name: spare, optional: true}}],
			env: [{name: A_OLD_HOST, value: ""}, {name: B, valueFrom: {configMapKeyRef: {name: keys, key: one}}},
				{name: NS, valueFrom: {fieldRef: {fieldPath: metadata.namespace}}}, {name: C_URL, value: "http://c.$(NS).svc"},
				{name: EARLY, value: "http://$(NAME)"}, {name: NAME, value: d}],
			args: [--peer, "$(NAME):80"], volumeMounts: [{name: v}, {name: p}]`), "utplan/calls: h"))
	var sources []string
	for _, call := range got.CallGraph.Calls {
		sources = append(sources, fmt.Sprint(call.To, call.Source))
	}
	same(t, sources, []string{
		"a[env A_HOST from ConfigMap vars]", "b[env B from ConfigMap keys]", "c[env C_URL]", "d[arguments of container main]",
		"e[app.ini of ConfigMap files]", "f[url of ConfigMap more]", "g[arguments of container wait]", "h[annotation utplan/calls]",
	})
	got.wantNotices("ConfigMap lost is not among the manifests", "!spare")
}

func TestAServiceLeadsToAllItsBackendsButTheCaller(t *testing.T) {
	version := func(name, container string) string {
		return object("Deployment", name, "spec: {template: {metadata: {labels: {app: shop}}, spec: {containers: [{"+container+"}]}}}")
	}
	got := importOf(t, version("v1", env("OTEL_SERVICE_NAME=shop")), version("v2", env("PEER=shop:80")),
		object("Service", "shop", "spec: {selector: {app: shop}}"), deployment("web", env("X=shop:80")),
		object("Service", "typo", "spec: {selector: {app: shops}}"), object("Service", "manual", "spec: {}"),
		object("Ingress", "in", "spec: {rules: [{http: {paths: [{backend: {service: {name: shop}}}, {backend: {service: {name: gone}}}]}}]}"))
	got.wantCalls("v2>v1 web>v1 web>v2")
	got.wantNotices("Service typo: its selector app=shops matches no workload; did you mean shop?", "Service manual: it has no selector",
		"Ingress in: its backend, Service gone, is not deployed")
	same(t, got.instance("v1").ClientTolerance, new(3.0))
}

func TestPolicies(t *testing.T) {
	const db, api, edge = "podSelector: {matchLabels: {app: db}}", "podSelector: {matchLabels: {app: api}}", "namespaceSelector: {matchLabels: {tier: edge}}"
	for _, test := range []struct{ spec, calls, notice string }{
		{db + ", ingress: [{from: [{" + api + "}]}]", "shop/api>db", ""},
		{api + ", egress: [{to: [{" + db + "}, {ipBlock: {cidr: 10.0.0.0/8}}]}]", "shop/api>db", ""},
		{api + ", policyTypes: [Ingress], egress: [{to: [{" + db + "}]}]", "", ""},
		{db + ", ingress: [{from: [{" + api + ", " + edge + "}]}]", "front/api>db", ""},
		{db + ", ingress: [{from: [{" + api + "}, {" + edge + "}]}]", "front/api>db proxy>db shop/api>db", ""},
		{db + ", ingress: [{from: [{" + api + ", namespaceSelector: {}}]}]", "front/api>db shop/api>db", ""},
		{db + ", ingress: [{from: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: front}}, " +
			"podSelector: {matchExpressions: [{key: app, operator: NotIn, values: [api]}]}}]}]", "proxy>db", ""},
		{"podSelector: {}, policyTypes: [Ingress, Egress]", "", ""},
		{db + ", ingress: [{}]", "", ""},
		{"podSelector: {}, ingress: [{from: [{podSelector: {}}]}]", "", "admits a whole group"},
		{db + ", ingress: [{from: [{namespaceSelector: {}}]}]", "", "admits a whole group"},
		{db + ", ingress: [{from: [{namespaceSelector: {matchLabels: {a: b}}}]}]", "", "namespaceSelector a=b matches no namespace"},
	} {
		t.Run(test.spec, func(t *testing.T) {
			got := importOf(t, deployment("shop/api", ""), deployment("shop/db", ""), deployment("front/api", ""), deployment("front/proxy", ""),
				"{kind: Namespace, metadata: {name: front, labels: {tier: edge}}}", object("NetworkPolicy", "shop/p", "spec: {"+test.spec+"}"))
			got.wantCalls(test.calls)
			got.wantNotices(test.notice)
		})
	}
}

func TestNoSecretIsShown(t *testing.T) {
	got := importOf(t, served("db"), served("mq"), served("redis"),
		object("Secret", "s", "stringData: {url: 'http://hush-1'}\ndata: {url: aHVzaA==}"),
		object("ConfigMap", "c", `data: {app.yaml: "password: hush-2:1234\nurl: https://u:hush-3@ghost/hush-4?key=hush-5"}`),
		workloadOf("Deployment", "web", "", "volumes: [{name: c, configMap: {name: c}}]", "volumeMounts: [{name: c}], "+
			`args: [--token, "hush-6:80"], `+env("DB_URL=postgres://hush-7:hush/8@db/x", "PASSWORD=redis", "API_TOKEN=hush-9",
			"HOOK_URL=https://$(API_TOKEN).example.com", "MQ=amqp://hush:12 hush@mq:5672", "LOST_URL=redis://:hush/hush@lost")),
		deployment("job", "env: [{name: DB_URL, valueFrom: {secretKeyRef: {name: s, key: url}}}]"))
	got.wantCalls("web>db web>mq")
	holds(t, got.text+got.notices, "!hush", "!aHVzaA", "names ghost", "env LOST_URL may name a host", "env DB_URL comes from a Secret")
}

func TestVariablesThatDoubleEachOtherStayBounded(t *testing.T) {
	variables := []string{"V0=" + "http://db "}
	for i := range 40 {
		variables = append(variables, fmt.Sprintf("V%d=$(V%d)$(V%[2]d)", i+1, i))
	}
	importOf(t, served("db"), deployment("web", env(variables...))).wantCalls("web>db")
}
