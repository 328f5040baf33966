package csvmodel_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/modeltest"
	"github.com/utplan/utplan/engine/internal/store"
)

const (
	network = "Network:\n  name: N\n  stops: [Park, Café, \"007\"]\n"
	legs    = "Timetable: {legs: [{from: Park, to: Café, ride: 1.25, open: true}, {from: Café, to: '007', ride: 1200}]}"
)

func TestWaysToSaveOneTable(t *testing.T) {
	for name, text := range map[string]string{
		"legs.csv":                 "from,to,ride,open\nPark,Café,1.25,true\nCafé,007,1200,false\n",
		"Travel times (final).CSV": "\xEF\xBB\xBFOPEN ,Travel Time, To,From\r\nyes,1.25, Café , Park\r\n\r\n,,,\r\n0,20m,007,Café",
		"export.csv":               "Harbour legs (in seconds);;;\n;;;\nfrom;to;ride;open\nPark;Caf\xE9;1,25;TRUE\nCaf\xE9;007;1.200,0;no\n",
		"sheet1.tsv":               "from\tto\t# who\tride\topen\t\nPark\tCafé\t\t1.25\t1\t\nCafé\t007\t5\" nail\t0:20:00\n",
		"told.csv":                 "sep=;\n\"from\";\"to\";\"ride (ms)\";\"open (0/1)\"\nPark;Café;1250;1\nCafé;007;20 min;0\n",
		"joined.csv":               "from,to,ride_min,open\nPark,Café,1250ms,y\nfrom,to,ride_min,open\nCafé,007,20,n\n",
		"quoted.csv":               "from,to,ride,open\nPark,Café,\"1,25\",1\nCafé,007,\"1 200\",0\n",
	} {
		t.Run(name, func(t *testing.T) {
			transit := modeltest.Transit(t)
			want := modeltest.Load(t, transit, "n.yaml", network, "l.yaml", legs)
			modeltest.Equal(t, want.Changes(modeltest.Load(t, transit, "n.yaml", network, name, text)), "")
		})
	}
}

func TestListsAndPathsInCells(t *testing.T) {
	const want = "  lines: [{name: A, notes: [x, y], fares: [1.5, 2], routes: [[Park, Café], ['007']]}]"
	for _, row := range []string{
		`A,x;y,1.5;2,Park->Café;007`,
		`A,"x, y","1.5, 2","{Park -> Café, 007}"`,
		"A,\"x\ny\",1.5|2,\"Park->Café\n007\"",
		`A,"[x, y]","[1.5, 2]","[[Park, Café], [007]]"`,
		`A,x|y,1.5|2,"[Park, Café]; [007]"`,
	} {
		transit := modeltest.Transit(t)
		got := modeltest.Load(t, transit, "lines.csv", "Line,Note,Fares,Routes\n"+row, "n.yaml", network)
		modeltest.Equal(t, modeltest.Load(t, transit, "n.yaml", network+want).Changes(got), "")
	}
}

func TestRowsJoinTheRootOfAnotherFileAndStayInTheirOwn(t *testing.T) {
	rows := "Stops\n\nname;zone\n"
	for i := range 40 {
		rows += fmt.Sprintf("s%d;0%d\n", i, i)
	}
	m := modeltest.Load(t, modeltest.Transit(t), "stops.csv", rows, "n.yaml", network, "vehicles.csv", "$class,plate,seats,length\nBus,b,40\nTram,t,,32\n")
	root, stops := m.Feature("N", "stops")
	modeltest.Equal(t, fmt.Sprint(root.Len(stops), m.Named("s1").Pos(), m.Named("t").Container(), m.Named("t")), `43 stops.csv:5 Network "N" Tram "t"`)

	modeltest.Must(t, m.Store.Delete(m.Named("s20")))
	m.Assign("s1", "zone", store.Int(9))
	modeltest.Equal(t, fmt.Sprint(root.Len(stops)), "42")
	modeltest.Equal(t, m.Text(0, "stops.csv"), strings.NewReplacer("s20;020\n", "", "s1;01", "s1;9").Replace(rows))
	modeltest.Equal(t, m.Text(1, "n.yaml"), network)
}

func TestMistakes(t *testing.T) {
	for _, test := range []struct{ name, text, want string }{
		{"legs.csv", "from,to,rdie,colour\nPark,Cafe,x,red", `
legs.csv:1: Leg has no column "rdie"; did you mean "ride"?
legs.csv:1: Leg has no column "colour"; expected one of from, to, ride, open; a column whose header starts with # is left out
legs.csv:2: ride: expected a time such as 30, 300ms or 1h30m, found "x"
legs.csv:2: to: no Stop is named "Cafe"; did you mean "Café"?`},
		{"legs.csv", "from,To,to\nPark,Park,Park", `
legs.csv:1: the columns "To" and "to" are both to
legs.csv:1: the column "ride" is missing`},
		{"legs.csv", "from,to,ride (weeks)\nPark,Park,1", `
legs.csv:1: the column "ride (weeks)" has an unknown unit; use ms, s, min, h or d`},
		{"legs.csv", "from,to,ride\nPark,Park,1,5\nPark,Park,\"1,500\"", `
legs.csv:2: "5" stands in column 4, which has no header; if a cell holds a comma, put that cell in double quotes
legs.csv:3: ride: "1,500" can be read in two ways; write 1500 or 1.5`},
		{"legs.csv", "from;to;ride\nPark;Park;1.500", `
legs.csv:2: ride: "1.500" can be read in two ways; write 1500 or 1.5`},
		{"legs.csv", "from;to;ride\nPark;Park;1.500\nPark;Park;0,5", `
legs.csv:2: ride: "1.500" can be read in two ways; write 1500 or 1.5`},
		{"legs.csv", "Park,Park,1\nfrom,to,ride\nPark,Park,2", `
legs.csv:1: this row looks like data, but stands above the header on line 2; move it, or start it with #`},
		{"legs.csv", "Legs (time unit: minutes)\nfrom,to,ride\nPark,Park,2", `
legs.csv:1: a unit above the header is not read; put it in each header, as in "ride (minutes)"`},
		{"legs.csv", "from,to,ride\n\"Park,Park,1\nPark,Park,2", `
legs.csv:2: a cell that starts with " must end with one, just before the comma; write a " within it as ""`},
		{"legs.csv", "from,to,ride\n", `
legs.csv:1: warning: the table has no rows`},
		{"legs.csv", "Park,Park,1\n", `
legs.csv:1: found no header: a row of column names, separated by commas, semicolons or tabs`},
		{"data.csv", "name\nx\n", `
data.csv:1: the header fits more than one table; name the file stops.csv or lines.csv to say which`},
		{"lines.csv", "name,routes,fares\nA,\"Park,Café;007\",\"1,5\"\nB,Park Café\nC,\"[Park, Café]\"", `
lines.csv:2: routes: "Park,Café;007" can be read in two ways; put -> within one Route, and a semicolon between two
lines.csv:2: fares: "1,5" can be read in two ways; write decimals with a point, and a semicolon between numbers
lines.csv:3: stops: no Stop is named "Park Café"; put -> between the names
lines.csv:4: routes can be read in two ways; write [[Park, Café]] for one Route, or [[Park], [Café]] for one each`},
	} {
		m := modeltest.Try(t, modeltest.Transit(t), "n.yaml", network, test.name, test.text)
		modeltest.Equal(t, modeltest.Lines(m.Faults), test.want)
	}
}

func TestWriteANewFile(t *testing.T) {
	transit := modeltest.Transit(t)
	m := modeltest.Load(t, transit, "n.yaml", network, "l.yaml",
		`Network: {lines: [{name: "=SUM(A1)", notes: ["a, b"], routes: [[Park, Café], ["007"]]}, {name: B, headway: -1, mode: RT}]}`)
	text := m.Text(1, "lines.csv")
	modeltest.Equal(t, text, `
name,mode,headway,notes,routes
'=SUM(A1),,,"[""a, b""]",Park->Café; 007
B,rapidTransit,-1,,`)
	modeltest.Load(t, transit, "n.yaml", network, "lines.csv", text).Named("=SUM(A1)")
	if _, err := m.Render(0, "stops.csv"); err == nil || !strings.Contains(err.Error(), `no place for the name of Network "N"`) {
		t.Errorf("got %v", err)
	}
}

func TestAnEditKeepsUnitsAndDecimalCommas(t *testing.T) {
	m := modeltest.Load(t, modeltest.Transit(t), "lines.csv", "Line;Headway (min);# Who\r\nA;1,5;me\r\nB;2;you\r\n")
	m.Assign("B", "headway", store.Float(0.5))
	m.Assign("B", "night", store.Bool(true))
	modeltest.Equal(t, m.Text(0, "lines.csv"), "Line;Headway (min);# Who;night\r\nA;1,5;me;\r\nB;0,5s;you;true\r\n")
	modeltest.Equal(t, m.Text(0, "lines.tsv"), "name\tnight\theadway\nA\t\t90\nB\ttrue\t0.5")
}

// FuzzRead holds that nothing panics, and that what loads can be saved and loaded again, in its own form and afresh.
func FuzzRead(f *testing.F) {
	f.Add("Title\nfrom;to;ride (ms);open\nPark;Café;1,5;yes\n")
	f.Add("name,notes,fares,routes,mode\nA,\"x, y\",1.5|2,\"{Park->Café, 007}\",RT\n'=B,[~],,\"[[Park]]\"\n")
	f.Add("sep=\t\n$class\t$id\tplate\tlength\nTram\t_1\tt\t1e3\n")
	f.Fuzz(func(t *testing.T, text string) {
		transit := modeltest.Transit(t)
		m := modeltest.Try(t, transit, "n.yaml", network, "a.csv", text)
		if m.Faults.Err() != nil {
			return
		}
		modeltest.Equal(t, m.Changes(modeltest.Load(t, transit, "n.yaml", network, "a.csv", m.Text(1, "a.csv"))), "")
		m.Set.Documents()[1].Form = nil
		if afresh, err := m.Render(1, "a.csv"); err == nil {
			if again := modeltest.Try(t, transit, "n.yaml", network, "a.csv", afresh); again.Faults.Err() == nil && len(m.Objects()) > 5 {
				modeltest.Equal(t, m.Changes(again), "")
			}
		}
	})
}
