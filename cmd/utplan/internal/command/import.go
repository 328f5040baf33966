package command

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes"
	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/inputdir"
	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/manifest"
	"github.com/utplan/utplan/cmd/utplan/internal/outdir"
)

func importCommand() *cli.Command {
	const usage = "utplan import kubernetes k8s/ nodes.yaml -o shop"
	return &cli.Command{
		Name:        "import",
		Usage:       "write planning input from the files that describe a system",
		Description: example("Reads files only, never a running system.", usage),
		Subcommands: []*cli.Command{{
			Name:      "kubernetes",
			Usage:     "write planning input from Kubernetes manifests",
			ArgsUsage: "PATH... -o DIR",
			Description: example("A PATH is a YAML or JSON file, a folder, or - for standard input.\n"+
				"What manifests can't tell is marked as assumed. Importing again keeps your edits.",
				usage, "helm template shop ./chart | utplan import kubernetes - -o shop --cluster 3x4", "utplan plan shop -o out"),
			Flags: []cli.Flag{
				outputFlag("write to `DIR`"),
				&cli.StringFlag{
					Name: "cluster", Usage: "the `NODES` if none are listed: ZONESxNODES, or ZONE=NODES,...",
					DefaultText: "as last time, or " + kubernetes.DefaultCluster,
				},
				&cli.StringFlag{
					Name: "namespace", Aliases: []string{"n"}, Usage: "the `NAMESPACE` of objects that state none",
					DefaultText: "as last time, or default",
				},
				switchFlag("force", "start afresh, and lose your edits"),
				jsonFlag(),
			},
			Action: runImportKubernetes,
		}},
	}
}

func runImportKubernetes(c *cli.Context) error {
	dir := c.String("output")
	if c.NArg() == 0 {
		return usageError(c, "name the manifests: files, folders, or - for standard input")
	}
	if dir == "" {
		return usageError(c, "name the folder to write, with -o DIR")
	}
	result, err := kubernetes.Import(c.Context, kubernetes.Options{
		Paths: c.Args().Slice(), Stdin: c.App.Reader, Output: dir,
		Namespace: c.String("namespace"), Cluster: c.String("cluster"), Afresh: c.Bool("force"),
	})
	for _, notice := range result.Notices {
		fmt.Fprintln(c.App.ErrWriter, "warning:", notice)
	}
	if err != nil {
		return err
	}
	// The files hold the user's edits, so none is lost by replacing them.
	if err := outdir.Write(c.Context, dir, result.Files, outdir.Options{Force: true}); err != nil {
		return err
	}
	if c.Bool("json") {
		return printJSON(c, struct {
			inputdir.Totals
			Files      []string          `json:"files"`
			Warnings   []manifest.Notice `json:"warnings"`
			Irrelevant map[string]int    `json:"irrelevant"`
		}{result.Totals, outdir.Paths(dir, result.Files), append([]manifest.Notice{}, result.Notices...), result.Irrelevant})
	}
	printImport(c, dir, result)
	return nil
}

func printImport(c *cli.Context, dir string, result kubernetes.Result) {
	totals := result.Totals
	fmt.Fprintf(c.App.Writer, "%s: %d instances on %d nodes, %d calls, %d test items\n", dir, totals.Instances, totals.Nodes, totals.Calls, totals.Items)
	var passed []string
	for _, kind := range slices.Sorted(maps.Keys(result.Irrelevant)) {
		passed = append(passed, fmt.Sprintf("%s (%d)", kind, result.Irrelevant[kind]))
	}
	if passed != nil {
		fmt.Fprintln(c.App.Writer, "Not needed for a plan:", strings.Join(passed, ", "))
	}
	if totals.Assumed > 0 {
		fmt.Fprintf(c.App.Writer, "Assumed values: %d. State them in those files or in annotations before you rely on a plan.\n", totals.Assumed)
	}
	fmt.Fprintf(c.App.Writer, "Next: utplan plan %s -o out\n", dir)
}
