package kubernetes

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func (got imported) edit(file, from, to string) {
	got.t.Helper()
	data, err := os.ReadFile(filepath.Join(got.dir, file))
	if err != nil || !strings.Contains(string(data), from) {
		got.t.Fatalf("no %q in %s: %v\n%s", from, file, err, data)
	}
	got.write(file, strings.Replace(string(data), from, to, 1))
}

func (got imported) write(file, text string) {
	got.t.Helper()
	if err := os.WriteFile(filepath.Join(got.dir, file), []byte(text), 0o666); err != nil {
		got.t.Fatal(err)
	}
}

func (got imported) remove(file string) {
	got.t.Helper()
	if err := os.Remove(filepath.Join(got.dir, file)); err != nil {
		got.t.Fatal(err)
	}
}

// again imports into the same folder twice, and wants the second time to change nothing.
func (got imported) again(documents ...string) imported {
	got.t.Helper()
	var results [2]imported
	for i := range results {
		options := fromStdin(documents...)
		options.Output = got.dir
		results[i] = importWith(got.t, options)
	}
	same(got.t, results[1].text, results[0].text)
	return results[0]
}

var (
	web = deployment("web", env("DB=db:5432", "MQ=mq:5672"))
	db  = served("db")
	mq  = served("mq")
)

func TestAgainKeepsWhatWasStated(t *testing.T) {
	for _, record := range []string{"kept", "lost"} {
		t.Run("record "+record, func(t *testing.T) {
			got := importOf(t, web, db)
			got.edit("isolation.yaml", "snapshot: 2,", "snapshot: 9,")        // and the mark is left
			got.edit("isolation.yaml", "assumed: [risk, ", "assumed: [")      // confirmed as it is
			got.edit("system.yaml", "spareNodes: 0", "spareNodes: 4 # asked") // with a comment
			got.edit("system.yaml", "components: 1", "components: 2\n      owner: ops")
			got.edit("suite.yaml", "  items:\n", "  items:\n    - {name: mine, paths: [[web, db]]}\n")
			if record == "lost" {
				got.remove(".utplan-import")
			}
			got = got.again(web, strings.Replace(db, "}}, }", "}}, replicas: 3}", 1), mq)
			holds(t, got.text, "{instance: db, risk: true, snapshot: 9, clone: 60, relocation: 2, assumed: [clone, relocation]}",
				"spareNodes: 4 # asked\n  assumed: [nodes]", "components: 2\n      owner: ops", "name: mine", "{instance: mq,", "name: web to mq", "# Who calls whom")
			got.wantNotices("db: your value of components is kept, though the manifests now give 3")
		})
	}
}

func TestAgainFollowsTheManifestsWhereNothingWasStated(t *testing.T) {
	later := []string{nodeList, annotated(workloadOf("Deployment", "web", "replicas: 3", "", env("MQ=mq:5672")), `utplan/risk: "false"`), mq}
	same(t, importOf(t, web, db, mq).again(later...).Model, importOf(t, later...).Model)
}

func TestAgainLeavesDeletedThingsDeleted(t *testing.T) {
	got := importOf(t, deployment("web", ""), db)
	got.write("system.yaml", got.text[strings.Index(got.text, "System:"):strings.Index(got.text, "    - name: web")])
	got.edit("suite.yaml", "- {name: check web", "# - {name: check web")
	got.edit("isolation.yaml", "- {instance: web", "# - {instance: web")
	got = got.again(web, db, mq)
	got.wantInstances("db mq")
	got.wantCalls("")
	same(t, len(got.TestSuite.Items), 2)
}

func TestAgainKeepsWhatIsGoneOnlyIfTheUserNeedsIt(t *testing.T) {
	got := importOf(t, web, db, mq, served("old"))
	got.edit("isolation.yaml", "instance: db, risk: true", "instance: db, risk: false")
	got.write("mine.yaml", "TestSuite: {items: [{name: mine, paths: [[web, mq]]}]}")
	got = got.again(nodeList, deployment("web", ""))
	got.wantInstances("db mq web")
	got.wantCalls("web>mq")
	same(t, len(got.IsolationMatrix.Rows), 3)
	holds(t, got.text, "!zone1", "!check db")
	got.wantNotices("the instance db is gone from the manifests, but is kept", "the call web -> mq is gone", "db: none of its nodes is left")
}

func TestAgainKeepsNamesAndFlags(t *testing.T) {
	options := fromStdin(web, db)
	options.Cluster, options.Namespace = "1x2", "shop"
	got := importWith(t, options).again(web, db, deployment("test/web", env("DB=db.shop:5432")))
	got.wantCalls("web>db test/web>db")
	same(t, len(got.System.Nodes), 2)
}

func TestAgainFindsWhatTheUserHasRearranged(t *testing.T) {
	got := importOf(t, web, db)
	got.remove("isolation.yaml")
	got.write("costs.yaml", "\ufeffIsolationMatrix:\r\n  rows:\r\n  - &usual {instance: web, risk: false, snapshot: 1, clone: 1, relocation: 1}\r\n"+
		"  - {<<: *usual, instance: db}\r\n")
	got.remove("suite.yaml")
	got.write("items.csv", "name,paths\n")
	got = got.again(web, db, mq)
	same(t, len(got.IsolationMatrix.Rows), 3)
	same(t, got.IsolationMatrix.Rows[1].Clone, 1)
	holds(t, got.text, "relocation]}\r\n", "!A starter suite")
	got.wantNotices("suite.yaml: not written again")
}

func TestAgainRefusesToLoseAFileThatItCannotRead(t *testing.T) {
	for text, want := range map[string]string{"System: [": "system.yaml:1:", "kind: Deployment": "holds no System", "System: &a {name: *a}": "an anchor holds itself"} {
		got := importOf(t, web)
		got.write("system.yaml", text)
		options := fromStdin(web)
		options.Output = got.dir
		if _, err := Import(t.Context(), options); err == nil {
			t.Errorf("%s would be overwritten", text)
		} else {
			holds(t, err.Error(), want, "--force")
		}
	}
}
