package command

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/cmd/utplan/internal/summary"
)

// job is one independent piece of work for run or plan.
type job struct {
	inputs []string
	// dir is the output folder.
	dir string
	// out takes what rules print, and log takes warnings and traces.
	out, log io.Writer
	status   *statusLine
}

// jobResult is what a job gives. Its JSON form is the command's result under --json.
type jobResult interface {
	// Headline is the result in one line, for a batch.
	Headline() string
	// Write prints the result in full.
	Write(w io.Writer)
}

func batchFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("batch", "take each input as a job of its own, with a folder of its name in the output folder"),
		jobsFlag(),
	}
}

func jobsFlag() cli.Flag {
	return &cli.UintFlag{Name: "jobs", Aliases: []string{"j"}, Usage: "run `N` jobs at once", DefaultText: "one for each core"}
}

// runJobs does the work once for all inputs or, under --batch, once for each.
func runJobs(c *cli.Context, inputs []string, work func(job) (jobResult, error)) error {
	if c.Bool("batch") {
		return runBatch(c, inputs, work)
	}
	status := newStatusLine(c.App.ErrWriter)
	j := job{inputs: inputs, dir: c.String("output"), out: status.above(c.App.Writer), log: status.above(c.App.ErrWriter), status: status}
	if c.Bool("json") {
		j.out = j.log
	}
	result, err := work(j)
	status.close()
	switch {
	case err != nil:
		return err
	case c.Bool("json"):
		return printJSON(c, result)
	}
	result.Write(c.App.Writer)
	return nil
}

// batchEntry is one job of a batch, once it has ended.
type batchEntry struct {
	Input  string    `json:"input"`
	Exit   int       `json:"exit"`
	Result jobResult `json:"result,omitempty"`
	*failure

	out, log bytes.Buffer
}

// runBatch goes on past failures, reports in the order of the inputs, and ends with the worst job's exit code.
func runBatch(c *cli.Context, inputs []string, work func(job) (jobResult, error)) error {
	dirs, err := batchFolders(c, inputs)
	if err != nil {
		return err
	}
	entries := make([]batchEntry, len(inputs))
	worst, failed := exitDone, 0
	err = inParallel(c, len(inputs), func(i int) {
		e := &entries[i]
		result, err := work(job{inputs: inputs[i : i+1], dir: dirs[i], out: &e.out, log: &e.log, status: &statusLine{}})
		e.Input, e.Exit, e.failure = inputs[i], reportError(&e.log, err), newFailure(err)
		if err == nil {
			e.Result = result
		}
	}, func(i int) {
		if entries[i].report(c); entries[i].Exit != exitDone {
			worst, failed = max(worst, entries[i].Exit), failed+1
		}
	})
	if err != nil {
		return err
	}
	if c.Bool("json") {
		err = printJSON(c, struct {
			Done   int          `json:"done"`
			Failed int          `json:"failed"`
			Jobs   []batchEntry `json:"jobs"`
		}{len(inputs) - failed, failed, entries})
	} else {
		fmt.Fprintf(c.App.Writer, "%s: %d done, %d failed\n", summary.Count(len(inputs), "input"), len(inputs)-failed, failed)
	}
	if err != nil || worst == exitDone {
		return err
	}
	return &exitError{code: worst}
}

func (e *batchEntry) report(c *cli.Context) {
	defer func() { e.out, e.log = bytes.Buffer{}, bytes.Buffer{} }()
	fmt.Fprint(c.App.ErrWriter, e.log.String())
	switch {
	case c.Bool("json"):
		fmt.Fprint(c.App.ErrWriter, e.out.String())
	case e.Exit == exitDone:
		fmt.Fprintf(c.App.Writer, "%sok      %s: %s\n", &e.out, e.Input, e.Result.Headline())
	default:
		fmt.Fprintf(c.App.Writer, "%sFAILED  %s: exit code %d\n", &e.out, e.Input, e.Exit)
	}
}

// batchFolders names each job's folder after its input. Where two would share a name, as in a/model.xmi and
// b/model.xmi, all names take in more of the path.
func batchFolders(c *cli.Context, inputs []string) ([]string, error) {
	dirs := make([]string, len(inputs))
	if c.String("output") == "" {
		return dirs, nil
	}
	paths, longest := make([][]string, len(inputs)), 0
	for i, input := range inputs {
		absolute, err := filepath.Abs(input)
		if err != nil {
			return nil, err
		}
		if !isFolder(absolute) {
			absolute = strings.TrimSuffix(absolute, filepath.Ext(absolute))
		}
		paths[i] = strings.Split(strings.TrimPrefix(absolute, filepath.VolumeName(absolute)), string(filepath.Separator))
		longest = max(longest, len(paths[i]))
	}
	var clash [2]string
	for depth := 1; depth <= longest; depth++ {
		owners := map[string]string{}
		for i, parts := range paths {
			dirs[i] = filepath.Join(c.String("output"), strings.Join(parts[max(0, len(parts)-depth):], "-"))
			key := strings.ToLower(dirs[i]) // many file systems ignore case
			if owner, taken := owners[key]; taken {
				clash = [2]string{owner, inputs[i]}
			}
			owners[key] = inputs[i]
		}
		if len(owners) == len(inputs) {
			return dirs, nil
		}
	}
	return nil, usageError(c, "%s and %s would get the same output folder: rename one, or run them apart", clash[0], clash[1])
}

// inParallel calls work(0..n-1) on as many goroutines as --jobs allows, and report on this one, in order.
func inParallel(c *cli.Context, n int, work, report func(int)) error {
	workers := runtime.GOMAXPROCS(0)
	if jobs := c.Uint("jobs"); jobs > 0 {
		workers = int(min(jobs, uint(n)))
	}
	queue, done := make(chan int, n), make([]chan struct{}, n)
	for i := range n {
		queue <- i
		done[i] = make(chan struct{})
	}
	close(queue)
	for range workers {
		go func() {
			for i := range queue {
				if c.Err() == nil {
					work(i)
				}
				close(done[i])
			}
		}()
	}
	status := newStatusLine(c.App.ErrWriter)
	defer status.close()
	for i := range n {
		status.show(fmt.Sprintf("%d of %d done", i, n))
		// After an interrupt too, each job gets the time to clear its drafts away.
		if <-done[i]; c.Err() == nil {
			status.pause(func() { report(i) })
		}
	}
	return c.Err()
}
